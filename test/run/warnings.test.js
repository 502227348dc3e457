// Cases that run, and whose answer is either right or warned of.
import { createSimulation, examples, simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { WAVE_1D, WAVE_2D, unit, vary } from '../support/cases.js';
import { smallest } from '../support/measures.js';

async function warningsOf(input) {
  const simulation = await createSimulation(input, { threads: 1 });
  const { warnings } = simulation.snapshot().summary;
  simulation.dispose();
  return warnings;
}

const faint = { density: '1 + 1e-7*sin(2*pi*x)', temperature: 1 };
test.each([
  ['spans', vary(WAVE_2D, { model: 'navier-stokes', velocity: undefined }), 1, 0.01],
  [
    'start as a fluid',
    { ...WAVE_1D, hybrid: { indicator: 'local' }, mesh: { x: unit(4), degree: 0 }, initial: faint },
    0.1,
    0.01,
  ],
  ['will return', vary(WAVE_1D, { model: 'kinetic', time: { end: 10 } }), 100, 0.01],
  ['may not converge', examples.couette, 1e-6, 1e-3],
])('"%s" is said only where it is so', async (words, base, doubtful, safe) => {
  const at = (epsilon) => warningsOf({ ...base, gas: { epsilon } });
  expect(await at(doubtful)).toEqual([expect.stringContaining(words)]);
  expect(await at(safe)).toEqual([]);
});

test.each([
  [0.3, [expect.stringContaining('subsonic')]],
  [3, []],
])('a steady outflow at speed %s is warned of if it is subsonic', async (velocity, warnings) => {
  const state = { density: 1, temperature: 1, velocity };
  const { summary } = await simulate({
    gas: { knudsen: 0.1 },
    mesh: { x: unit(4) },
    initial: state,
    boundaries: { left: { type: 'inflow', ...state }, right: 'outflow' },
    steady: true,
  });
  expect(summary.warnings).toEqual(warnings);
});

test('sweeps stay positive and conserve in a jet that the mesh does not resolve', async () => {
  const [full, empty] = [1, 0.01].map((density) => ({ density, temperature: 1 }));
  const plate = { x: [0, 0.25], y: [0.5, 1], boundary: { type: 'wall', temperature: 1 } };
  const { fields, solid, summary } = await simulate({
    gas: { knudsen: 0.1 },
    mesh: { x: { from: -1, to: 1, cells: 8 }, y: unit(2), solids: [plate] },
    initial: [full, { where: 'x > 0', ...empty }],
    boundaries: {
      left: { type: 'inflow', ...full },
      right: { type: 'inflow', ...empty },
      y: 'symmetry',
    },
    steady: true,
  });
  const { left, right } = summary.boundaries;
  expect(summary.converged).toBe(true);
  expect(smallest(fields.temperature.filter((_, cell) => !solid[cell]))).toBeGreaterThan(0);
  expect(right.massFlux / left.massFlux).toBeCloseTo(-1, 6);
});

test.each([
  ['outflow', [expect.stringMatching(/right is subsonic.*drifting.*type: pressure/)]],
  [{ type: 'pressure', pressure: 1, temperature: 1 }, []],
])('a channel that friction fills through its exit %j', async (right, warnings) => {
  const state = { density: 1, temperature: 1, velocity: 0.1 };
  const { summary } = await simulate({
    gas: { knudsen: 0.01 },
    model: 'navier-stokes',
    mesh: { x: { from: 0, to: 2, cells: 8 }, y: { from: 0, to: 0.2, cells: 4 } },
    initial: state,
    boundaries: {
      left: { type: 'inflow', ...state },
      right,
      bottom: { type: 'wall', temperature: 1 },
      top: 'symmetry',
    },
    time: { end: 8 },
  });
  expect(summary.warnings).toEqual(warnings);
});

const sliding = { density: 1, temperature: 1, velocity: [0, 0.1] };
test.each([
  [2, { type: 'wall', temperature: 1 }, sliding, 0],
  [0, { type: 'wall', temperature: 1, accommodation: 0 }, sliding, 1],
  [2, { type: 'phase-change', temperature: 1.1, pressure: 1 }, { density: 1, temperature: 1 }, 1],
])('there are %i warnings of a thin layer at %j', async (count, x, initial, degree) => {
  const { summary } = await simulate({
    gas: { knudsen: 1e-4 },
    mesh: { x: unit(8), degree },
    initial,
    boundaries: { x },
    time: { end: 1 },
  });
  expect(summary.warnings).toEqual(Array(count).fill(expect.stringContaining('is thinner')));
});
