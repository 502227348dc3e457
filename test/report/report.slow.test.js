import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { examples, parseCase, simulate, toReport, toSvg } from 'knudsen';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { WAVE_1D, WAVE_2D, unit, vary } from '../support/cases.js';
import { HOSTILE, HOSTILE_SHOWN, withSolid } from '../support/pictured.js';
import { scratchFolder } from '../support/scratch.js';
import { has } from '../support/tools.js';

const framesOf = ({ outputs }) =>
  outputs.map(({ summary, fields }) => ({ time: summary.time, fields }));

test('many large frames are thinned to a few megabytes', async () => {
  const result = await simulate(
    vary(WAVE_2D, {
      mesh: { x: unit(80), y: unit(80), degree: 0 },
      model: 'euler',
      time: { end: 0 },
    }),
  );
  const frames = Array.from({ length: 500 }, (_, time) => ({ time, fields: result.fields }));
  const html = toReport(result, frames);
  expect(html.length).toBeLessThan(5e6);
  expect(html).toMatch(/shows \d+ of 500 frames/);
  expect(html).toMatch(/data-time="t = 0".*data-time="t = 499"/s);
});

test('a case may hold functions, but frames must fit the mesh', async () => {
  const result = await simulate(
    vary(WAVE_1D, { initial: { density: ({ x }) => 1 + x * (1 - x) } }),
  );
  expect(toReport(result)).toContain('density: (a function)');
  expect(() => toReport(result, [{ time: 0, fields: { density: [1] } }])).toThrow('16 cells');
});

describe.skipIf(!has('chromium'))('in a browser', () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()), 60_000);
  afterAll(() => browser?.close());

  /** `troubles` gathers errors, and requests for anything but the file itself. */
  async function open(content, name = 'report.html') {
    const file = join(scratchFolder(), name);
    writeFileSync(file, content);
    const { href } = pathToFileURL(file);
    const page = await browser.newPage({ offline: true });
    onTestFinished(() => page.close());
    const troubles = [];
    page.on('console', (message) => troubles.push(message.text()));
    page.on('pageerror', (error) => troubles.push(error.message));
    page.on('request', (request) => request.url() === href || troubles.push(request.url()));
    await page.goto(href);
    return { page, troubles };
  }

  test.each([
    ['1D', WAVE_1D],
    ['2D', WAVE_2D],
  ])('the slider changes the plots and not their scales in %s', async (_, input) => {
    const result = await simulate(vary(input, { output: { every: 0.025 } }));
    const { page, troubles } = await open(toReport(result, framesOf(result)));
    const density = page.locator('#fields figure > svg').first();
    const [drawings, scales] = [new Set(), new Set()];
    for (const [index, time] of [0, 0.025, 0.05].entries()) {
      await page.getByLabel('Time', { exact: true }).fill(String(index));
      expect(await page.textContent('#now')).toBe(`t = ${time}`);
      drawings.add(await density.innerHTML());
      scales.add((await density.textContent()).replace('kinetic', ''));
    }
    expect([drawings.size, scales.size, troubles]).toEqual([3, 1, []]);
    expect(parseCase(await page.textContent('pre'))).toEqual(result.summary.case);
  });

  test('a run that has not converged says so on the first screen', async () => {
    const result = await simulate(vary(examples.couette, { steady: { maxIterations: 2 } }));
    const { page, troubles } = await open(toReport(result));
    expect(await page.textContent('.failure')).toMatch(/^Not converged/);
    expect((await page.locator('.failure').boundingBox()).y).toBeLessThan(300);
    expect([await page.locator('input').count(), troubles]).toEqual([0, []]);
  });

  test('markup in a case stays text', async () => {
    const result = await simulate(
      vary(withSolid(HOSTILE), { name: HOSTILE, description: HOSTILE }),
    );
    result.summary.warnings = [HOSTILE];
    const { page, troubles } = await open(toReport(result));
    for (const selector of [
      'title',
      'h1',
      '.description',
      '.warning',
      'td',
      'text[font-size="14"]',
    ])
      expect(await page.textContent(selector)).toContain(HOSTILE_SHOWN);
    expect([await page.locator('img, script').count(), troubles]).toEqual([0, []]);

    const picture = await open(toSvg(result, { plot: 'loads' }), 'loads.svg');
    expect(await picture.page.textContent('text')).toBe(HOSTILE_SHOWN);
    expect(await picture.page.locator('parsererror').count()).toBe(0);
  });

  test('contours and solids lie where the plot area says, on an uneven mesh', async () => {
    const result = await simulate(
      vary(withSolid('block'), { initial: { density: '1 + y' }, time: { end: 0 } }),
    );
    const { page } = await open(toSvg(result, { range: [1, 2] }), 'density.svg');
    const boxOf = (selector, index = 0) =>
      page
        .locator(selector)
        .nth(index)
        .evaluate((shape) => {
          const { y, height } = shape.getBBox();
          return [y, y + height];
        });
    const [top, bottom] = await boxOf('.plot-area');
    const heights = (box) => box.map((pixel) => (bottom - pixel) / (bottom - top));
    const near = (...values) => values.map((value) => expect.closeTo(value, 2));
    expect(heights(await boxOf('.solid'))).toEqual(near(0.6, 0.3));
    // The levels are 0.05 apart, so these are where the density passes 1.15 and 1.85.
    expect(heights(await boxOf('.contour', 2))).toEqual(near(1, 0.15));
    expect(heights(await boxOf('.contour', 16))).toEqual(near(1, 0.85));
  });
});
