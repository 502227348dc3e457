import fc from 'fast-check';
import { simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { SOD, WAVE_1D, WAVE_2D, simulateEach, tube, unit, vary } from '../support/cases.js';
import { eulerDensity } from '../support/exact.js';
import { driftOf, largest, refinementGaps, relativeL1, smallest } from '../support/measures.js';
import { between, holds } from '../support/properties.js';
import { HARD_TUBES, expectedTotals } from '../support/shocks.js';

describe.each(Object.entries(HARD_TUBES))('%s', (_, hard) => {
  test.each([0, 1, 2])('stays positive, conserves and converges at degree %i', async (degree) => {
    const results = await simulateEach(
      [40, 80, 160].map((cells) => tube(hard.states, { cells, degree, end: hard.end })),
    );
    for (const { fields, summary } of results) {
      expect(Math.min(smallest(fields.density), smallest(fields.temperature))).toBeGreaterThan(0);
      expect(summary.warnings).toEqual([]);
    }
    const [mass, , energy] = expectedTotals(hard);
    const { final } = results[2].summary.totals;
    expect(final.mass / mass).toBeCloseTo(1, 6);
    expect(final.energy / energy).toBeCloseTo(1, 6);
    const [coarse, fine] = refinementGaps(results, 'density');
    expect(fine).toBeLessThan(0.9 * coarse);
  });
});

test('any two states in a ring stay positive and conserve to rounding', () => {
  const state = fc.record({
    density: between(-5, 1).map((power) => 10 ** power),
    temperature: between(-1, 0.5).map((power) => 10 ** power),
    velocity: between(-3, 3),
  });
  const examples = {
    states: fc.tuple(state, state),
    epsilon: between(-6, 0).map((power) => 10 ** power),
    degree: fc.nat(3),
    // An odd count puts the jump inside a cell.
    cells: fc.constantFrom(15, 24),
    model: fc.constantFrom('hybrid', 'hybrid', 'kinetic', 'euler'),
  };
  return holds(150, examples, async ({ states, ...settings }) => {
    const result = await simulate(
      tube(states, { ...settings, end: 0.06, boundaries: { x: 'periodic' } }),
    );
    expect(
      Math.min(smallest(result.fields.density), smallest(result.fields.temperature)),
    ).toBeGreaterThan(0);
    expect(largest(Object.values(driftOf(result)))).toBeLessThan(1e-12);
  });
});

describe.each(['hybrid', 'kinetic', 'euler'])('a %s shock tube at ε = 1e-5', (model) => {
  const exact = eulerDensity(...SOD);

  /** How far the density rises above anything that the exact solution has nearby. */
  async function overshoot(settings) {
    const { x, fields } = await simulate(
      tube(SOD, { epsilon: 1e-5, cells: 200, model, ...settings }),
    );
    return largest(
      x.map((centre, cell) => fields.density[cell] / exact((centre - 0.55) / 0.15) - 1),
    );
  }

  test.each([1, 2])('overshoots by under 1%% at degree %i', async (degree) => {
    expect(await overshoot({ degree })).toBeLessThan(0.01);
  });

  test('but by more with positivity alone', async () => {
    expect(await overshoot({ limiter: 'positivity' })).toBeGreaterThan(0.01);
  });
});

describe.each(['kinetic', 'navier-stokes'])('the limiter leaves smooth %s flow alone', (model) => {
  test.each([
    [WAVE_1D, { x: unit(16), degree: 1 }],
    [WAVE_1D, { x: unit(64), degree: 1 }],
    [WAVE_1D, { x: unit(16), degree: 2 }],
    [WAVE_1D, { x: unit(21, { stretch: 2 }), degree: 3 }],
    [WAVE_2D, { x: unit(20), y: unit(20), degree: 1 }],
  ])('case %#', async (base, mesh) => {
    const [limited, free] = await simulateEach(
      ['shock', 'none'].map((limiter) =>
        vary(base, { mesh, model, limiter, gas: { epsilon: 1e-3 } }),
      ),
    );
    expect(relativeL1(limited.fields.density, free.fields.density)).toBe(0);
  });
});

test.each([1, 2])('a shock along y in 2D is the shock along x in 1D, degree %i', async (degree) => {
  const line = tube(SOD, {
    cells: 30,
    degree,
    epsilon: 1e-4,
    model: 'euler',
    time: { end: 0.1, step: 0.002 },
  });
  const plane = vary(line, {
    mesh: { x: unit(2), y: unit(30) },
    initial: [SOD[0], { where: 'y > 0.5', ...SOD[1] }],
    boundaries: { x: 'periodic', y: 'outflow' },
  });
  const [one, two] = await simulateEach([line, plane]);
  expect(
    relativeL1(
      two.fields.density.filter((_, cell) => cell % 2),
      one.fields.density,
    ),
  ).toBeLessThan(1e-10);
});

test.each([
  [1e-4, 12.91, 30],
  [1e-5, 11, 20],
  [1e-5, 15, 40],
])(
  'a dense stream stops at a mirror behind the exact shock: Kn %f, speed %f',
  async (knudsen, speed, cells) => {
    const stream = { density: 1, temperature: 1, velocity: -speed };
    const result = await simulate({
      gas: { knudsen, collision: 'shakhov' },
      mesh: { x: unit(cells) },
      initial: stream,
      boundaries: { left: 'symmetry', right: { type: 'inflow', ...stream } },
      time: { end: 0.15 },
    });
    const shockSpeed = (2 / 3) * speed + Math.sqrt((4 / 9) * speed ** 2 + 5 / 3);
    expect(result.sample(0.3).pressure / (1 + speed * shockSpeed)).toBeCloseTo(1, 1);
  },
);
