import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { examples } from 'knudsen';
import { beforeAll, describe, expect, test } from 'vitest';
import { WAVE_1D, WAVE_2D, unit, vary } from '../support/cases.js';
import { LAUNCHERS, bundleWithSource } from '../support/launchers.js';
import { start } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { has } from '../support/tools.js';

const wall = { type: 'wall', temperature: '1 + 0.2*x' };
const velocity = { points: 12, cutoff: 5.5 };
const coarse = (name, mesh, more) => vary(examples[name], { mesh, accuracy: 'none', ...more });
const HOLE = {
  gas: { epsilon: 0.1, collision: 'shakhov' },
  mesh: {
    outline: { rectangle: { x: [0, 1], y: [0, 1] } },
    holes: [{ circle: { centre: [0.4, 0.5], radius: 0.2 } }],
    size: 0.2,
  },
  velocity,
  initial: { density: 1, temperature: 1 },
  boundaries: { x: 'periodic', y: 'symmetry', default: wall },
  output: {
    distributionAt: [[0.9, 0.9]],
    sections: [{ name: 'gap', from: [0, 0.1], to: [1, 0.1] }],
  },
  steady: true,
};

const CASES = {
  'a tensor mesh, with its error bars': {
    input: vary(examples.cavity, { mesh: { x: unit(7), y: unit(6) } }),
  },
  'several levels of multigrid': {
    input: coarse('cavity', { x: unit(45), y: unit(38) }, { velocity: { points: 8, cutoff: 4 } }),
    steps: 2,
    threads: 2,
  },
  'triangles, with their error bars': { input: HOLE },
  'multigrid on triangles': {
    input: vary(HOLE, { mesh: { size: 0.04 }, velocity: { points: 8, cutoff: 4 } }),
    steps: 1,
    threads: 2,
  },
  'a round tensor mesh': {
    input: coarse(
      'cavity',
      { x: unit(6), y: unit(7), axisymmetric: true },
      { boundaries: { bottom: 'symmetry' } },
    ),
  },
  'round triangles in nitrogen': { input: coarse('orifice', { degree: 0 }), steps: 2 },
  'a shock that outgrows its grid': { input: coarse('cylinder', { size: 0.8 }), steps: 8 },
  'Boltzmann collisions, on fewer cells than ranks': {
    input: vary(examples['hard-spheres'], { mesh: { x: unit(4), degree: 1 } }),
  },
  'implicit steps': {
    input: coarse('squeeze-film', {
      x: { from: 0, to: 20e-6, cells: 6 },
      y: { from: 0, to: 1e-6, cells: 2 },
    }),
    steps: 3,
  },
  'implicit steps on triangles': {
    input: { ...HOLE, steady: undefined, time: { end: 1, step: 0.3, method: 'implicit' } },
    steps: 1,
  },
};

// The grid cannot hold the gas in one corner, so only one rank fails.
const HOT = { initial: { density: 1, temperature: '1 + 400*(x < 0.15)*(y < 0.15)' } };
const FAILURES = {
  'a failure on a tensor mesh': {
    input: vary(WAVE_2D, { ...HOT, velocity, time: { end: 1, method: 'implicit' } }),
  },
  'a failure on triangles': {
    input: vary(HOLE, { ...HOT, steady: undefined, time: { end: 1, method: 'implicit' } }),
  },
};
Object.assign(CASES, FAILURES);

const SIDES = fc.constantFrom('periodic', 'symmetry', wall, { ...wall, accommodation: 0.6 });
const SMALL_CASE = fc
  .record({
    cells: fc.tuple(fc.integer({ min: 1, max: 11 }), fc.nat(9)),
    degree: fc.tuple(fc.nat(2), fc.nat(2)),
    sides: fc.tuple(SIDES, SIDES),
    collision: fc.constantFrom('bgk', 'shakhov', 'es-bgk'),
    force: fc.constantFrom(undefined, '0.1*sin(2*pi*x)'),
    hasSolid: fc.boolean(),
    isImplicit: fc.boolean(),
  })
  .map(
    ({
      cells: [columns, rows],
      degree,
      sides: [x, y],
      collision,
      force,
      hasSolid,
      isImplicit,
    }) => ({
      steps: isImplicit ? 1 : 3,
      input: vary(rows ? WAVE_2D : WAVE_1D, {
        force,
        gas: { epsilon: 0.1, collision },
        mesh: rows
          ? {
              x: unit(columns),
              y: unit(rows),
              degree,
              solids:
                hasSolid && columns > 1
                  ? [{ x: [0, 1 / columns], y: [0, 1 / rows], boundary: wall }]
                  : [],
            }
          : { x: unit(columns), degree: degree[0] },
        boundaries: rows ? { x, y } : { x },
        velocity: { cutoff: 6, points: 12 },
        ...(isImplicit
          ? { time: { end: 1, method: 'implicit' } }
          : { time: undefined, steady: true, accuracy: 'none' }),
      }),
    }),
  );
for (const [index, each] of fc.sample(SMALL_CASE, { seed: 2026, numRuns: 20 }).entries())
  CASES[`random case ${index}`] = each;

// Open MPI's ranks yield when they outnumber the cores.
describe.skipIf(!has('openmpi'))('sweeps give the bits of a plain run', () => {
  const { command, flags } = LAUNCHERS.openmpi;
  let program, plain;

  async function outcomesOf(...line) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'cases.json'), JSON.stringify(Object.values(CASES)));
    const [first, ...rest] = [...line, process.execPath, program, 'cases.json'];
    const { status, stdout, stderr } = await start(first, rest, { cwd }).ended;
    expect(status, stderr).toBe(0);
    const lines = stdout.trim().split('\n');
    return Object.fromEntries(Object.keys(CASES).map((name, at) => [name, JSON.parse(lines[at])]));
  }

  beforeAll(() => void (program = bundleWithSource('test/support/shared-sweeps.js')));

  test.each([2, 3, 5])('on %i ranks', { timeout: 600_000 }, async (ranks) => {
    plain ??= await outcomesOf();
    expect(Object.keys(plain).filter((name) => plain[name].refusal)).toEqual(Object.keys(FAILURES));
    expect(await outcomesOf(command, ...flags, '-n', String(ranks))).toEqual(plain);
  });
});
