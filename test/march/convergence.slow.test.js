import { describe, expect, test } from 'vitest';
import { WAVE_1D, WAVE_2D, simulateEach, unit, vary } from '../support/cases.js';
import { largestGap, orderOf, relativeL1 } from '../support/measures.js';

/** Points that avoid the places where DG happens to be more accurate than its order. */
const POINTS = Array.from({ length: 500 }, (_, index) => [
  (index * 0.754877666) % 1,
  (index * 0.569840291) % 1,
]);
const densities = (result) => POINTS.map(([x, y]) => result.sample(x, y).density);

describe('free streaming converges to the exact solution at order degree + 1', () => {
  const [step, steps] = [1e-4, 300];
  const velocity = { rule: 'uniform', cutoff: 7.5, points: 20 };

  /** The damping of sin(k·x) by forward Euler steps: the mean over v of Re (1 − i k·v Δt)^steps. */
  function damping(wavenumber) {
    let sum = 0;
    for (let v = -10; v < 10; v += 0.1) {
      const phase = wavenumber * v * step;
      sum +=
        Math.exp(-0.5 * v * v) *
        (1 + phase * phase) ** (steps / 2) *
        Math.cos(steps * Math.atan(phase));
    }
    return (0.1 * sum) / Math.sqrt(2 * Math.PI);
  }

  async function order(meshOf, counts, phase, wavenumber) {
    const results = await simulateEach(
      counts.map(meshOf).map((mesh) => ({
        gas: { epsilon: 1e12 },
        mesh,
        velocity,
        initial: { density: ({ x, y }) => 1 + 0.2 * Math.sin(phase(x, y)), temperature: 1 },
        boundaries: mesh.y ? { x: 'periodic', y: 'periodic' } : { x: 'periodic' },
        model: 'kinetic',
        time: { end: steps * step, step, order: 1 },
      })),
    );
    const exact = POINTS.map(([x, y]) => 1 + 0.2 * damping(wavenumber) * Math.sin(phase(x, y)));
    return orderOf(results.map((result) => relativeL1(densities(result), exact)));
  }

  test.each([0, 1, 2, 3, 4])('1D, stretched, degree %i', async (degree) => {
    const meshOf = (cells) => ({ x: unit(cells, { stretch: 2 }), degree });
    const measured = await order(meshOf, [17, 34], (x) => 2 * Math.PI * x, 2 * Math.PI);
    expect(Math.abs(measured - (degree + 1))).toBeLessThan(0.25);
  });

  test.each([
    [1, 1],
    [2, 2],
    [3, 3],
    [1, 3],
    [4, 2],
    [0, 2],
  ])('2D, degrees %i and %i', async (...degree) => {
    const meshOf = (cells) => ({ x: unit(cells), y: unit(cells), degree });
    const measured = await order(
      meshOf,
      [5, 10],
      (x, y) => 2 * Math.PI * (x + y),
      2 * Math.PI * Math.SQRT2,
    );
    expect(Math.abs(measured - (Math.min(...degree) + 1))).toBeLessThan(0.3);
  });
});

describe.each(['kinetic', 'navier-stokes', 'euler'])('a nonlinear wave, %s', (model) => {
  test.each([0, 1, 2, 3, 4])('has order degree + 1 at degree %i', async (degree) => {
    const base = vary(WAVE_1D, {
      model,
      gas: { epsilon: 2e-4 },
      time: { end: 0.01, step: 2e-5, order: 1 },
    });
    const meshes = [
      { x: unit(48), degree },
      { x: unit(96), degree },
      { x: unit(288), degree: 4 },
    ];
    const [coarse, fine, finest] = await simulateEach(meshes.map((mesh) => vary(base, { mesh })));
    const measured = orderOf(
      [coarse, fine].map((result) => relativeL1(densities(result), densities(finest))),
    );
    expect(Math.abs(measured - (degree + 1))).toBeLessThan(0.3);
  });
});

describe('as ε falls', () => {
  async function gaps(base, model, epsilons) {
    const found = [];
    for (const epsilon of epsilons) {
      const [fluid, kinetic] = await simulateEach(
        [model, 'kinetic'].map((model) => vary(base, { model, gas: { epsilon } })),
      );
      found.push(largestGap(fluid.fields.temperature, kinetic.fields.temperature));
    }
    return found;
  }
  const line = vary(WAVE_1D, { mesh: { degree: 3 }, time: { end: 0.1, step: 1e-5, order: 1 } });

  test.each([1, 0.5])(
    'Navier-Stokes and kinetic runs differ by O(ε²), ω = %f',
    async (viscosityExponent) => {
      const base = vary(line, { gas: { viscosityExponent } });
      expect(orderOf(await gaps(base, 'navier-stokes', [4e-3, 2e-3]))).toBeCloseTo(2, 0.6);
    },
  );

  test('and so they do in 2D', async () => {
    const base = vary(WAVE_2D, {
      mesh: { x: unit(5), y: unit(5), degree: 4 },
      velocity: { points: 18, cutoff: 7 },
      time: { end: 0.04, step: 8e-5, order: 1 },
    });
    expect(orderOf(await gaps(base, 'navier-stokes', [6e-3, 3e-3]))).toBeCloseTo(2, 0.3);
  });

  test('Euler and kinetic runs differ by O(ε)', async () => {
    expect(orderOf(await gaps(line, 'euler', [4e-3, 2e-3]))).toBeCloseTo(1, 0.6);
  });
});
