// The playground, served by the real command and driven as a visitor would drive it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseCase, simulate, toCsv } from 'knudsen';
import { EXAMPLE_TEXTS } from '../../src/generated/example-texts.js';
import { toProbesCsv } from '../../src/output/csv.js';
import { rewrite, withKnudsen, withResolution } from '../../web/rewrite.js';
import { launchBrowser } from '../support/browser.js';
import { has } from '../support/tools.js';

const TUBE = `# A comment to keep.
gas: { epsilon: 0.01 }
mesh:
  x: { from: 0, to: 1, cells: 40 }
velocity: { points: 32, cutoff: 8 }
initial:
  - { density: 1, pressure: 1 }
  - { where: x > 0.5, density: 0.125, pressure: 0.1 }
boundaries: { x: outflow }
time: { end: 0.05 }
`;
const square = (cells) =>
  TUBE.replace(
    'cells: 40 }',
    `cells: ${cells} }\n  y: { from: 0, to: 1, cells: ${cells} }`,
  ).replace('x: outflow', 'x: outflow, y: outflow');
const linkTo = (text) => `#case=${Buffer.from(text).toString('base64url')}`;

let server;
let address;
beforeAll(async () => {
  server = spawn(process.execPath, ['dist/cli.js', 'serve', '--port', '0']);
  address = new URL(/http\S+/.exec(String(await once(server.stdout, 'data')))[0]);
});
afterAll(() => void server.kill());

describe('the server', () => {
  /** Unlike fetch, this sends the path as it is. */
  async function ask(path, options) {
    const [response] = await once(request(address, { path, ...options }).end(), 'response');
    return response.resume();
  }

  test('isolates the page', async () => {
    expect((await ask('/')).headers).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
  });

  test.runIf(process.platform === 'linux')('listens on loopback only', async () => {
    const port = Number(address.port).toString(16).toUpperCase().padStart(4, '0');
    const listeners = (await readFile('/proc/net/tcp', 'utf8')).match(
      new RegExp(`\\w+(?=:${port} \\S+ 0A )`, 'g'),
    );
    expect(listeners).toEqual(['0100007F']);
  });

  test('serves nothing but its own files', async () => {
    for (const path of [
      '/../cli.js',
      '/%2e%2e/cli.js',
      '/..%2fcli.js',
      '/cli.js',
      '/../../package.json',
    ])
      expect((await ask(path)).statusCode, path).toBe(404);
    expect((await ask('/', { method: 'POST' })).statusCode).toBe(405);
    expect((await ask('/', { headers: { host: 'elsewhere.invalid' } })).statusCode).toBe(403);
  });
});

describe('the controls', () => {
  const edited = (text, edit) => rewrite(text, parseCase(text), edit);

  test('replace a rarefaction, and keep the comments', () => {
    const text = edited(EXAMPLE_TEXTS.cavity, withKnudsen(0.0125));
    expect(parseCase(text).gas).toEqual({
      knudsen: 0.0125,
      collision: 'shakhov',
      viscosityExponent: 0.81,
    });
    expect(text.split('\n')[0]).toBe(EXAMPLE_TEXTS.cavity.split('\n')[0]);
  });

  test('refine every segment, and drop a fixed step', () => {
    const { mesh, time } = parseCase(edited(EXAMPLE_TEXTS['evaporation-weak'], withResolution(2)));
    expect(mesh.x.map(({ cells }) => cells)).toEqual([20, 40, 20]);
    expect(time).toEqual({ end: 100, method: 'explicit', order: 1 });
  });

  test('refine a list of edges, and an axis that is an alias', () => {
    const text = TUBE.replace(
      /x: \{ from.*/,
      'x: &axis { edges: [0, 0.2, 1] }\n  y: *axis',
    ).replace('x: outflow', 'x: outflow, y: outflow');
    const edges = [0, 0.1, 0.2, 0.6, 1];
    expect(parseCase(edited(text, withResolution(2))).mesh).toEqual({ x: { edges }, y: { edges } });
  });

  test('keep the edges of a growing segment, and a solid on them', async () => {
    // Widths of 1, 2, 4 and 8.
    const text = TUBE.replace(
      /x: \{ from.*/,
      'x: { from: 0, to: 15, cells: 4, grow: 8 }\n  solids: [{ x: [3, 15], boundary: symmetry }]',
    ).replace('end: 0.05', 'end: 0');
    const edgesOf = async (changed) => [...(await simulate(parseCase(changed))).edges.x];
    const near = (...values) => values.map((value) => expect.closeTo(value, 5));
    const finer = await edgesOf(edited(text, withResolution(2)));
    expect(finer.filter((_, index) => index % 2 === 0)).toEqual(near(0, 1, 3, 7, 15));
    const coarser = edited(text, withResolution(0.5));
    expect(await edgesOf(coarser)).toEqual(near(0, 3, 15));
    expect(() => edited(coarser, withResolution(0.5))).toThrow("solid's face x = 3");
  });

  test('coarsen only while the solids stay on cell edges', () => {
    const text = edited(EXAMPLE_TEXTS.block, withResolution(0.5));
    expect(parseCase(text).mesh.x.cells).toBe(20);
    expect(() => edited(text, withResolution(0.5))).toThrow("solid's face x = -0.5");
  });
});

describe.skipIf(!has('chromium'))('the page', () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()), 60_000);
  afterAll(() => browser.close());

  const shows = (page, id, text) => page.locator(`#${id}`, { hasText: text }).waitFor();
  const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });

  /** The test fails on any console error, dialog, or request to another origin. */
  async function newPage(options) {
    const page = await browser.newPage(options);
    const faults = [];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(dialog.message()));
    page.on(
      'request',
      (sent) => new URL(sent.url()).origin !== address.origin && faults.push(sent.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    return page;
  }

  async function visit(fragment, options) {
    const page = await newPage(options);
    await page.goto(address + fragment);
    return page;
  }

  async function download(page, id) {
    const [file] = await Promise.all([page.waitForEvent('download'), page.click(`#${id}`)]);
    return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') };
  }

  test('draws a shape as it is typed, takes a dropped mesh, and gives the bits of Node with error bars', async () => {
    const text = `gas: { rarefaction: 3 }
mesh: { outline: { name: drum, circle: { centre: [0, 0], radius: 1 } }, size: 0.5 }
velocity: { points: 12 }
initial: { density: 1, temperature: 1 }
boundaries: { default: { type: wall, temperature: 1 + 0.1*x } }
steady: true
`;
    const page = await visit(linkTo(TUBE));
    await page.fill('#text', text);
    await shows(page, 'mesh-plot', 'drum');
    await page.click('#apply');
    await shows(page, 'errors', 'comes mainly');
    const overflow = await page.$eval('#cells', (label) => label.scrollWidth - label.clientWidth);
    expect(overflow, 'the label between Coarser and Finer').toBe(0);
    expect(await page.textContent('#loads')).toMatch(/drum.*±/);
    expect((await download(page, 'csv')).text).toBe(toCsv(await simulate(parseCase(text))));

    const file =
      '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n1\n1 2 0 1 2 3\n$EndElements\n';
    const dataTransfer = await page.evaluateHandle((content) => {
      const dropped = new globalThis.DataTransfer();
      dropped.items.add(new File([content], 'one.msh'));
      return dropped;
    }, file);
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await shows(page, 'mesh-plot', /default1 cells/);
    expect(await page.inputValue('#text')).toContain('file: one.msh');
  });

  test('takes a new visitor from an example to a link of their own', async () => {
    const page = await visit('');
    await shows(page, 'state', 'Running');
    await page.click('#run');
    await shows(page, 'state', 'Paused');
    const steps = Number(await page.textContent('#steps'));
    await page.click('#step');
    await shows(page, 'steps', new RegExp(`^${steps + 1}$`));
    await shows(page, 'state', 'Paused');

    const area = await page.locator('#field-plot .plot-area').boundingBox();
    await page.mouse.click(area.x + 0.25 * area.width, area.y + 0.25 * area.height);
    await shows(page, 'probe-plot', 'Maxwellian');
    const [x, y] = (await page.textContent('#probe-note')).match(/-?[\d.]+/g).map(Number);
    expect([x, y]).toEqual([expect.closeTo(-0.25, 1), expect.closeTo(0.25, 1)]);

    await page.selectOption('#example', 'heat-transfer');
    await shows(page, 'residual-plot', 'tolerance');
    expect(await page.inputValue('#model')).toBe('kinetic');

    await page.fill('#text', TUBE.replace('cells', 'cels'));
    await shows(page, 'problems', 'cels');
    expect(await page.textContent('#lines .wrong')).toContain('cels');
    await page.fill('#text', TUBE);
    await page.press('#text', 'Control+Enter');
    expect(await page.textContent('#problems')).toBe('');

    await page.fill('#knudsen', '0.05');
    await page.press('#knudsen', 'Enter');
    await page.selectOption('#model', 'kinetic');
    await page.click('#finer');
    await shows(page, 'state', 'Finished');
    const text = await page.inputValue('#text');
    expect(text).toContain('# A comment to keep.');
    expect(parseCase(text)).toMatchObject({
      gas: { knudsen: 0.05 },
      model: 'kinetic',
      mesh: { x: { cells: 80 } },
    });
    expect(await page.textContent('#kinetic-share')).toBe('100%');

    const table = toCsv(await simulate(parseCase(text)));
    expect(await download(page, 'csv')).toEqual({ name: 'case.csv', text: table });
    expect((await download(page, 'vtk')).text).toContain('UnstructuredGrid');
    expect((await download(page, 'report')).text).toContain('<svg');

    await page.click('#share');
    await page.reload();
    await shows(page, 'state', 'Finished');
    expect(await page.inputValue('#text')).toBe(text);
  });

  test('works by keyboard on a narrow screen, from a sub-path, without isolation', async () => {
    const page = await newPage({ viewport: { width: 380, height: 700 } });
    await page.route('**/some/folder/*', (route) =>
      route.fulfill({
        path: `dist/web/${new URL(route.request().url()).pathname.split('/').at(-1)}`,
      }),
    );
    await page.goto(`${address}some/folder/index.html${linkTo(TUBE)}`);
    await shows(page, 'state', 'Finished');
    await page.press('#map', 'Enter');
    await page.press('#map', 'ArrowLeft');
    await shows(page, 'probe-note', /x = 0\.48[78]/);
    expect(await page.evaluate('crossOriginIsolated')).toBe(false);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(380);
  });

  test('runs implicit steps on a phone, with the map first, a zoom, the answer and its files', async () => {
    const text = `gas: { knudsen: 0.5 }
mesh: { x: { from: 0, to: 1, cells: 4 }, y: { from: 0, to: 1, cells: 4 } }
velocity: { points: 12, cutoff: 5 }
initial: { density: 1, temperature: 1 }
boundaries: { x: symmetry, y: { type: wall, temperature: 1.1 } }
time: { end: 0.1, step: 0.05, method: implicit }
accuracy: none
output: { probes: [{ name: spot, at: [0.3, 0.3] }] }
`;
    const page = await visit(linkTo(text), { viewport: { width: 375, height: 700 } });
    await shows(page, 'state', 'Finished');
    await shows(page, 'loads', /Wall bottomForce y-1.*Heat-0/);
    expect(await page.locator('#model option:disabled').allTextContents()).toEqual([
      'Navier-Stokes',
      'Euler',
    ]);
    const area = await page.locator('#field-plot .plot-area').boundingBox();
    expect([area.y < 120, area.width > 300]).toEqual([true, true]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);

    await page.press('#map', '+');
    await page.mouse.click(area.x + 0.1 * area.width, area.y + 0.1 * area.height);
    await shows(page, 'probe-note', 'At x');
    const place = (await page.textContent('#probe-note')).match(/[\d.]+/g).map(Number);
    expect(place).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.7, 2)]);

    await page.selectOption('#chart', 'probes');
    await shows(page, 'chart-plot', 'Probe spot');
    expect(await page.isVisible('#sections-csv')).toBe(false);
    expect(await download(page, 'probes-csv')).toEqual({
      name: 'case-probes.csv',
      text: toProbesCsv(await simulate(parseCase(text))),
    });
  });

  test('does no harm with a hostile link', async () => {
    const name = '</title><img src=x onerror=alert(1)><script>alert(2)</script>';
    const page = await visit(linkTo(`name: "${name}"\ndescription: "${name}"\n${TUBE}`));
    await shows(page, 'state', 'Finished');
    expect(await page.textContent('#name')).toBe(name);
    expect(await page.locator('main img, main script').count()).toBe(0);
    const report = await download(page, 'report');
    expect(report.name).toMatch(/^[\w-]+\.html$/);
    expect(report.text).not.toContain('<img');

    for (const [fragment, id, reason] of [
      [linkTo(square(100_000)), 'problems', 'mesh'],
      [linkTo(square(1000)), 'problems', 'at most 250,000 cells'],
      [linkTo(square(400)), 'notice', '160,000 cells'],
      [linkTo(square(100).replace('points: 32', 'points: 128')), 'notice', 'GB'],
      [linkTo(square(2).replace('points: 32', 'points: 2000')), 'notice', '2000 × 2000'],
      [linkTo(TUBE + '#'.repeat(30_000)), 'notice', 'too long'],
      ['#case=%%%', 'notice', 'damaged'],
      ['#example=constructor', 'notice', 'no known example'],
      [linkTo(TUBE.replace(/velocity.*\n/, '')), 'notice', 'not known beforehand'],
    ]) {
      await page.goto(address + fragment);
      await shows(page, id, reason);
      expect(await page.textContent('#state')).toBe('Not started');
    }
    await eventually(() => page.workers().length).toBe(0);
    await page.click('#run');
    await shows(page, 'state', 'Finished');
  });

  test('leaves no pile of workers or memory after twenty resets', async () => {
    const page = await visit(linkTo(square(8)));
    const tools = await page.context().newCDPSession(page);
    async function measureAfter(resets) {
      for (let count = 0; count < resets; count += 2) {
        // The second one cuts the first one's set-up short.
        await page.dispatchEvent('#reset', 'click');
        await page.dispatchEvent('#reset', 'click');
        await eventually(() => page.textContent('#state')).toBe('Paused');
      }
      await tools.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize = 0 } = await tools.send('Runtime.getHeapUsage');
      return usedSize + backingStorageSize;
    }
    const bytes = await measureAfter(2);
    expect(await measureAfter(20)).toBeLessThan(bytes + 1e6);
    await page.goto(`${address}${linkTo(square(400))}`);
    await eventually(() => page.workers().length).toBe(0);
  });
});
