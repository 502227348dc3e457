import { CaseError, parseCase, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { override } from '../../src/case/override.js';
import { WAVE_1D, simulateEach, unit, vary } from '../support/cases.js';
import { largestGap, widthsOf } from '../support/measures.js';

const start = vary(WAVE_1D, { time: { end: 0 } });

describe('a bad case is refused with the key, what was expected and what came', () => {
  test.each([
    ['gas.epsilon', -1, 'gas.epsilon: expected a positive number, got -1'],
    [
      'gas',
      { epsilon: 1, knudsen: 1 },
      'gas: expected exactly one of epsilon, knudsen, rarefaction and species, got epsilon and knudsen',
    ],
    ['gas', null, /^gas: expected a mapping with .*, got nothing$/],
    ['gas.epsilom', 1, 'gas.epsilom: unknown key (did you mean "epsilon"?)'],
    [
      'model',
      'kinetik',
      'model: expected hybrid, kinetic, navier-stokes or euler, got "kinetik" (did you mean "kinetic"?)',
    ],
    ['mesh.x.cells', 2.5, /^mesh.x.cells: expected a whole number from 1 to \d+, got 2.5$/],
    ['mesh.x.to', -1, 'mesh.x.to: expected more than from, 0, got -1'],
    [
      'mesh.x',
      [unit(4), { from: 2, to: 3, cells: 4 }],
      'mesh.x.1.from: expected 1, where the segment before it ends, got 2',
    ],
    ['mesh.x', { edges: [0, 2, 1] }, 'mesh.x.edges.2: expected more than 2, got 1'],
    ['mesh.x', { from: 0, to: 1 }, /^mesh.x.cells: expected a whole number .*, got nothing$/],
    ['mesh.x', 5, 'mesh.x: expected { from, to, cells }, a list of those, or { edges }, got 5'],
    ['mesh.degree', 5, /^mesh.degree: expected a whole number from 0 to 4.*, got 5$/],
    ['mesh.degree', [1, 2], 'mesh.degree: expected one number on a 1D mesh, got [1,2]'],
    ['velocity.points', 31, /^velocity.points: expected an even number .*, got 31$/],
    [
      'velocity.points',
      [32, 16],
      'velocity.points: expected one value, because nothing moves along y, got [32,16]',
    ],
    [
      'initial.pressure',
      1,
      'initial: expected exactly two of density, temperature and pressure, got density, temperature and pressure',
    ],
    [
      'initial.density',
      'x - 0.5',
      /^initial.density: expected a positive number, got -0.48\d+ at x = 0.01321$/,
    ],
    [
      'initial.density',
      'sqrt(x - 1)',
      /^initial.density: expected a positive number, got NaN at x = /,
    ],
    [
      'initial.density',
      '1 + t',
      'initial.density: in the formula "1 + t", expected a number, x, pi or a function, got "t" at column 5',
    ],
    ['initial.density', '1 + y', 'got "y" at column 5'],
    ['initial.density', () => 'one', 'initial.density: expected a positive number, got "one" at x'],
    [
      'initial.velocity',
      [1, 2, 3],
      /^initial.velocity: expected a pair \[ux, uy\], because .* no swirl, got \[1,2,3\]$/,
    ],
    ['initial.where', 'x < 0.5', 'initial: expected a state everywhere, got none at x = 0.5313'],
    [
      'initial',
      [WAVE_1D.initial, WAVE_1D.initial],
      'initial.1.where: expected a condition, got nothing',
    ],
    [
      'boundaries',
      { left: 'outflow' },
      'boundaries: expected either x, or left and right, got left',
    ],
    [
      'boundaries',
      { x: 'outflow', left: 'outflow' },
      'boundaries: expected either x, or left and right, got x and left',
    ],
    [
      'boundaries.left',
      'outflow',
      'expected left and right to be both periodic or neither, got outflow and periodic',
    ],
    [
      'boundaries.top',
      'outflow',
      'boundaries.top: expected nothing, because the mesh has no y axis',
    ],
    [
      'boundaries.x',
      'wall',
      /^boundaries.x: expected periodic, .* such as \{ type: wall, temperature: 1 \}, got "wall"$/,
    ],
    [
      'boundaries.x',
      { type: 'wal' },
      /^boundaries.x.type: expected .*, got "wal" \(did you mean "wall"\?\)$/,
    ],
    [
      'boundaries.x',
      { type: 'wall' },
      'boundaries.x: expected exactly one of temperature and heatFlux, got none',
    ],
    [
      'boundaries.x',
      { type: 'wall', temperature: 1, pressure: 1 },
      'boundaries.x.pressure: unknown key',
    ],
    [
      'boundaries.x',
      { type: 'wall', temperature: 1, velocity: 0.1 },
      'boundaries.x.velocity: expected one along the wall, because a wall only slides along itself or vibrates as a formula in t, got (0.1, 0)',
    ],
    [
      'time',
      { end: 1, step: 0.1, cfl: 0.5 },
      'time: expected at most one of step, cfl and tolerance, got step and cfl',
    ],
    [
      'time.end',
      null,
      'time.end: expected the time at which to stop, or steady: true, got nothing',
    ],
    ['time.end', Infinity, 'time.end: expected a number, 0 or more, got Infinity'],
  ])('%s = %j', async (key, value, message) => {
    const run = simulate(override(start, key, value));
    await expect(run).rejects.toThrow(CaseError);
    await expect(run).rejects.toThrow(message);
  });

  test('every fault at once', async () => {
    const error = await simulate({ ...start, gas: { epsilon: 0 }, model: 7, colour: 'red' }).catch(
      (caught) => caught,
    );
    expect(error.problems.map(({ key }) => key).sort()).toEqual(['colour', 'gas.epsilon', 'model']);
  });

  test.each([
    ['gas: [', /line 1/],
    ['gas: 1\ngas: 2', /unique/],
    ['', /expected a mapping .*, got nothing/],
  ])('the text %j', (text, message) => {
    expect(() => parseCase(text)).toThrow(CaseError);
    expect(() => parseCase(text)).toThrow(message);
  });
});

test('a key without effect is warned of', async () => {
  const initial = [WAVE_1D.initial, { where: 'x > 2', density: 1, pressure: 1 }];
  const { summary } = await simulate({ ...start, initial, model: 'euler', hybrid: { toFluid: 1 } });
  expect(summary.warnings).toEqual([
    'hybrid has no effect with model: euler.',
    'velocity has no effect with model: euler.',
    'initial.1 has no effect: it holds at no node of the mesh.',
  ]);
});

describe('the same case, written in other ways', () => {
  test.each([
    { gas: { epsilon: undefined, knudsen: (0.02 * Math.PI) / (2 * Math.SQRT2) } },
    { gas: { epsilon: undefined, rarefaction: Math.sqrt(2 / Math.PI) / 0.02 } },
    { mesh: { x: { edges: Array.from({ length: 17 }, (_, edge) => edge / 16) } } },
    {
      mesh: {
        x: [
          { from: 0, to: 0.25, cells: 4 },
          { from: 0.25, to: 1, cells: 12 },
        ],
      },
    },
    { initial: { density: ({ x }) => 1 + 0.2 * Math.sin(2 * Math.PI * x) } },
    {
      initial: {
        density: undefined,
        pressure: `(${WAVE_1D.initial.density})*(${WAVE_1D.initial.temperature})`,
      },
    },
    { boundaries: { x: undefined, left: 'periodic', right: { type: 'periodic' } } },
  ])('%j', async (change) => {
    const [plain, other] = await simulateEach([WAVE_1D, vary(WAVE_1D, change)]);
    expect(largestGap(other.fields.temperature, plain.fields.temperature)).toBeLessThan(1e-13);
  });

  test('JSON', () => {
    expect(parseCase(JSON.stringify(WAVE_1D, null, '\t'))).toEqual(WAVE_1D);
  });
});

test.each([7, 8])(
  'stretch is the ratio of the middle cell to the end cells, of %i',
  async (cells) => {
    const widths = widthsOf(
      (await simulate(vary(start, { mesh: { x: unit(cells, { stretch: 5 }) } }))).x,
    );
    expect(widths[3] / widths[0]).toBeCloseTo(5, 10);
    expect(largestGap(widths, [...widths].reverse())).toBeLessThan(1e-14);
  },
);

test.each([
  [
    { gas: { epsilon: 1, collision: 'bgk' } },
    'gas.knudsen',
    2,
    { gas: { collision: 'bgk', knudsen: 2 } },
  ],
  [{ time: { step: 1 } }, 'time.cfl', 0.5, { time: { cfl: 0.5 } }],
  [{ time: { step: 1, end: 2 } }, 'time.step', null, { time: { end: 2 } }],
  [{ time: { step: 1 } }, 'time.cfl', null, { time: { step: 1 } }],
  [{}, 'hybrid.toFluid', 1, { hybrid: { toFluid: 1 } }],
  [
    { initial: [{ density: 1 }, { density: 2 }] },
    'initial[1].density',
    3,
    { initial: [{ density: 1 }, { density: 3 }] },
  ],
  [{ mesh: { x: unit(4) } }, 'mesh.x.edges', [0, 1], { mesh: { x: { edges: [0, 1] } } }],
  [
    { boundaries: { x: { a: 1 } } },
    'boundaries.left.a',
    2,
    { boundaries: { left: { a: 2 }, right: { a: 1 } } },
  ],
  [{ boundaries: { left: 'a', right: 'b' } }, 'boundaries.x', 'c', { boundaries: { x: 'c' } }],
])('in %j, setting %s', (before, key, value, after) => {
  expect(override(before, key, value)).toEqual(after);
});
