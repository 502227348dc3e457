// Convergence on triangles and on curved meshes.
import { simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { SOD } from '../support/cases.js';
import { eulerDensity } from '../support/exact.js';
import { largest, orderOf, relativeL1, sum } from '../support/measures.js';
import { AT_REST, WALL, circle, rectangle, rootMeanSquare } from '../support/shapes.js';

const SQUARE = rectangle([0, 1], [0, 1]);

test.each([0, 1, 2, 3])(
  'a wave on triangles of degree %i converges at that plus one, under the default limiter',
  async (degree) => {
    const errors = [];
    for (const split of degree === 0 ? [1, 2] : [0, 1]) {
      const result = await simulate({
        gas: { epsilon: 1 },
        model: 'euler',
        mesh: { outline: SQUARE, size: degree === 3 ? 0.2 : 0.12, split, degree },
        initial: { density: '1 + 0.2*sin(2*pi*(x + y))', pressure: 1, velocity: [1, 0.5] },
        boundaries: { x: 'periodic', y: 'periodic' },
        time: { end: 0.04 },
      });
      errors.push(
        rootMeanSquare(
          result,
          (x, y) => result.sample(x, y).density - 1 - 0.2 * Math.sin(2 * Math.PI * (x + y - 0.06)),
        ),
      );
    }
    expect(orderOf(errors)).toBeGreaterThan(degree + 0.6);
  },
);

test.each([1, 2, 3])(
  'a vortex between curved walls stays as it is, to order %i plus one',
  async (degree) => {
    const errors = [];
    for (const split of [0, 1]) {
      const result = await simulate({
        gas: { epsilon: 1 },
        model: 'euler',
        limiter: 'none',
        mesh: { outline: circle(0, 0, 2), holes: [circle(0, 0, 1)], size: 0.45, split, degree },
        initial: {
          density: 1,
          pressure: '1 - 0.125/(x*x + y*y)',
          velocity: ['-0.5*y/(x*x + y*y)', '0.5*x/(x*x + y*y)'],
        },
        boundaries: { default: 'symmetry' },
        time: { end: 0.3 },
      });
      errors.push(
        rootMeanSquare(result, (x, y) =>
          Math.abs(Math.hypot(x, y) - 1.5) < 0.5
            ? result.sample(x, y).ux + (0.5 * y) / (x * x + y * y)
            : undefined,
        ),
      );
    }
    expect(orderOf(errors)).toBeGreaterThan(degree + 0.6);
  },
);

test("Sod's shock on triangles is sharp, and does not overshoot", async () => {
  const { cells, fields } = await simulate({
    gas: { epsilon: 1 },
    model: 'euler',
    mesh: { outline: rectangle([0, 1], [0, 0.05]), size: 0.017 },
    initial: [SOD[0], { where: 'x > 0.5', ...SOD[1] }],
    boundaries: { x: 'outflow', y: 'symmetry' },
    time: { end: 0.15 },
  });
  const exact = cells.x.map((x) => eulerDensity(...SOD)((x - 0.5) / 0.15));
  expect(relativeL1(fields.density, exact, cells.volume)).toBeLessThan(0.02);
  expect(largest(fields.density)).toBeLessThan(1.01);
});

test('marching and sweeps settle to one state, and a dense gas conducts as Fourier says', async () => {
  const input = {
    gas: { rarefaction: 2 },
    mesh: { outline: circle(0, 0, 2), holes: [circle(0, 0, 1, { name: 'core' })], size: 0.6 },
    velocity: { points: 10, cutoff: 4.5 },
    initial: AT_REST,
    boundaries: { core: { ...WALL, temperature: 1.01 }, outline: WALL },
    accuracy: 'none',
  };
  const heatOf = async (more) =>
    (await simulate({ ...input, ...more })).summary.boundaries.core.heat;
  expect(
    (await heatOf({ steady: { method: 'marching', tolerance: 1e-5 } })) /
      (await heatOf({ steady: true })),
  ).toBeCloseTo(1, 3);
  // κ = 5/2 μ for BGK, and μ = 1/(√2 δ).
  const dense = await heatOf({
    gas: { rarefaction: 1000 },
    velocity: undefined,
    mesh: { ...input.mesh, size: 0.3 },
    steady: true,
  });
  expect(
    dense / ((-2 * Math.PI * 2.5 * 0.01 * 1.005) / (Math.SQRT2 * 1000 * Math.LN2)),
  ).toBeCloseTo(1, 1.7);
});

test.each([
  ['relative', {}],
  ['local', { toKinetic: 1e-4 }],
  ['realizability', {}],
])('a hybrid with the %s indicator follows the kinetic model', async (indicator, thresholds) => {
  const input = {
    gas: { epsilon: 1e-3 },
    mesh: { outline: rectangle([0, 1], [0, 0.08]), size: 0.03 },
    velocity: { points: 16, cutoff: 6 },
    initial: { density: '1.5 - 0.5*tanh(60*(x - 0.5))', temperature: 1 },
    boundaries: { x: 'outflow', y: 'symmetry' },
    time: { end: 0.05 },
  };
  const [hybrid, kinetic] = [
    await simulate({ ...input, hybrid: { indicator, ...thresholds } }),
    await simulate({ ...input, model: 'kinetic' }),
  ];
  expect(hybrid.summary.kineticShare).toBeGreaterThan(0);
  expect(hybrid.summary.kineticShare).toBeLessThan(0.6);
  expect(relativeL1(hybrid.fields.density, kinetic.fields.density)).toBeLessThan(5e-4);
});

test('with a goal, a shape is meshed anew where the error is', async () => {
  const { summary } = await simulate({
    gas: { rarefaction: 30 },
    mesh: { outline: SQUARE, size: 0.3, degree: 2 },
    velocity: { points: 16 },
    initial: AT_REST,
    boundaries: { default: WALL, top: { ...WALL, velocity: 0.2 } },
    steady: true,
    accuracy: 0.02,
  });
  const { spots } = summary.case.mesh;
  expect(summary.warnings).toEqual([]);
  expect(spots.filter(([, y]) => y > 0.5).length).toBeGreaterThan(0.7 * spots.length);
});

test.each([3, 26.565, 45])(
  'thin gas flows along a channel at %d° as along an axis, although a line of nodes grazes it',
  async (degrees) => {
    const [c, s] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
    const corners = [
      [0, 0],
      [c, s],
      [c - s, s + c],
      [-s, c],
    ];
    const path = corners.map((to, at) => ({ to, name: at % 2 ? 'walls' : 'ends' }));
    const { cells, fields } = await simulate({
      gas: { rarefaction: 0.1 },
      mesh: { outline: { path }, size: 0.34 },
      initial: AT_REST,
      force: [1e-4 * c, 1e-4 * s],
      boundaries: { ends: 'periodic', walls: WALL },
      steady: { tolerance: 1e-6 },
      accuracy: 'none',
    });
    const flow = sum(
      cells.volume.map((area, at) => area * (c * fields.ux[at] + s * fields.uy[at])),
    );
    // The reduced flow rate of plane Poiseuille flow at δ = 0.1, for BGK.
    expect(Math.abs((Math.SQRT2 * flow) / 1e-4 / 2.0327 - 1)).toBeLessThan(0.02);
  },
);
