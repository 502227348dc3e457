import { examples, simulate, toDistributionSvg, toSvg } from 'knudsen';
import { expect, test } from 'vitest';
import { mainPlots } from '../../src/plot/main-plots.js';
import { toPageSvg } from '../../src/plot/svg.js';
import { linearTicks } from '../../src/plot/ticks.js';
import { WAVE_1D, WAVE_2D, unit, vary } from '../support/cases.js';
import { withSolid } from '../support/pictured.js';

const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, words]) => words);
const tagsOf = (svg, kind) =>
  [...svg.matchAll(/<\w+ [^>]*>/g)]
    .map(([tag]) =>
      Object.fromEntries([...tag.matchAll(/([\w-]+)="([^"]*)"/g)].map((pair) => pair.slice(1))),
    )
    .filter((attributes) => attributes.class === kind);
const atStart = (base, changes) =>
  simulate(vary(base, { steady: undefined, time: { end: 0 }, ...changes }));

const plane = await simulate(withSolid('block'));
const line = await simulate(vary(WAVE_1D, { output: { distributionAt: [[0.3]] } }));

test.each([
  ...Object.keys(plane.fields),
  'speed',
  'loads',
  'history',
  'series',
  'probes',
  'sections',
])('the plot of %s has only finite numbers', async (plot) => {
  const walled = await simulate(examples.couette);
  const sliver = await atStart(WAVE_2D, { mesh: { x: unit(1), y: unit(1) } });
  for (const result of [plane, line, walled, sliver]) {
    for (const flow of ['streamlines', 'arrows'])
      expect(toSvg(result, { plot, flow, kinetic: true })).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test.each([
  [[1, 1.002], '1.0000 1.0005 1.0010 1.0015 1.0020', 'T (K)'],
  [[0, 2e-5], '0 5 10 15 20', 'T (10⁻⁶ K)'],
  [[-1, 1], '−1.0 −0.5 0.0 0.5 1.0', 'T (K)'],
  [[300 - 2e-7, 300 + 2e-7], '−200 −100 0 100 200', 'T − 300 (10⁻⁹ K)'],
])('ticks over %j are short and distinct', (range, marks, title) => {
  const ticks = linearTicks(range, 4, { name: 'T', unit: 'K' });
  expect([ticks.marks.map(({ text }) => text).join(' '), ticks.title]).toEqual([marks, title]);
});

test.each([0.3, 1, 1.4, 2, 4, 7])('the colour bar up to %d is labelled evenly', (high) => {
  for (const width of [300, 400, 640]) {
    const texts = textsOf(toSvg(plane, { range: [0, high], width }));
    const marks = texts.slice(0, texts.indexOf('Density (scaled)')).map(Number);
    expect(marks.length).toBeGreaterThan(2);
    marks.forEach((mark, index) => expect(mark).toBeCloseTo(index * marks[1], 10));
  }
});

test('a micro-channel is stretched, says so, and has SI units', async () => {
  const svg = toSvg(await atStart(examples['micro-channel']), { plot: 'pressure' });
  expect(textsOf(svg)).toEqual(
    expect.arrayContaining(['x (10⁻⁶ m)', 'Pressure (10³ Pa)', 'y stretched 16×']),
  );
  expect(tagsOf(svg, 'plot-area')).toMatchObject([
    { 'data-x0': '0', 'data-x1': '0.00002', 'data-y0': '0', 'data-y1': '5e-7' },
  ]);
});

test('round-off is drawn as a constant, and solids do not count', () => {
  const noisy = (mean) =>
    plane.fields.ux.map((_, cell) => (plane.solid[cell] ? 0 : mean + 1e-15 * Math.sin(cell)));
  const still = {
    ...plane,
    fields: { ...plane.fields, density: noisy(2), ux: noisy(0), uy: noisy(0) },
  };
  for (const [plot, value] of Object.entries({ density: 2, ux: 0 })) {
    const svg = toSvg(still, { plot, flow: 'streamlines' });
    expect(textsOf(svg)).toContain(`${value} everywhere`);
    expect(['contour', 'streamlines', 'solid'].map((kind) => tagsOf(svg, kind).length)).toEqual([
      0, 0, 1,
    ]);
  }
});

test('the kinetic stretch is shaded where it is', () => {
  const kinetic = line.fields.kinetic.map((_, cell) => Number(cell >= 4 && cell < 12));
  const result = { ...line, fields: { ...line.fields, kinetic } };
  const [[area], [band]] = ['plot-area', 'kinetic'].map((kind) => tagsOf(toSvg(result), kind));
  expect([(band.x - area.x) / area.width, band.width / area.width]).toEqual([0.25, 0.5]);
  expect(tagsOf(toSvg(result, { kinetic: false }), 'kinetic')).toEqual([]);
});

test('a distribution is drawn beside its Maxwellian', () => {
  const [curves, maps] = [line, plane].map(({ distributions }) =>
    toDistributionSvg(distributions[0], { units: 'si' }),
  );
  expect([tagsOf(curves, 'curve').length, tagsOf(maps, 'plot-area').length]).toEqual([2, 2]);
  expect(textsOf(maps)).toEqual(
    expect.arrayContaining(['Maxwellian', 'Molecular velocity vy (m/s)']),
  );
});

test('the main plots leave out what the run does not have', () => {
  const namesOf = (result) => Object.keys(mainPlots(result)).join(' ').replaceAll('.svg', '');
  expect(namesOf(line)).toBe('density ux temperature pressure qx history distribution-0');
  expect(namesOf(plane)).toBe(
    'density speed temperature pressure kinetic qx qy series loads history distribution-0',
  );
});

test('bodies come first along the boundaries, and a wall has no chart of its mass flux', () => {
  const texts = textsOf(toSvg(plane, { plot: 'loads' })).join('|');
  expect(texts).toMatch(/^block\|.*Pressure.*Shear.*Heat flux/);
  expect(texts).not.toContain('Mass flux');
});

test('a profile has its gap where its section crosses a solid', async () => {
  const sections = [{ name: 'cut', from: [0.5, 0], to: [0.5, 1] }];
  const svg = toSvg(await atStart(withSolid('block'), { output: { sections } }), {
    plot: 'sections',
  });
  const [[area], [curve]] = ['plot-area', 'curve'].map((kind) => tagsOf(svg, kind));
  const starts = [...curve.d.matchAll(/M([\d.]+)/g)].map(([, x]) => (x - area.x) / area.width);
  expect(starts).toEqual([expect.closeTo(0, 1), expect.closeTo(0.6, 1)]);
});

test('contours traced through triangles enclose the areas of a linear field', async () => {
  const result = await simulate({
    gas: { knudsen: 1 },
    model: 'euler',
    mesh: { outline: { name: 'drum', circle: { centre: [0, 0], radius: 1 } }, size: 0.2 },
    initial: { density: '2 + x', temperature: 1 },
    boundaries: { drum: 'symmetry' },
    time: { end: 0 },
  });
  const svg = toPageSvg(result, { range: [1, 3] }, { hasCells: false });
  const areaOf = ({ d }) => {
    const numbers = d.match(/-?[\d.]+/g).map(Number);
    // The shoelace formula, about the first point of the one ring.
    let [area, x, y] = [0, 0, 0];
    for (let at = 2; at < numbers.length; at += 2) {
      area += x * numbers[at + 1] - y * numbers[at];
      [x, y] = [x + numbers[at], y + numbers[at + 1]];
    }
    return area;
  };
  // Levels are 0.1 apart. A circular segment beyond x has the area acos x − x √(1 − x²).
  const areas = tagsOf(svg, 'contour').map(areaOf);
  for (const [band, x] of [
    [4, -0.5],
    [14, 0.5],
  ])
    expect(areas[band] / areas[9]).toBeCloseTo(
      (Math.acos(x) - x * Math.sqrt(1 - x * x)) / (Math.PI / 2),
      1,
    );
});

test.each([
  { plot: 'heat' },
  { flow: true },
  { width: 10 },
  { range: [1, 0] },
  { range: [0, NaN] },
])('the option %j is refused', (options) =>
  expect(() => toSvg(plane, options)).toThrow(RangeError),
);
