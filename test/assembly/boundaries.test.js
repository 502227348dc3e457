import { examples, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { WAVE_1D, simulateEach, unit, vary } from '../support/cases.js';
import { largestGap } from '../support/measures.js';

const wall = (temperature, uy = 0) => ({ type: 'wall', temperature, velocity: [0, uy] });
const REST = { density: 1, temperature: 1 };

describe.each(['kinetic', 'navier-stokes'])('%s', (model) => {
  test.each([0, 1, 2, 3, 4])(
    'a pulse leaves through outflow sides and the gas settles, degree %i',
    async (degree) => {
      const { fields } = await simulate({
        ...vary(WAVE_1D, {
          model,
          gas: { epsilon: 0.002 },
          mesh: { x: unit(10), degree },
          velocity: { cutoff: 6, points: 16 },
        }),
        initial: { density: '1 + 0.1*exp(-50*(x - 0.5)^2)', temperature: 1, velocity: 0.5 },
        boundaries: { x: 'outflow' },
        time: { end: 6 },
      });
      expect(largestGap(fields.density, fields.density[0])).toBeLessThan(1e-4);
      expect(largestGap(fields.pressure, 1)).toBeLessThan(0.01);
    },
  );

  test.each([wall(1.2), { type: 'phase-change', temperature: 1.2, pressure: 2.4 }])(
    'gas in equilibrium with a $type stays so',
    async (x) => {
      const initial = { density: 2, temperature: 1.2 };
      const { fields, summary } = await simulate({ ...WAVE_1D, model, initial, boundaries: { x } });
      expect(largestGap(fields.temperature, 1.2) + largestGap(fields.ux, 0)).toBeLessThan(1e-13);
      expect(summary.boundaries.left.pressure).toBeCloseTo(2.4, 12);
    },
  );

  test('the reported fluxes are those that change the totals', async () => {
    const step = 1e-4;
    const base = {
      ...vary(WAVE_1D, { model }),
      boundaries: {
        left: wall('1.3 + t'),
        right: { type: 'phase-change', temperature: 1, pressure: 1.5 },
      },
    };
    const [before, after] = (
      await simulateEach(
        [0.02, 0.02 + step].map((end) => ({ ...base, time: { end, step, order: 1 } })),
      )
    ).map(({ summary }) => summary);
    const rate = (total) => (total(after.totals.final) - total(before.totals.final)) / step;
    const { left, right } = before.boundaries;
    expect(left.massFlux).toBeCloseTo(0, 14);
    expect(rate(({ mass }) => mass)).toBeCloseTo(-right.massFlux, 10);
    expect(rate(({ energy }) => energy)).toBeCloseTo(-left.heatFlux - right.energyFlux, 10);
  });
});

describe('without collisions', () => {
  const base = {
    gas: { epsilon: 1e9 },
    mesh: { x: unit(1), degree: 0 },
    velocity: { rule: 'uniform', cutoff: 6, points: 100 },
    initial: REST,
    model: 'kinetic',
    time: { end: 300 },
  };

  test('sliding walls feel the shear ΔU/√(2π)', async () => {
    const { summary } = await simulate({
      ...base,
      boundaries: { left: wall(1, -0.05), right: wall(1, 0.05) },
    });
    expect(summary.boundaries.left.shear / (0.1 / Math.sqrt(2 * Math.PI))).toBeCloseTo(1, 2.5);
    expect(summary.boundaries.right.shear).toBeCloseTo(-summary.boundaries.left.shear, 8);
  });

  test('plates exchange the heat ΔT √(2/π)', async () => {
    const { summary } = await simulate({
      ...base,
      boundaries: { left: wall(0.9995), right: wall(1.0005) },
    });
    expect(summary.boundaries.left.heatFlux / (0.001 * Math.sqrt(2 / Math.PI))).toBeCloseTo(1, 2.5);
  });
});

test('Couette flow slips by 1.016 μ√2/p at each wall, nearly as much without kinetic cells', async () => {
  const base = {
    gas: { rarefaction: 20 },
    mesh: { x: unit(8, { stretch: 4 }), degree: 2 },
    velocity: { rule: 'uniform', cutoff: [5, 6], points: [40, 12] },
    initial: { ...REST, velocity: [0, '0.01*(x - 0.5)'] },
    boundaries: { left: wall(1, -0.005), right: wall(1, 0.005) },
    time: { end: 4 },
  };
  const [kinetic, fluid] = await simulateEach(
    ['kinetic', 'navier-stokes'].map((model) => ({ ...base, model })),
  );
  const expected = 0.01 / (Math.SQRT2 * (20 + 2 * 1.01619));
  expect(kinetic.summary.boundaries.left.shear / expected).toBeCloseTo(1, 2);
  expect(Math.abs(fluid.summary.boundaries.left.shear / expected - 1)).toBeLessThan(0.02);
});

test('x and y are treated alike', async () => {
  const caseAlong = (x, y) => ({
    gas: { epsilon: 0.01 },
    mesh: { [x]: unit(5, { stretch: 2 }), [y]: unit(4), degree: x === 'x' ? [2, 1] : [1, 2] },
    velocity: { rule: 'uniform', cutoff: 6, points: x === 'x' ? [16, 12] : [12, 16] },
    initial: { density: `1 + 0.1*${x}*${y}`, temperature: 1 },
    boundaries: {
      [x]: { type: 'wall', temperature: `1 + 0.2*${y}`, velocity: x === 'x' ? [0, 0.1] : [0.1, 0] },
      [y]: { type: 'phase-change', temperature: 1, pressure: `1 + 0.3*${y}` },
    },
    hybrid: { kineticWhere: `${x} < 0.3 or ${y} > 0.7`, toKinetic: 1 },
    time: { end: 0.05 },
  });
  const [one, other] = await simulateEach([caseAlong('x', 'y'), caseAlong('y', 'x')]);
  for (const [x, y] of [
    [0.05, 0.1],
    [0.62, 0.4],
    [0.97, 0.9],
  ]) {
    const { density, ux, uy, qx, pxx, pxy } = one.sample(x, y);
    const mirror = other.sample(y, x);
    expect(
      largestGap(
        [density, ux, uy, qx, pxx, pxy],
        [mirror.density, mirror.uy, mirror.ux, mirror.qy, mirror.pyy, mirror.pxy],
      ),
    ).toBeLessThan(1e-12);
  }
  expect(one.summary.boundaries.left.shear).toBeCloseTo(other.summary.boundaries.bottom.shear, 12);
});

test("weak evaporation has Sone's speed and an inverted temperature gradient", async () => {
  const result = await simulate(
    vary(examples['evaporation-weak'], { gas: { epsilon: 0.02 }, time: { end: 5 } }),
  );
  expect(result.sample(0.5).ux / ((Math.SQRT2 * 0.02) / (-2.13204 * 2.02))).toBeCloseTo(1, 1.4);
  expect(result.sample(0.8).temperature).toBeLessThan(result.sample(0.2).temperature);
});

test.each([
  ['kinetic', 1e6, (t) => 1 - t / Math.sqrt(2 * Math.PI)],
  // The gas leaves a centred rarefaction at the speed of sound, with (3/4)⁴ ρ c.
  ['euler', 1e-6, (t) => 1 - t * 0.75 ** 4 * Math.sqrt(5 / 3)],
  ['hybrid', 1e-6, (t) => 1 - t * 0.75 ** 4 * Math.sqrt(5 / 3)],
])('gas escapes into a vacuum at the exact rate, %s', async (model, knudsen, left) => {
  const { summary } = await simulate({
    gas: { knudsen },
    model,
    mesh: { x: unit(100) },
    initial: REST,
    boundaries: { left: 'symmetry', right: 'vacuum' },
    time: { end: 0.3 },
  });
  expect((1 - summary.totals.final.mass) / (1 - left(0.3))).toBeCloseTo(1, 1.7);
});
