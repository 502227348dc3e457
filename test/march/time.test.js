import fc from 'fast-check';
import { createSimulation, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { SOD, WAVE_1D, WAVE_2D, simulateEach, tube, unit, vary } from '../support/cases.js';
import { eulerDensity, freeMolecularDensity } from '../support/exact.js';
import { largestGap, orderOf, relativeL1 } from '../support/measures.js';
import { between, holds } from '../support/properties.js';

describe.each([1, 2, 3])('time order %i is measured', (order) => {
  const base = vary(WAVE_1D, { mesh: { x: unit(8) }, limiter: 'none' });
  const moving = { type: 'wall', temperature: '1 + 0.3*sin(20*t)' };

  test.each(
    Object.entries({
      'in a kinetic run': { model: 'kinetic' },
      'in a stiff kinetic run': { model: 'kinetic', gas: { epsilon: 1e-10 } },
      'in a fluid run': { model: 'navier-stokes' },
      'in a hybrid': { hybrid: { kineticWhere: 'x < 0.4', toKinetic: 1e9 } },
      'with a boundary that changes': { model: 'kinetic', boundaries: { x: moving } },
    }),
  )('%s', async (_, change) => {
    const [coarse, middle, fine] = await simulateEach(
      [1e-3, 5e-4, 2.5e-4].map((step) =>
        vary(vary(base, change), { time: { end: 0.1, step, order } }),
      ),
    );
    const gap = (one, other) => largestGap(one.fields.temperature, other.fields.temperature);
    expect(orderOf([gap(coarse, middle), gap(middle, fine)])).toBeCloseTo(order, 0.6);
  });
});

test.each([
  [0, 1],
  [1, 2],
  [2, 3],
  [4, 3],
])('degree %i has order %i by default', async (degree, order) => {
  const { summary } = await simulate(vary(WAVE_1D, { mesh: { degree }, time: { end: 0 } }));
  expect(summary.case.time.order).toBe(order);
});

describe('the ends of the Knudsen range', () => {
  const error = ({ x, fields }, exact) =>
    relativeL1(
      fields.density,
      x.map((centre) => exact((centre - 0.5) / 0.15)),
    );

  test('ε = 1e-8 takes the same steps as ε = 1e-2', async () => {
    const [stiff, mild] = await simulateEach(
      [1e-8, 1e-2].map((epsilon) => tube(SOD, { epsilon, model: 'kinetic' })),
    );
    expect(stiff.summary.steps).toBe(mild.summary.steps);
  });

  test.each([0, 1, 2])(
    'ε = 1e-8 approaches the exact Euler solution, degree %i',
    async (degree) => {
      const results = await simulateEach(
        [50, 200].map((cells) => tube(SOD, { epsilon: 1e-8, model: 'kinetic', cells, degree })),
      );
      const [coarse, fine] = results.map((result) => error(result, eulerDensity(...SOD)));
      expect(fine).toBeLessThan(coarse / 2);
      expect(fine).toBeLessThan(degree === 0 ? 0.03 : 0.01);
    },
  );

  test.each(['kinetic', 'hybrid'])('ε = 1e6 matches free-molecular flow, %s', async (model) => {
    expect(
      error(await simulate(tube(SOD, { epsilon: 1e6, model })), freeMolecularDensity(...SOD)),
    ).toBeLessThan(1e-3);
  });
});

test('the longest automatic step is stable without a limiter, at any degree and ε', () =>
  holds(
    60,
    {
      degree: fc.nat(4),
      epsilon: between(-6, 1).map((power) => 10 ** power),
      model: fc.constantFrom('kinetic', 'hybrid', 'navier-stokes', 'euler'),
      velocity: between(0, 2),
      isPlane: fc.constantFrom(false, false, false, true),
    },
    async ({ degree, epsilon, model, velocity, isPlane }) => {
      const noise = ({ x, y }) => 1 + 1e-6 * Math.sin(1e4 * x * x + 3e3 * y);
      const base = vary(isPlane ? WAVE_2D : WAVE_1D, {
        gas: { epsilon },
        mesh: { x: unit(4), degree },
        model,
        limiter: 'none',
      });
      const input = {
        ...base,
        velocity: undefined,
        initial: { density: noise, temperature: 1, velocity },
        time: { cfl: 1 },
      };
      const simulation = await createSimulation(
        isPlane ? vary(input, { mesh: { y: unit(2) } }) : input,
      );
      if (simulation.snapshot().summary.warnings.some((text) => text.includes('unstable'))) {
        expect([model, isPlane, epsilon > 0.3]).toEqual(['navier-stokes', true, true]);
        return;
      }
      for (let time = 1e-5; simulation.snapshot().summary.steps < 150; time *= 1.5)
        await simulation.advanceTo(time);
      expect(largestGap(simulation.snapshot().fields.density, 1)).toBeLessThan(2e-5);
    },
  ));

describe('a fixed step', () => {
  const warningsAtStart = async (change) => {
    const warnings = [];
    (
      await createSimulation(vary(WAVE_1D, change), { onWarning: (text) => warnings.push(text) })
    ).dispose();
    return warnings;
  };

  // The cutoff is 9, so the limit at degree 1 is 3.5/(6 × 16 × 9).
  test('beyond the stable one is warned of before the run', async () => {
    expect(await warningsAtStart({ time: { step: 0.004 } })).toEqual([]);
    expect(await warningsAtStart({ time: { step: 0.0041 } })).toEqual([
      expect.stringContaining('beyond the stable step of 0.004051'),
    ]);
  });

  test('beyond the viscous limit too', async () => {
    const change = {
      model: 'navier-stokes',
      velocity: undefined,
      gas: { epsilon: 1 },
      time: { step: 0.001 },
    };
    expect(await warningsAtStart(change)).toEqual([
      expect.stringContaining('beyond the stable step'),
    ]);
  });

  test('and where forward Euler has no collisions to damp it', async () => {
    const time = { step: 0.001, order: 1, end: 6 };
    expect(await warningsAtStart({ time })).toEqual([]);
    expect(await warningsAtStart({ time, gas: { epsilon: 10 } })).toContainEqual(
      expect.stringContaining('time.order 1 is unstable'),
    );
  });
});

describe('output', () => {
  const timesOf = async (output, end) =>
    (await simulate(vary(WAVE_1D, { output, time: { end } }))).outputs.map(
      ({ summary }) => summary.time,
    );

  test('lands exactly on its times', async () => {
    expect(await timesOf({ every: 0.1 }, 0.3)).toEqual([0, 0.1, 0.2, 0.3]);
    expect(await timesOf({ times: [0.0123, 0.2] }, 0.25)).toEqual([0.0123, 0.2]);
    expect(await timesOf(undefined, 0.01)).toEqual([]);
  });

  test('is the state that a run to that time has', async () => {
    const seen = [];
    await simulate(vary(WAVE_1D, { output: { times: [0.02] } }), {
      onOutput: (result) => seen.push(result.fields),
    });
    expect(seen).toEqual([(await simulate(vary(WAVE_1D, { time: { end: 0.02 } }))).fields]);
  });
});
