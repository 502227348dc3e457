import { simulate, toReport, toSvg } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { unit, vary } from '../support/cases.js';
import { driftOf, largestGap } from '../support/measures.js';
import { longTube, transmission } from '../support/round.js';
import { AT_REST, WALL, circle, rectangle } from '../support/shapes.js';

const MESHES = {
  'a tensor mesh': { x: unit(4), y: unit(4) },
  triangles: { outline: rectangle([0, 1], [0, 1]), size: 0.4 },
};
const VESSEL = {
  gas: { knudsen: 0.01 },
  mesh: { axisymmetric: true, ...MESHES['a tensor mesh'] },
  initial: AT_REST,
  boundaries: { x: WALL, top: WALL },
  time: { end: 0.01 },
  accuracy: 'none',
};
const on = (mesh, changes) => ({ ...VESSEL, mesh: { axisymmetric: true, ...mesh }, ...changes });

describe.each(Object.entries(MESHES))('on %s', (_, mesh) => {
  test.each(['navier-stokes', 'kinetic', 'hybrid'])('%s keeps a uniform flow', async (model) => {
    const initial = { ...AT_REST, velocity: 0.7 };
    const inflow = { type: 'inflow', ...initial };
    const boundaries = { x: inflow, top: inflow };
    const { fields } = await simulate(on(mesh, { model, initial, boundaries }));
    for (const [name, value] of Object.entries({ density: 1, ux: 0.7, uy: 0, temperature: 1 }))
      expect(
        largestGap(
          fields[name],
          fields[name].map(() => value),
        ),
      ).toBeLessThan(1e-12);
  });

  test.each([
    ['navier-stokes', 0],
    ['kinetic', 0],
    ['hybrid', 2],
  ])('%s conserves, with %d internal degrees', async (model, internalDegrees) => {
    const result = await simulate(
      on(mesh, {
        model,
        gas: { ...VESSEL.gas, internalDegrees },
        initial: {
          density: '1 + 0.3 * cos(3 * y) * sin(2 * pi * x)',
          temperature: 1,
          velocity: ['0.2 + 0.1 * y^2', '0.3 * y * (1 - y)'],
        },
        boundaries: { x: 'periodic', top: 'symmetry' },
      }),
    );
    expect(result.summary.totals.initial.mass).toBeCloseTo(Math.PI, 1);
    expect(Math.max(...Object.values(driftOf(result)))).toBeLessThan(1e-12);
  });
});

test('gas stays at rest round a sphere', async () => {
  const mesh = { outline: rectangle([-2, 2], [0, 2]), holes: [circle(0, 0, 1)], size: 1 };
  const { fields } = await simulate(
    on(mesh, { model: 'kinetic', boundaries: { default: WALL }, time: { end: 0.002 } }),
  );
  expect(Math.max(...[...fields.ux, ...fields.uy].map(Math.abs))).toBeLessThan(1e-12);
});

const RADII = Array.from({ length: 200 }, (_, at) => (at + 0.5) / 200);

async function cloudOn(cells, model, degree) {
  const result = await simulate(
    on(
      { x: unit(1), y: { from: 0, to: 2, cells }, degree: [0, degree] },
      {
        model,
        gas: { knudsen: 1e8 },
        limiter: 'none',
        velocity: model === 'kinetic' ? { points: [12, 16], cutoff: 5.5 } : undefined,
        initial: { density: '1 + 0.5 * exp(-2 * y^2)', temperature: 1 },
        boundaries: { x: 'periodic', top: 'symmetry' },
        time: { end: 0.15, order: 3 },
      },
    ),
  );
  return RADII.map((radius) => result.sample(0.5, radius).density);
}

test.each([
  ['kinetic', 1, 4],
  ['kinetic', 2, 4],
  ['euler', 1, 8],
  ['euler', 2, 8],
  ['euler', 3, 8],
])(
  'a cloud on the axis spreads in the %s model at the order of degree %d',
  async (model, degree, cells) => {
    const clouds = [];
    for (const factor of [1, 2, 4]) clouds.push(await cloudOn(factor * cells, model, degree));
    const [coarse, fine] = [0, 1].map((level) =>
      Math.hypot(...clouds[level].map((value, at) => value - clouds[level + 1][at])),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(degree + 0.75);
    if (model !== 'kinetic') return;
    // In free flight a Gaussian keeps its form, and its variance grows by t².
    const variance = 0.25 + 0.15 ** 2;
    const exact = RADII.map(
      (radius) => 1 + (0.125 * Math.exp(-(radius ** 2) / (2 * variance))) / variance,
    );
    expect(largestGap(clouds[2], exact)).toBeLessThan(degree === 1 ? 5e-3 : 5e-4);
  },
);

test("a tube passes Clausing's share", async () => {
  expect((await transmission(1, 0, { velocity: { points: 16 } })).value / 0.6719839).toBeCloseTo(
    1,
    2,
  );
});

test.each([
  [1, 1.4758],
  [1000, 251.018],
])('a long tube at δ = %d carries its known flow', async (rarefaction, expected) => {
  expect((await longTube(rarefaction)).value / expected).toBeCloseTo(1, 2);
});

test('Navier-Stokes gives the parabola of Hagen and Poiseuille', async () => {
  const [viscosity, force] = [0.5, 1e-4];
  const result = await simulate(
    on(
      { x: unit(1), y: unit(2), degree: [0, 2] },
      {
        model: 'navier-stokes',
        gas: { rarefaction: Math.SQRT1_2 / viscosity },
        force: [force, 0],
        boundaries: { x: 'periodic', top: WALL },
        time: { end: 8 },
      },
    ),
  );
  const fall = result.sample(0.5, 0).ux - result.sample(0.5, 0.6).ux;
  expect(fall / ((force * 0.36) / (4 * viscosity))).toBeCloseTo(1, 3);
});

test('an opening has its throughput, and plots show both halves', async () => {
  const state = { pressure: 1e-6, temperature: 300 };
  const result = await simulate({
    gas: { species: 'nitrogen' },
    mesh: {
      axisymmetric: true,
      x: { from: 0, to: 0.01, cells: 3 },
      y: { from: 0, to: 0.01, cells: 3 },
    },
    initial: { ...state, temperature: 400 },
    boundaries: { left: { type: 'inflow', ...state }, right: 'vacuum', top: 'symmetry' },
    steady: true,
    accuracy: 'none',
  });
  // 119 litres a second for each 10 cm², at 300 K.
  const conductance = Math.PI * 1e-4 * Math.sqrt((8.314462 * 300) / (2 * Math.PI * 0.0280134));
  expect(result.summary.boundaries.right.throughput / (1e-6 * conductance)).toBeCloseTo(1, 3);
  expect(toSvg(result, 'density')).toContain('data-y0="-0.01"');
  expect(toReport(result)).toContain('Pa m³/s');
});

test.each([
  [{ mesh: { y: { from: -1, to: 1, cells: 4 } } }, /mesh\.y.*y is the radius/],
  [{ boundaries: { bottom: WALL } }, /y = 0 is the axis/],
  [{ boundaries: { top: { ...WALL, velocity: [0, 0, 1] } } }, /swirl/],
  [{ gas: { collision: 'boltzmann' } }, /gas\.collision.*polar/],
  [{ force: [0, -1] }, /force.*radial force/],
])('%j is refused', async (changes, message) => {
  await expect(simulate(vary(VESSEL, changes))).rejects.toThrow(message);
});

test('a shape below the axis is refused', async () => {
  await expect(simulate(on({ outline: circle(0, 0.5, 1) }))).rejects.toThrow(/below the axis/);
});

test('the grid grows for a hot flow, however short the period of the tube', async () => {
  const flowIn = async (period) => {
    const { summary } = await simulate({
      gas: { knudsen: 0.4 },
      mesh: {
        axisymmetric: true,
        x: { from: 0, to: period, cells: 1 },
        y: unit(3),
        degree: [0, 1],
      },
      initial: AT_REST,
      boundaries: { x: 'periodic', top: WALL },
      force: 2,
      steady: { tolerance: 1e-4 },
      accuracy: 'none',
    });
    return summary.totals.final.momentum[0] / summary.totals.final.mass;
  };
  expect((await flowIn(1)) / (await flowIn(10))).toBeCloseTo(1, 2);
});
