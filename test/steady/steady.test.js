import { CaseError, createSimulation, examples, restoreSimulation, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import {
  cavityMiss,
  couetteShear,
  flowRate,
  heatFlux,
  shockMiss,
  solve,
} from '../support/benchmarks.js';
import { WAVE_1D, simulateEach, unit, vary } from '../support/cases.js';
import { driftOf, largest, largestGap } from '../support/measures.js';
import { COUETTE, DSMC_CAVITY, FOURIER, POISEUILLE } from '../support/published.js';

const wall = (temperature, more) => ({ type: 'wall', temperature, ...more });
const SMALL = {
  gas: { knudsen: 0.2 },
  mesh: { x: unit(3), y: unit(3) },
  velocity: { rule: 'uniform', cutoff: 5, points: 10 },
  initial: { density: 1, temperature: 1 },
};
const BLOCK = [
  { name: 'block', x: [1 / 3, 2 / 3], y: [0, 1 / 3], boundary: wall(1.2, { accommodation: 0.7 }) },
];

const gapOf = (one, other) =>
  largest(
    Object.keys(one.fields)
      .filter((name) => name !== 'kinetic')
      .map((name) => largestGap(one.fields[name], other.fields[name])),
  );

test.each(
  Object.entries({
    'walls, Shakhov': {
      gas: { collision: 'shakhov' },
      boundaries: { x: wall('1 + 0.2*y'), y: wall(1, { velocity: '0.2*y' }) },
    },
    'periodic sides, a solid and a force, ES-BGK': {
      gas: { collision: 'es-bgk' },
      mesh: { solids: BLOCK },
      force: [0.1, -0.05],
      boundaries: { x: 'periodic', y: wall(1) },
    },
    'an inlet, a solid, a mirror and an outlet': {
      mesh: { solids: BLOCK, degree: [2, 0] },
      boundaries: {
        left: { type: 'inflow', density: 1, temperature: 1, velocity: 0.3 },
        right: { type: 'pressure', pressure: 0.9, temperature: 1 },
        y: 'symmetry',
      },
    },
    'an outflow in 1D': {
      mesh: { y: undefined, degree: 3 },
      velocity: { cutoff: 9, points: 20 },
      initial: { velocity: 3 },
      force: 0.5,
      boundaries: {
        left: { type: 'inflow', density: 1, temperature: 1, velocity: 3 },
        right: 'outflow',
      },
    },
    'gravity across a half-range grid': {
      mesh: { y: undefined, degree: 4 },
      velocity: { rule: 'half-range', points: 16 },
      force: -0.3,
      boundaries: { left: wall(1.2), right: wall(1) },
    },
    'two chambers, each with its own mass': {
      mesh: { y: undefined, x: unit(7), solids: [{ x: [3 / 7, 4 / 7], boundary: wall(1.3) }] },
      initial: { density: '1 + x' },
      boundaries: { x: wall(1) },
    },
    'nothing but mirrors and periodic sides': {
      initial: { density: '1 + 0.2*y', velocity: ['0.3*y', 0.1] },
      boundaries: { x: 'periodic', y: 'symmetry' },
    },
  }),
)('sweeps agree with a long kinetic run: %s', async (_, change) => {
  const base = { ...vary(SMALL, change), model: 'kinetic', limiter: 'none' };
  const [swept, marched] = await simulateEach([
    { ...base, steady: true },
    { ...base, time: { end: 50 } },
  ]);
  expect(swept.summary.converged).toBe(true);
  expect(gapOf(swept, marched)).toBeLessThan(1e-6);
  const loads = ({ loads: faces }) =>
    faces.flatMap(({ massFlux, heatFlux, pressure, shear }) => [
      massFlux,
      heatFlux,
      pressure,
      shear,
    ]);
  expect(largestGap(loads(swept), loads(marched))).toBeLessThan(1e-6);
});

describe('against the literature', () => {
  test.each(COUETTE)('Couette shear at δ = %f', async (delta, shear) => {
    expect(Math.abs((await couetteShear(delta)) / shear - 1)).toBeLessThan(0.002);
  });

  test.each(FOURIER)('heat flux at δ = %f', async (delta, flux) => {
    expect(Math.abs((await heatFlux(delta)) / flux - 1)).toBeLessThan(0.001);
  });

  test.each(POISEUILLE)('Poiseuille flow rates at δ = %f', async (delta, bgk, shakhov) => {
    expect(Math.abs((await flowRate(delta, 'bgk')) / bgk - 1)).toBeLessThan(0.002);
    expect(Math.abs((await flowRate(delta, 'shakhov')) / shakhov - 1)).toBeLessThan(0.002);
  });

  test('a coarse cavity against DSMC', async () => {
    const result = await solve(vary(examples.cavity, { mesh: { x: unit(12), y: unit(12) } }));
    expect(cavityMiss(result, DSMC_CAVITY)).toBeLessThan(0.02);
    expect(driftOf(result).mass).toBeLessThan(1e-8);
  });

  test("a coarse shock against Alsmeyer's", async () => {
    expect(
      shockMiss(
        await solve(
          vary(examples['shock-structure'], {
            mesh: { x: { from: -25, to: 25, cells: 50 } },
            time: { end: 8 },
          }),
        ),
      ),
    ).toBeLessThan(0.04);
  });

  test('a micro-channel meets its pressures, and what goes in comes out', async () => {
    const { left, right } = (await solve(examples['micro-channel'])).summary.boundaries;
    expect(largestGap([left.pressure / 1e5, right.pressure / 5e4], 1)).toBeLessThan(0.005);
    expect(right.massFlux / left.massFlux).toBeCloseTo(-1, 6);
  });

  test("two walls' heat fluxes balance", async () => {
    const { left, right } = (
      await solve(vary(examples['heat-transfer'], { boundaries: { right: wall(3) } }))
    ).summary.boundaries;
    expect(right.heatFlux / left.heatFlux).toBeCloseTo(-1, 7);
  });
});

test.each([0.1, 0.01, 0.001])(
  "strong evaporation converges from the paper's start at ε = %f",
  async (epsilon) => {
    const { summary } = await simulate(
      vary(examples['evaporation-strong'], { gas: { epsilon }, steady: true }),
    );
    expect(summary.converged).toBe(true);
    expect(summary.iterations).toBeLessThan(80);
    expect(summary.boundaries.left.massFlux / summary.boundaries.right.massFlux).toBeCloseTo(-1, 6);
  },
);

describe('the residual is no smaller than the error', () => {
  test.each([
    ['kinetic', 1000, 'sweeps'],
    ['kinetic', 1, 'sweeps'],
    ['navier-stokes', 40, 'marching'],
    ['hybrid', 40, 'marching'],
  ])('%s, δ = %f, by %s', async (model, rarefaction, method) => {
    const base = vary(examples['heat-transfer'], {
      model,
      gas: { rarefaction },
      mesh: { x: unit(10), degree: 1 },
      boundaries: { right: wall(1.3) },
    });
    const [rough, exact] = await simulateEach(
      [1e-4, 1e-10].map((tolerance) => ({ ...base, steady: { tolerance, method } })),
    );
    expect([rough.summary.converged, exact.summary.converged]).toEqual([true, true]);
    expect(largestGap(rough.fields.temperature, exact.fields.temperature)).toBeLessThan(1e-4);
    expect(rough.summary.time > 0).toBe(model !== 'kinetic');
    expect(rough.residuals.at(-1)).toEqual({
      iteration: rough.summary.iterations,
      residual: rough.summary.residual,
    });
  });
});

test('Euler marches to a steady state too', async () => {
  const state = { density: 2, temperature: 1, velocity: 3 };
  const { fields, summary } = await simulate({
    ...WAVE_1D,
    velocity: undefined,
    model: 'euler',
    steady: true,
    boundaries: { left: { type: 'inflow', ...state }, right: { type: 'inflow', ...state } },
  });
  expect(summary.converged).toBe(true);
  expect(largestGap(fields.density, 2)).toBeLessThan(1e-8);
});

test('an automatic grid grows with a steady flow', async () => {
  const base = vary(examples.poiseuille, {
    gas: { rarefaction: 10 },
    mesh: { x: unit(8), degree: 1 },
    force: [0, 1],
  });
  const [automatic, wide] = await simulateEach([
    base,
    { ...base, velocity: { cutoff: 12, points: [40, 36] } },
  ]);
  expect(automatic.summary.velocityGrid.cutoff[1]).toBeGreaterThan(7);
  expect(largestGap(automatic.fields.uy, wide.fields.uy)).toBeLessThan(2e-3);
});

test.each([
  [
    { boundaries: { x: wall('1 + t') } },
    'steady: expected nothing to change with time, got a boundary',
  ],
  [{ force: 1 }, 'steady: expected a wall or an opening'],
])('%j has no steady state', async (change, message) => {
  const run = simulate(vary(WAVE_1D, { ...change, steady: true }));
  await expect(run).rejects.toThrow(CaseError);
  await expect(run).rejects.toThrow(message);
});

test('a swept case is steered by sweeps, not by time', async () => {
  const simulation = await createSimulation(examples.couette);
  await expect(simulation.advanceTo(1)).rejects.toThrow('has no time');
  await simulation.advanceBy(2);
  expect([simulation.isFinished, simulation.snapshot().summary.iterations]).toEqual([false, 2]);
  await simulation.finish();
  expect(simulation.snapshot().fields).toEqual((await simulate(examples.couette)).fields);
});

test('a steady hybrid marches if it is steered by time', async () => {
  const input = { ...examples['heat-transfer'], model: 'hybrid' };
  const ends = [];
  for (const steady of [true, { method: 'marching' }]) {
    const simulation = await createSimulation({ ...input, steady });
    await simulation.advanceTo(0.01);
    const { fields, summary } = simulation.snapshot();
    ends.push({ fields, time: summary.time, warnings: summary.warnings });
    simulation.dispose();
  }
  expect(ends[0].time).toBe(0.01);
  expect(ends[0]).toEqual(ends[1]);
});

describe('a column of gas under gravity', () => {
  const COLUMN = {
    gas: { knudsen: 0.3 },
    mesh: { x: unit(6) },
    force: -0.1,
    initial: { density: 1, temperature: 1 },
    steady: true,
  };

  test('may stand between two pressures', async () => {
    const end = (pressure) => ({ type: 'pressure', pressure, temperature: 1 });
    const { fields } = await simulate({
      ...COLUMN,
      boundaries: { left: end(1), right: end(Math.exp(-0.1)) },
    });
    expect(largestGap(fields.ux, 0)).toBeLessThan(1e-3);
  });

  test('is marched by a hybrid between mirrors, where sweeps cannot find its energy', async () => {
    const { summary } = await simulate({
      ...COLUMN,
      model: 'hybrid',
      boundaries: { x: 'symmetry' },
      steady: { tolerance: 1e-3 },
    });
    expect([summary.converged, summary.case.steady.method]).toEqual([true, 'marching']);
  });
});

test('a run that ends on the rounding of dense gas says so', async () => {
  const { summary } = await simulate(
    vary(examples['heat-transfer'], { gas: { rarefaction: 3e4 } }),
  );
  expect(summary.converged).toBe(true);
  expect(summary.warnings.join()).toContain('rounding keeps the residual');
});

test('a checkpoint goes on by its own method, named or not', async () => {
  const simulation = await createSimulation(examples.couette);
  const bytes = simulation.save();
  simulation.dispose();
  const by = (method) =>
    restoreSimulation(bytes, { case: { ...examples.couette, steady: { method } } });
  (await by('sweeps')).dispose();
  await expect(by('marching')).rejects.toThrow('steady.method: expected sweeps');
});
