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

// Without collisions, a cloud of density 1 + exp(−r²/2s²)/2 about the axis keeps its form, and s² grows by t².
test.each([1, 2])('a cloud spreads from the axis at the order of degree %d', async (degree) => {
  const [width, end] = [0.5, 0.15];
  const spread = width ** 2 + end ** 2;
  const errorOn = async (cells) => {
    const result = await simulate(
      on(
        { x: unit(1), y: { from: 0, to: 2.5, cells }, degree: [0, degree] },
        {
          model: 'kinetic',
          gas: { knudsen: 1e8 },
          velocity: { points: [12, 24], cutoff: 5.5 },
          initial: { density: `1 + 0.5 * exp(-y^2 / ${2 * width ** 2})`, temperature: 1 },
          boundaries: { x: 'periodic', top: 'symmetry' },
          time: { end },
        },
      ),
    );
    const radii = Array.from({ length: 400 }, (_, at) => (at + 0.5) / 400);
    return largestGap(
      radii.map((radius) => result.sample(0.5, radius).density),
      radii.map(
        (radius) => 1 + (0.5 * width ** 2 * Math.exp(-(radius ** 2) / (2 * spread))) / spread,
      ),
    );
  };
  expect(Math.log2((await errorOn(8)) / (await errorOn(16)))).toBeGreaterThan(degree + 0.75);
});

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
    initial: state,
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
  [{ force: [0, -1] }, /force.*not axisymmetric/],
])('%j is refused', async (changes, message) => {
  await expect(simulate(vary(VESSEL, changes))).rejects.toThrow(message);
});

test('a shape below the axis is refused', async () => {
  await expect(simulate(on({ outline: circle(0, 0.5, 1) }))).rejects.toThrow(/below the axis/);
});
