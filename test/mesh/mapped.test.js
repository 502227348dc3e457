// The solver on triangles and curved cells, against what must hold exactly and against tensor meshes.
import { createSimulation, examples, restoreSimulation, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { unit } from '../support/cases.js';
import { driftOf, largestGap } from '../support/measures.js';
import { COAXIAL, COUETTE } from '../support/published.js';
import {
  AT_REST,
  WALL,
  circle,
  coaxialFigures,
  rectangle,
  turnedRectangle,
  turner,
} from '../support/shapes.js';

const MODELS = ['euler', 'navier-stokes', 'kinetic', 'hybrid'];
const ringOf = (degree) => ({
  outline: circle(0, 0, 1),
  holes: [circle(0.2, 0.1, 0.4, { name: 'post' })],
  size: 0.6,
  degree,
});
const gridFor = (model) =>
  ['kinetic', 'hybrid'].includes(model) ? { points: 12, cutoff: 5 } : undefined;

async function after(steps, input, options) {
  const simulation = await createSimulation(input, options);
  await simulation.advanceBy(steps);
  const result = simulation.snapshot();
  simulation.dispose();
  return result;
}

describe.each([0, 1, 2, 3])('at degree %i', (degree) => {
  test.each(MODELS)(
    '%s keeps a uniform flow uniform, and a closed vessel its mass and energy',
    async (model) => {
      const stream = { ...AT_REST, velocity: [0.4, 0.2] };
      const common = {
        gas: { epsilon: 0.003 },
        model,
        mesh: ringOf(degree),
        velocity: gridFor(model),
      };
      const { fields } = await after(4, {
        ...common,
        initial: stream,
        boundaries: { default: { type: 'inflow', ...stream } },
      });
      expect(Math.max(largestGap(fields.density, 1), largestGap(fields.uy, 0.2))).toBeLessThan(
        1e-13,
      );
      const closed = await after(4, {
        ...common,
        initial: { density: '1 + (x < -0.3)', temperature: 1 },
        boundaries: { default: 'symmetry' },
      });
      expect(Math.max(driftOf(closed).mass, driftOf(closed).energy)).toBeLessThan(1e-13);
    },
  );
});

test.each([1, 0.4])(
  'gas at rest stays so between curved walls of accommodation %s',
  async (accommodation) => {
    const input = {
      gas: { epsilon: 0.3 },
      model: 'kinetic',
      mesh: ringOf(1),
      velocity: gridFor('kinetic'),
      initial: AT_REST,
      boundaries: { default: { ...WALL, accommodation } },
    };
    for (const steady of [false, true])
      expect(largestGap((await after(5, { ...input, steady })).fields.ux, 0)).toBeLessThan(1e-12);
  },
);

describe('a channel at 30°', () => {
  const turn = turner(30);
  const channel = (bottom, top, more) => ({
    gas: { rarefaction: 3 },
    mesh: { outline: turnedRectangle(30, 0.3, 1), size: 0.15 },
    initial: AT_REST,
    boundaries: { x: 'periodic', bottom, top },
    steady: true,
    accuracy: 'none',
    ...more,
  });
  const upright = (left, right, more) =>
    simulate({ ...channel(), mesh: { x: unit(20) }, boundaries: { left, right }, ...more });

  test('has the published Couette shear', async () => {
    const { summary } = await simulate(channel(WALL, { ...WALL, velocity: turn(1e-3, 0) }));
    expect(
      (summary.boundaries.bottom.shear * Math.sqrt(2 * Math.PI)) /
        1e-3 /
        COUETTE.find(([delta]) => delta === 3)[1],
    ).toBeCloseTo(1, 2);
  });

  test.each(['es-bgk', 'shakhov'])(
    'with %s, a force, a mirror and a smooth wall, flows as an upright one does',
    async (collision) => {
      const [gas, smooth] = [
        { rarefaction: 3, collision },
        { ...WALL, accommodation: 0.6 },
      ];
      const turned = await simulate(channel(smooth, 'symmetry', { gas, force: turn(0.01, 0) }));
      const exact = await upright(smooth, 'symmetry', { gas, force: [0, 0.01] });
      const { ux, uy } = turned.sample(...turn(0.15, 0.5));
      expect(Math.abs(Math.hypot(ux, uy) / exact.sample(0.5).uy - 1)).toBeLessThan(0.01);
      expect(turned.summary.boundaries.top.shear).toBeCloseTo(0, 12);
    },
  );
});

test('coaxial cylinders have the shear of the integral equation, within its error bar, and equal torques', async () => {
  const result = await simulate({
    ...examples.coaxial,
    mesh: { ...examples.coaxial.mesh, size: 0.35 },
  });
  const {
    boundaries: { rotor, casing },
    errors,
    warnings,
  } = result.summary;
  const miss = Math.abs(coaxialFigures(result)[0] / COAXIAL[1][1] - 1);
  expect(miss).toBeLessThan(Math.min(0.003, errors.boundaries.rotor.shear / rotor.shear));
  expect(casing.torque / rotor.torque).toBeCloseTo(-1, 2);
  expect([result.bodies, warnings]).toEqual([['rotor'], []]);
});

const BUMP = {
  gas: { epsilon: 0.002, collision: 'shakhov' },
  mesh: { outline: rectangle([0, 1], [0, 0.5]), holes: [circle(0.6, 0, 0.15)], size: 0.12 },
  velocity: { points: 12, cutoff: 5 },
  initial: { density: '1 + (x < 0.2)', temperature: 1 },
  boundaries: {
    left: { type: 'inflow', density: 2, temperature: 1 },
    right: { type: 'pressure', pressure: 1, temperature: 1 },
    y: 'symmetry',
    default: WALL,
  },
};

test.each([
  ['a hybrid', BUMP],
  ['sweeps', { ...BUMP, gas: { epsilon: 0.1 }, steady: true }],
])('%s gives the same bits on three threads, and from a checkpoint', async (_, input) => {
  const { fields } = await after(8, input, { threads: 1 });
  const first = await createSimulation(input, { threads: 3 });
  await first.advanceBy(4);
  const second = await restoreSimulation(first.save(), { threads: 2 });
  await second.advanceBy(4);
  expect(second.snapshot().fields).toEqual(fields);
  for (const each of [first, second]) each.dispose();
});

test('a point in a hole is refused, and one on its arc is not', async () => {
  const result = await after(0, BUMP);
  expect(() => result.sample(0.6, 0.1)).toThrow(/in the gas/);
  for (let degrees = 0; degrees <= 180; degrees += 7) {
    const [x, y] = turner(degrees)(0.15, 0);
    expect(result.sample(0.6 + x, y).density).toBeCloseTo(1, 12);
  }
});
