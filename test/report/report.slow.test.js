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
  async function open(content, name = 'report.html', options = {}) {
    const file = join(scratchFolder(), name);
    writeFileSync(file, content);
    const { href } = pathToFileURL(file);
    const page = await browser.newPage({ offline: true, ...options });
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

  const rangesOf = (page, index = 0) =>
    page
      .locator('#fields .plot-area')
      .nth(index)
      .evaluate(({ dataset }) => [dataset.x0, dataset.x1, dataset.y0, dataset.y1].map(Number));
  const near = (...values) => values.map((value) => expect.closeTo(value, 2));

  test('maps zoom together about the pointer, keep true axes, and stay zoomed as time moves', async () => {
    const result = await simulate(vary(withSolid('block'), { output: { every: 0.002 } }));
    const { page, troubles } = await open(toReport(result, framesOf(result)), undefined, {
      viewport: { width: 1280, height: 1400 },
    });
    const map = page.locator('#fields figure').first();
    const area = await map.locator('.plot-area').boundingBox();
    const pointAt = (across, up) => [area.x + across * area.width, area.y + (1 - up) * area.height];
    await page.mouse.move(...pointAt(0.4, 0.6));
    await page.mouse.wheel(0, -200);
    await expect.poll(() => rangesOf(page, 1)).toEqual(near(0.2, 0.7, 0.3, 0.8));
    await page.mouse.down();
    await page.mouse.move(...pointAt(0.4, 0.8), { steps: 2 });
    await page.mouse.up();
    await page.getByLabel('Time', { exact: true }).fill('0');
    expect(await rangesOf(page)).toEqual(near(0.2, 0.7, 0.2, 0.7));

    // The solid's top is at y = 0.6, and so is the number beside it.
    const solid = await map.locator('.solid').boundingBox();
    const number = await map
      .locator('.ticks')
      .nth(1)
      .getByText(/^0\.60?$/)
      .boundingBox();
    for (const top of [solid.y, number.y + number.height / 2])
      expect(Math.abs(top - pointAt(0, 0.8)[1])).toBeLessThan(3);
    expect(await map.locator('.near').isVisible()).toBe(true);

    await page.mouse.dblclick(...pointAt(0.5, 0.5));
    expect(await rangesOf(page)).toEqual([0, 1, 0, 1]);
    await map.press('+');
    await map.press('ArrowRight');
    expect(await rangesOf(page)).toEqual(near(0.35, 0.85, 0.25, 0.75));
    await map.getByLabel('Reset the zoom').click();
    expect([await rangesOf(page), troubles]).toEqual([[0, 1, 0, 1], []]);
  });

  test('on a phone a map fills the width, two fingers zoom it and one scrolls the page', async () => {
    const { page } = await open(toReport(await simulate(withSolid('block'))), undefined, {
      viewport: { width: 375, height: 800 },
      hasTouch: true,
    });
    const area = await page.locator('#fields .plot-area').first().boundingBox();
    expect(area.width).toBeGreaterThan(310);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    const tools = await page.context().newCDPSession(page);
    const [x, y] = [area.x + area.width / 2, area.y + area.height / 2];
    async function touch(pointsAt) {
      for (let step = 0; step <= 4; step++)
        await tools.send('Input.dispatchTouchEvent', {
          type: step === 0 ? 'touchStart' : 'touchMove',
          touchPoints: pointsAt(step / 4),
        });
      await tools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    }
    await touch((share) => [-1, 1].map((side, id) => ({ id, x, y: y + side * 40 * (1 + share) })));
    await expect.poll(() => rangesOf(page)).toEqual(near(0.25, 0.75, 0.25, 0.75));
    await touch((share) => [{ x, y: y - 120 * share }]);
    await expect.poll(() => page.evaluate('scrollY')).toBeGreaterThan(50);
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
      vary(withSolid(HOSTILE), {
        name: HOSTILE,
        description: HOSTILE,
        output: {
          probes: [{ name: HOSTILE, at: [0.1, 0.1] }],
          sections: [{ name: HOSTILE, from: [0.1, 0], to: [0.1, 1] }],
        },
      }),
    );
    result.summary.warnings = [HOSTILE];
    const { page, troubles } = await open(toReport(result));
    for (const selector of [
      'title',
      'h1',
      '.description',
      '.warning',
      'td',
      '.pin text',
      '.panel figcaption',
    ])
      expect(await page.textContent(selector)).toContain(HOSTILE_SHOWN);
    expect([await page.locator('img, main script').count(), troubles]).toEqual([0, []]);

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
    expect(heights(await boxOf('.solid'))).toEqual(near(0.6, 0.3));
    // The levels are 0.05 apart, so these are where the density passes 1.15 and 1.85.
    expect(heights(await boxOf('.contour', 2))).toEqual(near(1, 0.15));
    expect(heights(await boxOf('.contour', 16))).toEqual(near(1, 0.85));
  });
});
