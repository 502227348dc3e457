import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { examples, restoreSimulation, simulate, toBoundariesCsv, toCsv } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { checkCase } from '../../src/case/parse.js';
import { findLaunch } from '../../src/node/launcher.js';
import { createProblem } from '../../src/problem/problem.js';
import { bestDivision, crossingsOf } from '../../src/ranks/division.js';
import { loadElementary } from '../../src/runtime/kernels.js';
import { SOD, WAVE_1D, WAVE_2D, tube, unit, vary } from '../support/cases.js';
import { CLI, knudsen, readJson } from '../support/files.js';
import { LAUNCHERS, bundleWithSource } from '../support/launchers.js';
import { start, until } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { has } from '../support/tools.js';

const wall = { type: 'wall', temperature: '1 + 20*t' };
// A blast that crosses the borders between ranks, a periodic seam and a solid, and outgrows its grid.
const BLAST = {
  gas: { epsilon: 0.002 },
  mesh: {
    x: unit(6),
    y: unit(14),
    solids: [{ x: [0.5, 5 / 6], y: [6 / 14, 8 / 14], boundary: wall }],
  },
  initial: { density: '1 + 2*(y < 0.15)*(x < 0.5)', temperature: 1 },
  boundaries: { x: 'periodic', y: 'periodic' },
  velocity: { rule: 'uniform' },
  hybrid: { kineticWhere: 'abs(y - 0.2 - 4*t) < 0.1' },
  output: {
    distributionAt: [
      [0.2, 0.1],
      [0.2, 0.9],
    ],
  },
  time: { end: 0.1 },
};
const TRIANGLES = {
  gas: { epsilon: 0.002 },
  mesh: {
    outline: { rectangle: { x: [0, 1], y: [0, 1] } },
    holes: [{ circle: { centre: [0.5, 0.5], radius: 0.2 } }],
    size: 0.25,
  },
  velocity: { points: 12, cutoff: 5.5 },
  initial: { density: '1 + (y < 0.15)', temperature: 1 },
  boundaries: { x: 'periodic', y: 'periodic', default: { type: 'wall', temperature: '1 + 0.1*x' } },
  hybrid: { kineticWhere: 'y < 0.4', toKinetic: 1 },
  time: { end: 0.03 },
};
const CASES = {
  'a second-order hybrid': BLAST,
  'a kinetic run with fewer rows than ranks': vary(WAVE_2D, {
    model: 'kinetic',
    mesh: { x: unit(2), y: unit(1), degree: [2, 1] },
  }),
  'steady sweeps': vary(examples['knudsen-pump'], {
    mesh: { x: { from: 0, to: 6, cells: 4 }, y: { from: 0, to: 1.5, cells: 3 } },
    velocity: { points: 14 },
    force: 0.01,
  }),
  'a hybrid on triangles': TRIANGLES,
  'sweeps on triangles': { ...TRIANGLES, gas: { epsilon: 0.1 }, hybrid: undefined, steady: true },
  'Boltzmann collisions in sweeps': vary(examples['hard-spheres'], {
    mesh: { x: unit(3), degree: 1 },
    accuracy: 'none',
  }),
  'Boltzmann collisions in a hybrid': vary(tube(SOD, { cells: 9, end: 0.04 }), {
    gas: { collision: 'boltzmann', viscosityExponent: 0.5 },
  }),
  'a molecular gas on triangles': vary(TRIANGLES, { gas: { internalDegrees: 2 } }),
  'round sweeps': vary(examples.cavity, {
    mesh: { x: unit(3), y: unit(3), axisymmetric: true },
    boundaries: { bottom: 'symmetry' },
    accuracy: 'none',
  }),
  'a round hybrid': vary(BLAST, {
    mesh: { axisymmetric: true },
    boundaries: { y: 'symmetry' },
    time: { end: 0.003 },
  }),
  'a refined transient': tube(SOD, { epsilon: 0.01, cells: 8, end: 0.04, accuracy: 0.45 }),
  'steady marching': vary(examples['heat-transfer'], {
    model: 'navier-stokes',
    gas: { rarefaction: 10 },
    mesh: { x: unit(5), degree: 0 },
    steady: { tolerance: 0.01 },
    accuracy: 'estimate',
  }),
};

describe.each(Object.entries(LAUNCHERS))('%s', (tool, { command, flags, otherLibrary }) => {
  const inRanks = test.skipIf(!has(tool));

  function launch(cwd, ranks, line, environment) {
    return start(
      command,
      [...flags, '-n', String(ranks), process.execPath, CLI, ...line.split(' ')],
      { cwd, env: { ...process.env, ...environment } },
    );
  }

  function folderWith(input) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'case.json'), JSON.stringify(input));
    return cwd;
  }

  inRanks.each(Object.entries(CASES))(
    '1, 2 and 3 ranks give the bits of a plain run: %s',
    async (name, input) => {
      const cwd = folderWith(input);
      const plain = await simulate({ name: 'case', ...input });
      for (const ranks of input === BLAST ? [1, 2, 3] : [2, 3]) {
        const { status, stdout, stderr } = await launch(
          cwd,
          ranks,
          `run case.json --out ${ranks} --threads ${ranks === 2 && input === BLAST ? 2 : 1}`,
        ).ended;
        expect(status, stderr).toBe(0);
        expect(stdout.match(/Results are in/g)).toHaveLength(1);
        const read = (file) => readFileSync(join(cwd, String(ranks), file), 'utf8');
        expect(read('fields.csv')).toBe(toCsv(plain));
        if (plain.loads.length > 0) expect(read('boundaries.csv')).toBe(toBoundariesCsv(plain));
        if (input === BLAST)
          expect(read('distributions.csv')).toBe(
            readFileSync(join(cwd, '1/distributions.csv'), 'utf8'),
          );
        expect(readJson(join(cwd, String(ranks), 'summary.json'))).toMatchObject({
          ...JSON.parse(JSON.stringify(plain.summary)),
          seconds: expect.any(Number),
        });
      }
    },
  );

  inRanks('a checkpoint goes from two ranks to three, and on to none', async () => {
    const input = tube(SOD, { cells: 30, end: 0.05 });
    const cwd = folderWith(input);
    expect((await launch(cwd, 2, 'run case.json --out a --checkpoint').ended).status).toBe(0);
    expect((await launch(cwd, 3, 'resume a --set time.end=0.1').ended).status).toBe(0);
    expect(knudsen(cwd, 'resume', 'a', '--set', 'time.end=0.15').status).toBe(0);
    expect(readFileSync(join(cwd, 'a/fields.csv'), 'utf8')).toBe(
      toCsv(await simulate(vary(input, { time: { end: 0.15 } }))),
    );
  });

  inRanks.each([
    [
      'a failure on one rank',
      'run case.json --set time.step=0.05 --set mesh.degree=0',
      undefined,
      1,
      /step 1, t = 0, x = .* became/,
    ],
    ['a bad case', 'run case.json --set gas.epsilon=-1', undefined, 2, /gas.epsilon/],
    [
      'a missing library',
      'run case.json',
      { KNUDSEN_MPI_LIBRARY: 'libnothing.so' },
      2,
      /libnothing.so.*KNUDSEN_MPI_LIBRARY/,
    ],
    [
      'the wrong library',
      'run case.json',
      { KNUDSEN_MPI_LIBRARY: otherLibrary },
      2,
      /no library of/,
    ],
  ])('%s ends them all with one message', async (_, line, environment, code, message) => {
    const cwd = folderWith(tube(SOD, { cells: 30 }));
    const { status, stderr } = await launch(cwd, 3, line, environment).ended;
    expect(stderr.match(/^error: .*/gm)).toEqual([expect.stringMatching(message)]);
    expect(status).toBe(code);
  });

  inRanks('a killed rank leaves no process behind, and the checkpoint whole', async () => {
    const cwd = folderWith(tube(SOD, { cells: 30, end: 1e6, boundaries: { x: 'periodic' } }));
    const run = launch(cwd, 2, `run case.json --out ${cwd}/a --checkpoint 1e-9`);
    await until(() => existsSync(join(cwd, 'a/checkpoint.knudsen')));
    const childrenOf = (pid) =>
      readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    const leavesOf = (pid) =>
      childrenOf(pid).length > 0 ? childrenOf(pid).flatMap(leavesOf) : [pid];
    const ranks = leavesOf(run.child.pid);
    expect(ranks).toHaveLength(2);
    process.kill(Number(ranks[1]), 'SIGKILL');
    expect((await run.ended).status).not.toBe(0);
    const isAlive = (pid) => existsSync(`/proc/${pid}/cwd`);
    await until(() => !ranks.some(isAlive));
    expect(
      (await restoreSimulation(readFileSync(join(cwd, 'a/checkpoint.knudsen')))).time,
    ).toBeGreaterThan(0);
  });
});

const SMALL_CASE = fc
  .record({
    cells: fc.tuple(fc.integer({ min: 1, max: 11 }), fc.nat(6)),
    degree: fc.tuple(fc.nat(2), fc.nat(2)),
    model: fc.constantFrom('hybrid', 'hybrid', 'kinetic', 'navier-stokes'),
    sides: fc.tuple(...[0, 1].map(() => fc.constantFrom('periodic', 'outflow', wall))),
    force: fc.constantFrom(undefined, 'sin(9*x + t)'),
    hasSolid: fc.boolean(),
    order: fc.integer({ min: 1, max: 3 }),
    threads: fc.constantFrom(1, 1, 1, 2),
  })
  .map(
    ({
      cells: [columns, rows],
      degree,
      model,
      sides: [x, y],
      force,
      hasSolid,
      order,
      threads,
    }) => ({
      threads,
      input: vary(rows ? WAVE_2D : WAVE_1D, {
        model,
        force,
        gas: { epsilon: 0.002 },
        mesh: rows
          ? {
              x: unit(columns),
              y: unit(rows, { stretch: rows > 2 ? 1.5 : undefined }),
              degree,
              solids:
                hasSolid && columns > 1 ? [{ x: [0, 1 / columns], y: [0, 1], boundary: wall }] : [],
            }
          : { x: unit(columns), degree: degree[0] },
        boundaries: rows ? { x, y } : { x },
        velocity: model === 'navier-stokes' ? undefined : { cutoff: 7, points: 14 },
        hybrid:
          model === 'hybrid'
            ? {
                kineticWhere: `sin(917*x + ${rows ? '3571*y' : 0} + 300*t) > -0.3`,
                toKinetic: 1e9,
                toFluid: 1e9,
              }
            : undefined,
        time: { order, end: 1 },
      }),
    }),
  );

// Open MPI's ranks yield when they outnumber the cores.
test.skipIf(!has('openmpi'))('any cells on any ranks give the bits of a plain run', async () => {
  const { command, flags } = LAUNCHERS.openmpi;
  const cases = fc.sample(SMALL_CASE, { seed: 2026, numRuns: 40 });
  const program = [process.execPath, bundleWithSource('test/support/shuffled-ranks.js')];
  const { status, stdout, stderr } = await start(command, [
    ...flags,
    '-n',
    '3',
    ...program,
    JSON.stringify(cases),
  ]).ended;
  expect(status, stderr).toBe(0);
  const pairs = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(pairs).toHaveLength(cases.length);
  for (const [index, [shared, plain]] of pairs.entries())
    expect(shared, JSON.stringify(cases[index])).toEqual(plain);
});

describe('two ranks meet where that costs least', async () => {
  const math = await loadElementary();
  function crossings(columns, rows, isKinetic) {
    const problem = createProblem(
      checkCase(vary(examples['riemann-2d'], { mesh: { x: unit(columns), y: unit(rows) } })),
      math,
    );
    const kinds = problem.mesh.gasCells.map((cell) =>
      isKinetic(cell % columns, Math.floor(cell / columns)),
    );
    return crossingsOf(problem.mesh, bestDivision(problem, 2, kinds), 0).filter(
      ({ from, to }) => kinds[from] && kinds[to],
    );
  }

  test('across a channel, whichever way it runs', () => {
    expect(crossings(60, 6, () => true)).toHaveLength(6);
    expect(crossings(6, 60, () => true)).toHaveLength(6);
  });

  test('across two kinetic bands at once, and along neither', () => {
    const isInBand = (index) => index >= 18 && index < 22;
    expect(crossings(40, 40, (x, y) => isInBand(x) || isInBand(y)).length).toBeLessThan(10);
  });
});

test.each([
  [{}, undefined],
  [{ SLURM_NTASKS: '8', SLURM_PROCID: '0' }, undefined],
  [
    { SLURM_STEP_NUM_TASKS: '8', SLURM_PROCID: '3', PMI_SIZE: '8' },
    { launcher: 'Slurm', size: 8, rank: 3, flavours: ['MPICH', 'Open MPI'] },
  ],
  [
    { SLURM_STEP_NUM_TASKS: '8', SLURM_PROCID: '3', PMIX_RANK: '3' },
    { launcher: 'Slurm', size: 8, rank: 3, flavours: ['Open MPI', 'MPICH'] },
  ],
  [
    { SLURM_STEP_NUM_TASKS: '2', PMI_SIZE: '8', PMI_RANK: '5', MPI_LOCALNRANKS: '4' },
    { launcher: "MPICH's launcher", size: 8, rank: 5, flavours: ['MPICH'] },
  ],
])('the environment %j', (environment, launch) => {
  expect(findLaunch(environment)).toEqual(launch);
});
