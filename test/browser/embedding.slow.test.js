// The package on other engines: a current Node, and Chromium.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createSimulation, examples, restoreSimulation } from 'knudsen';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, serveFolder } from '../support/browser.js';
import { SOD, tube, unit, vary } from '../support/cases.js';
import { exercise } from '../support/portable.js';
import { scratchFolder } from '../support/scratch.js';
import { has, pathOf } from '../support/tools.js';

const HERE = { start: createSimulation, restore: restoreSimulation };
const CASES = Object.entries({
  '1D': tube(SOD, { cells: 30 }),
  'a 2D hybrid with formulas': {
    gas: { epsilon: 0.002, collision: 'shakhov', viscosityExponent: 0.81 },
    mesh: { x: unit(6), y: { ...unit(8), stretch: 2 } },
    initial: { density: '1 + 0.1*exp(sin(2*pi*x))*tanh(y)', temperature: '(1 + 0.1*y)^1.3' },
    boundaries: { x: 'periodic', y: { type: 'wall', temperature: '1 + 0.1*cos(2*pi*x)*erf(t)' } },
    hybrid: { kineticWhere: 'y < 0.2' },
    time: { end: 0.02 },
  },
  'Boltzmann collisions': vary(examples['hard-spheres'], { mesh: { x: unit(3), degree: 1 } }),
  steady: vary(examples.cavity, { mesh: { x: unit(4), y: unit(4) } }),
});
const STRICT = {
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:",
};

async function expectSameBits(input, runThere) {
  const { ends, saved } = await exercise(HERE, { input, threads: 1 });
  for (const threads of [1, 2]) {
    const there = await runThere({ input, threads, checkpoint: saved });
    expect(there.ends).toEqual(ends);
    expect((await exercise(HERE, { input, checkpoint: there.saved })).ends).toEqual(ends);
  }
}

test('the solver is under 220 kB gzipped, and no browser file has a node: import', () => {
  expect(gzipSync(readFileSync('dist/standalone/knudsen.js')).length).toBeLessThan(220_000);
  for (const name of [
    'index',
    'worker',
    'standalone/knudsen',
    'standalone/worker',
    'standalone/writers',
  ])
    expect(/["']node:/.test(readFileSync(`dist/${name}.js`, 'utf8')), name).toBe(false);
});

describe.skipIf(!has('current-node'))('a current Node', () => {
  const PROGRAM = `
    import { json } from 'node:stream/consumers';
    import { createSimulation as start, restoreSimulation as restore } from 'knudsen';
    import { exercise } from './test/support/portable.js';
    console.log(JSON.stringify(await exercise({ start, restore }, await json(process.stdin))));`;

  test.each(CASES)('gives the same bits and shares checkpoints: %s', (_, input) =>
    expectSameBits(input, (job) =>
      JSON.parse(
        execFileSync(pathOf('current-node'), ['--input-type=module', '--eval', PROGRAM], {
          input: JSON.stringify(job),
          maxBuffer: 1e8,
        }),
      ),
    ),
  );
});

describe.skipIf(!has('chromium'))('Chromium', () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function open(folder, options, path = '/') {
    const server = await serveFolder(folder, options);
    const page = await browser.newPage();
    onTestFinished(() => page.close().finally(server.close));
    await page.goto(server.address + path);
    return page;
  }

  /** As text, because the test runner rewrites an `import()` in a function. */
  async function inPage(page, action, job) {
    const modules = ['dist/standalone/knudsen', 'dist/standalone/worker', 'test/support/portable'];
    return JSON.parse(
      await page.evaluate(`
        Promise.all(${JSON.stringify(modules)}.map((name) => import('/' + name + '.js')))
          .then((parts) => (${action})(Object.assign({}, ...parts), ${JSON.stringify(job)}))
          .then(JSON.stringify)`),
    );
  }

  const onMainThread = (all, job) =>
    all.exercise({ start: all.createSimulation, restore: all.restoreSimulation }, job);
  const inWorker = (all, job) =>
    all.exercise({ start: all.createWorkerSimulation, restore: all.createWorkerSimulation }, job);

  test.each(CASES)(
    'gives the same bits and shares checkpoints, under a strict policy: %s',
    async (_, input) => {
      const page = await open('.', { isIsolated: true, headers: STRICT });
      for (const action of [onMainThread, inWorker])
        await expectSameBits(input, (job) => inPage(page, action, job));
    },
  );

  test("gives a worker's outputs the same series, also once those are thinned", async () => {
    const [direct, sent] = await inPage(
      await open('.'),
      async (all, input) => {
        const seriesFrom = async (create) => {
          const outputs = [];
          const simulation = await create(input, { onOutput: (result) => outputs.push(result) });
          await simulation.finish();
          simulation.dispose();
          return outputs.map(({ series }) => [...series.time, ...series.probes.middle.density]);
        };
        return [
          await seriesFrom(all.createSimulation),
          await seriesFrom(all.createWorkerSimulation),
        ];
      },
      {
        gas: { knudsen: 0.1 },
        model: 'euler',
        mesh: { x: { from: 0, to: 1, cells: 4 } },
        initial: { density: '1 + x', temperature: 1 },
        boundaries: { x: 'symmetry' },
        time: { step: 1e-4, end: 0.3 },
        output: { every: 0.06, probes: [{ name: 'middle', at: [0.4] }] },
      },
    );
    expect(direct).toHaveLength(6);
    expect(sent).toEqual(direct);
  });

  test('without isolation, runs in one worker, refuses more threads, and can be cancelled', async () => {
    const outcome = await inPage(
      await open('.'),
      async ({ createWorkerSimulation, CaseError }, input) => {
        const refusal = await createWorkerSimulation(input, { threads: 2 }).catch((error) => error);
        const control = new AbortController();
        let onProgress;
        const progress = new Promise((resolve) => (onProgress = resolve));
        const simulation = await createWorkerSimulation(input, {
          signal: control.signal,
          onProgress,
        });
        const end = simulation.finish().catch((reason) => reason);
        await progress;
        const { steps } = (await simulation.snapshot()).summary;
        control.abort('enough');
        return [refusal instanceof CaseError && refusal.message, steps > 0, await end];
      },
      vary(CASES[0][1], { time: { end: 1e6 } }),
    );
    expect(outcome).toEqual([expect.stringContaining('not cross-origin isolated'), true, 'enough']);
  });

  test("runs the manual's page as it stands", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'node_modules/knudsen'), { recursive: true });
    symlinkSync(join(process.cwd(), 'dist'), join(folder, 'node_modules/knudsen/dist'));
    writeFileSync(
      join(folder, 'index.html'),
      /```html\n(.*?)```/s.exec(readFileSync('docs/embedding.md', 'utf8'))[1],
    );
    const page = await open(folder, {}, '/index.html');
    expect(await page.textContent('#plot svg')).toMatch(/density/i);
    expect(await page.getAttribute('progress', 'value')).toBe('1');
  });
});
