import fc from 'fast-check';
import { createSimulation, examples, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { WAVE_1D, WAVE_2D, simulateEach, unit, vary, withModel } from '../support/cases.js';
import { hybridError } from '../support/hybrid-flows.js';
import { driftOf, largest, largestGap, relativeL1, sum } from '../support/measures.js';
import { between, holds } from '../support/properties.js';

const degree = fc.integer({ min: 0, max: 2 });
const cells = fc
  .integer({ min: 3, max: 6 })
  .chain((count) => between(0.5, 2).map((stretch) => unit(count, { stretch })));
const MESH = fc.oneof(
  fc.record({ x: cells, y: cells, degree: fc.tuple(degree, degree) }),
  fc.record({ x: cells, degree: fc.integer({ min: 0, max: 4 }) }),
);

/** Marks about half of the cells, and others every 0.004 in time. */
const PATTERN = fc.nat(1000).map(
  (seed) =>
    ({ x, y, t }) =>
      Math.sin(seed + 917 * x + 3571 * y + 7 * Math.floor(t / 0.004)) > 0,
);

/** Only the pattern decides. */
const byPattern = (kineticWhere) => ({ kineticWhere, toKinetic: 1e9, toFluid: 1e9 });

/** Runs a case, and counts the cells that it sees switch each way. */
async function watchSwitches(input) {
  const simulation = await createSimulation(input);
  const switches = { toKinetic: 0, toFluid: 0 };
  let result = simulation.snapshot();
  for (let look = 1; look <= 10; look++) {
    const before = result.fields.kinetic;
    await simulation.advanceTo((input.time.end * look) / 10);
    result = simulation.snapshot();
    switches.toKinetic += sum(result.fields.kinetic.map((now, cell) => now > before[cell]));
    switches.toFluid += sum(result.fields.kinetic.map((now, cell) => now < before[cell]));
  }
  simulation.dispose();
  expect(switches.toKinetic).toBeGreaterThan(0);
  expect(switches.toFluid).toBeGreaterThan(0);
  return result;
}

describe('conservation while cells switch both ways', () => {
  const coarse = { rule: 'uniform', cutoff: 6, points: 12 };

  test('periodic, with any pattern of cells', () =>
    holds(20, { mesh: MESH, pattern: PATTERN }, async ({ mesh, pattern }) => {
      const base = mesh.y ? WAVE_2D : WAVE_1D;
      const result = await watchSwitches(
        vary(base, { mesh, gas: { epsilon: 0.005 }, velocity: coarse, hybrid: byPattern(pattern) }),
      );
      expect(largest(Object.values(driftOf(result)))).toBeLessThan(1e-12);
    }));

  test.each(['local', 'filbet-xiong'])('periodic, led by the %s indicator', (indicator) =>
    holds(
      4,
      { height: between(0.5, 1), drift: between(-1, 1), degree: fc.nat(1) },
      async ({ height, drift, degree }) => {
        const result = await watchSwitches(
          vary(WAVE_2D, {
            gas: { epsilon: 0.005 },
            mesh: { x: unit(12), y: unit(12), degree },
            velocity: { points: 16, cutoff: 7 },
            initial: {
              density: `1 + ${height}*exp(-50*((x - 0.5)^2 + (y - 0.5)^2))`,
              velocity: [drift, 0.5],
              temperature: 1,
            },
            hybrid: { indicator, toKinetic: 3e-4 },
            time: { end: 0.3 },
          }),
        );
        expect(largest(Object.values(driftOf(result)))).toBeLessThan(1e-12);
      },
    ),
  );

  test('mass between walls', () =>
    holds(
      20,
      { mesh: MESH, pattern: PATTERN, speed: between(-0.3, 0.3) },
      async ({ mesh, pattern, speed }) => {
        const x = { type: 'wall', temperature: '1.2 - 0.3*x', velocity: [0, speed] };
        const y = { type: 'wall', temperature: '1 + 0.2*cos(2*pi*x)', velocity: speed };
        const result = await watchSwitches({
          ...vary(mesh.y ? WAVE_2D : WAVE_1D, { mesh, gas: { epsilon: 0.005 }, velocity: coarse }),
          initial: { density: '1 + 0.2*x', temperature: 1 },
          boundaries: mesh.y ? { x, y } : { x },
          hybrid: byPattern(pattern),
        });
        expect(driftOf(result).mass).toBeLessThan(1e-12);
        expect(driftOf(result).energy).toBeGreaterThan(1e-6);
      },
    ));
});

test('uniform flow stays uniform across any pattern of kinetic and fluid cells', () =>
  holds(
    20,
    {
      mesh: MESH,
      pattern: PATTERN,
      ux: between(-1, 1),
      uy: between(-1, 1),
      temperature: between(0.7, 1.1),
      side: fc.constantFrom('periodic', 'outflow'),
    },
    async ({ mesh, pattern, ux, uy, temperature, side }) => {
      const { fields, summary } = await simulate({
        gas: { epsilon: 0.005 },
        mesh,
        velocity: { rule: 'uniform', cutoff: 10, points: 36 },
        initial: { density: 1.3, temperature, velocity: [ux, uy] },
        boundaries: mesh.y ? { x: side, y: side } : { x: side },
        hybrid: byPattern(pattern),
        time: { end: 0.02 },
      });
      expect(summary.kineticShare * (1 - summary.kineticShare)).toBeGreaterThan(0);
      for (const [name, value] of Object.entries({
        density: 1.3,
        ux,
        uy,
        temperature,
        qx: 0,
        pxy: 0,
      })) {
        expect(largestGap(fields[name], value), name).toBeLessThan(1e-12);
      }
    },
  ));

describe('the ends of the range', () => {
  const base = vary(WAVE_2D, { time: { step: 5e-4 } });

  test.each([
    ['kinetic', { kineticWhere: true }],
    ['kinetic', { toKinetic: 0 }],
    ['navier-stokes', { toKinetic: 1e9 }],
  ])('a hybrid equals the %s model with %j', async (model, hybrid) => {
    const [mixed, pure] = await simulateEach([vary(base, { hybrid }), withModel(base, model)]);
    expect(mixed.fields).toEqual(pure.fields);
  });
});

describe('which cells are kinetic', () => {
  const still = {
    ...WAVE_1D,
    mesh: { x: unit(50) },
    initial: { density: 1, temperature: 1 },
    time: { end: 0 },
  };
  const walls = vary(still, {
    gas: { epsilon: undefined, knudsen: 0.0091 },
    boundaries: { x: { type: 'wall', temperature: 1 } },
  });
  const pattern = async (input) => (await simulate(input)).fields.kinetic.join('');

  test('ten mean free paths at a wall', async () => {
    expect(await pattern(walls)).toMatch(/^1{5}0{40}1{5}$/);
  });

  test('kineticWhere takes the place of that layer', async () => {
    expect(await pattern(vary(walls, { hybrid: { kineticWhere: '0.5 < x < 0.52' } }))).toMatch(
      /^0{25}10{24}$/,
    );
  });

  test('cells that would cut the step by more than half', async () => {
    const mesh = {
      x: [
        { from: 0, to: 0.02, cells: 10 },
        { from: 0.02, to: 1, cells: 10 },
      ],
    };
    expect(await pattern(vary(still, { mesh }))).toMatch(/^1{10}0{10}$/);
  });

  // With u = sin 2πx in uniform gas, λ = s² (4π² cos² 2πx + 4π² √2 |sin 2πx|).
  test.each([
    ['filbet-xiong', 1e-3],
    ['local', (1e-3 * Math.sqrt(Math.PI)) / 2 / 0.25],
  ])('those where the %s indicator is above its threshold', async (indicator, scale) => {
    const initial = { density: 0.25, velocity: 'sin(2*pi*x)' };
    const hybrid = { indicator, toKinetic: 50 * scale ** 2 };
    const { x, fields } = await simulate(
      vary(still, { gas: { epsilon: 1e-3 }, mesh: { x: unit(40), degree: 2 }, initial, hybrid }),
    );
    const size = (phase) =>
      4 * Math.PI ** 2 * (Math.cos(phase) ** 2 + Math.SQRT2 * Math.abs(Math.sin(phase)));
    expect(fields.kinetic).toEqual(x.map((centre) => size(2 * Math.PI * centre) > 50));
  });
});

test('on a small Riemann problem the hybrid is far closer to kinetic than Navier-Stokes is', async () => {
  const axis = { from: -0.5, to: 0.5, cells: 24 };
  const base = vary(examples['riemann-2d'], {
    gas: { epsilon: 0.004 },
    mesh: { x: axis, y: axis },
    velocity: { cutoff: 6, points: 36 },
    time: { end: 0.2, step: 0.002 },
  });
  const [hybrid, kinetic, fluid] = await simulateEach([
    base,
    withModel(base, 'kinetic'),
    withModel(base, 'navier-stokes'),
  ]);
  const error = ({ fields }) => relativeL1(fields.temperature, kinetic.fields.temperature);
  expect(hybrid.summary.kineticShare).toBeLessThan(0.5);
  expect(error(hybrid)).toBeLessThan(error(fluid) / 4);
});

describe('the relative indicator', () => {
  const pulse = (amplitude, changes) => ({
    gas: { knudsen: 0.001 },
    mesh: { x: unit(60) },
    initial: { density: `1 + ${amplitude}*exp(-((x - 0.5)/0.03)^2)`, temperature: 1 },
    boundaries: { x: 'periodic' },
    time: { end: 0.1 },
    ...changes,
  });

  test.each([1e-2, 2e-3, 5e-4])(
    'keeps a tolerance of %f at any amplitude, with fluid cells to spare',
    async (tolerance) => {
      for (const amplitude of [1e-6, 1e-3, 1]) {
        const input = pulse(amplitude, { hybrid: { tolerance } });
        const [hybrid, kinetic] = await simulateEach([input, withModel(input, 'kinetic')]);
        expect(hybridError(hybrid, kinetic)).toBeLessThan(tolerance);
        expect(hybrid.summary.kineticShare).toBeLessThan(0.5);
      }
    },
  );

  test('picks the same cells in any units', async () => {
    const scaled = await simulate(pulse(1e-3));
    const [length, density, temperature, mass] = [2e-4, 0.03, 400, 5e-26];
    const speed = Math.sqrt((1.380649e-23 * temperature) / mass);
    const viscosity = 0.001 * Math.sqrt(2 / Math.PI) * density * speed * length;
    const real = await simulate(
      pulse(1e-3, {
        gas: { species: { mass, viscosity, referenceTemperature: temperature }, collision: 'bgk' },
        mesh: { x: { from: 0, to: length, cells: 60 } },
        initial: {
          density: `${density}*(1 + 1e-3*exp(-((x/${length} - 0.5)/0.03)^2))`,
          temperature,
        },
        time: { end: (0.1 * length) / speed },
      }),
    );
    expect(real.summary.kineticShare).toBeCloseTo(scaled.summary.kineticShare, 3);
    expect(real.fields.kinetic).toEqual(scaled.fields.kinetic);
  });

  test.each([
    [{}, 'relative'],
    [{ toFluid: 1e-4 }, 'local'],
    [{ tolerance: 0.01 }, 'relative'],
  ])('with %j the indicator is %s', async (hybrid, indicator) => {
    expect(
      (await simulate(pulse(1, { hybrid, time: { end: 0 } }))).summary.case.hybrid.indicator,
    ).toBe(indicator);
  });

  test.each([
    [{ tolerance: 0.01, toKinetic: 0.1 }, /hybrid.tolerance: expected nothing, because the local/],
    [{ indicator: 'relative', toFluid: 0.1 }, /hybrid.toFluid: expected nothing/],
  ])('%j is refused', (hybrid, message) =>
    expect(simulate(pulse(1, { hybrid }))).rejects.toThrow(message),
  );
});

// For a weak wave of density along any direction, Burnett's stress over p has the eigenvalue (4/3) τ² k² δρ.
test.each([
  [1, 0],
  [1, 1],
])('realizability has the eigenvalues of a density wave along (%i, %i)', async (along, up) => {
  const [tau, amplitude] = [(1e-3 * Math.sqrt(Math.PI)) / 2, 1e-5];
  const peak = (4 / 3) * tau ** 2 * 4 * Math.PI ** 2 * (along + up) * amplitude;
  const { x, y, fields } = await simulate({
    gas: { epsilon: 1e-3 },
    mesh: { x: unit(24), y: unit(24) },
    velocity: { cutoff: 6, points: 12 },
    initial: { density: `1 + ${amplitude}*sin(2*pi*(${along}*x + ${up}*y))`, temperature: 1 },
    boundaries: { x: 'periodic', y: 'periodic' },
    hybrid: { indicator: 'realizability', toKinetic: 0.55 * peak },
    time: { end: 0 },
  });
  const heightAt = (cell) =>
    Math.abs(Math.sin(2 * Math.PI * (along * x[cell % 24] + up * y[Math.floor(cell / 24)])));
  expect(fields.kinetic).toEqual(fields.kinetic.map((_, cell) => heightAt(cell) > 0.55));
});
