// Runs under MPI. Each group yields rows, as in measures.js.
import { execFile, execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { freemem, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { examples } from 'knudsen';
import { unit, vary } from '../test/support/cases.js';
import { LAUNCHERS, bundleWithSource } from '../test/support/launchers.js';
import { sum } from '../test/support/measures.js';
import { has } from '../test/support/tools.js';
import { forSteps, riemann } from './cases.js';
import { megabytes, times } from './figures.js';
import { median, secondsFor, speedUp } from './timing.js';

const cavity = (cells, more) =>
  vary(examples.cavity, { mesh: { x: unit(cells), y: unit(cells) }, ...more });

/** Runs the command with one thread in each rank, and one rank without a launcher. Gives its summary, or else what it printed. */
async function onRanks(count, input) {
  const folder = mkdtempSync(join(tmpdir(), 'knudsen-'));
  try {
    const { command, flags } = LAUNCHERS.mpich;
    const file = join(folder, 'case.json');
    writeFileSync(file, JSON.stringify(input));
    const [first, ...rest] = [
      ...(count > 1 ? [command, ...flags, '-n', String(count)] : []),
      process.execPath,
      'dist/cli.js',
      'run',
      file,
      '--out',
      folder,
      '--threads',
      '1',
    ];
    const begun = performance.now();
    const { stderr } = await promisify(execFile)(first, rest).catch((failure) => failure);
    const wholeSeconds = (performance.now() - begun) / 1000;
    const summary = join(folder, 'summary.json');
    return existsSync(summary)
      ? { ...JSON.parse(readFileSync(summary, 'utf8')), wholeSeconds }
      : { failure: stderr };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function ranksInTurns(input, steps, turns = 20) {
  const { command, flags } = LAUNCHERS.mpich;
  const program = [process.execPath, bundleWithSource('benchmarks/ranked.js')];
  return JSON.parse(
    execFileSync(command, [
      ...flags,
      '-n',
      '2',
      ...program,
      JSON.stringify({ input, steps, turns }),
    ]),
  );
}

export async function* ranks() {
  if (!has('mpich')) return;
  for (const [model, stepsInATurn] of [
    ['kinetic', 5],
    ['hybrid', 35],
  ]) {
    const input = forSteps(riemann(model), 20 * stepsInATurn);
    const runs = Array.from({ length: 3 }, () => ranksInTurns(input, stepsInATurn));
    const [two, one, apart] = [0, 1, 2].map((index) => runs.flatMap((run) => run[index]));
    yield [`Riemann, ${model}: two ranks over one`, times(speedUp(two, one)), '≥ 1.6×'];
    yield [
      `Riemann, ${model}: the same over whole runs, with warming up`,
      times(sum(one) / sum(two)),
    ];
    yield [
      `Riemann, ${model}: the machine's limit, from two separate runs at once`,
      times(2 * speedUp(apart, one)),
    ];
    const { mpi, steps } = await onRanks(2, input);
    const each = (total) => (total / steps).toFixed(1);
    yield [`Riemann, ${model}: a rank sends in a step`, `${each(mpi.bytes / 1000)} kB`];
    yield [
      `Riemann, ${model}: messages, reductions and gathers in a step`,
      [mpi.messages, mpi.reductions, mpi.gathers].map(each).join(', '),
    ];
  }
}

const SWEPT = {
  'Cavity 64², 64² velocities': cavity(64, { velocity: { points: 64 } }),
  'Cavity 24², Boltzmann': cavity(24, { gas: { collision: 'boltzmann' } }),
  'Cylinder, split once': vary(examples.cylinder, { mesh: { split: 1 } }),
  sphere: examples.sphere,
  'squeeze-film': examples['squeeze-film'],
  cavity: examples.cavity,
};

/** The most that a rank holds, of the solver's memory and as a process. */
function memoryOn(count, input) {
  const { command, flags } = LAUNCHERS.openmpi;
  const program = [process.execPath, bundleWithSource('benchmarks/held.js'), JSON.stringify(input)];
  return JSON.parse(execFileSync(command, [...flags, '-n', count, ...program]));
}

export async function* sharedSweeps() {
  if (!has('mpich')) return;
  for (const [name, input] of Object.entries(SWEPT)) {
    const [one, two, apart] = [[], [], []];
    for (let turn = 0; turn < 3; turn++) {
      one.push((await onRanks(1, input)).wholeSeconds);
      two.push((await onRanks(2, input)).wholeSeconds);
      apart.push(await secondsFor(() => Promise.all([onRanks(1, input), onRanks(1, input)])));
    }
    yield [`${name}: the whole command on one rank`, `${median(one).toFixed(1)} s`];
    yield [`${name}: two ranks over one`, times(speedUp(two, one)), '≥ 1.6×'];
    yield [`${name}: the machine's limit`, times(2 * speedUp(apart, one))];
  }
}

/** Without what every rank sets up, and what the first writes. */
export function* sweepsAlone() {
  if (!has('mpich')) return;
  for (const [name, input] of Object.entries(SWEPT)) {
    const [two, one, apart] = ranksInTurns(input, 1, 12).map(sum);
    yield [`${name}: 12 sweeps or steps, two ranks over one`, times(one / two)];
    yield [`${name}: the machine's limit`, times((2 * one) / apart)];
  }
}

export async function* sharedMemory() {
  if (!has('mpich') || !has('openmpi')) return;
  const plain = cavity(96, { accuracy: 'none' });
  const { seconds } = await onRanks(1, plain);
  const { mpi, steps } = await onRanks(2, plain);
  yield [
    'Cavity 96²: a sweep of a cell on one rank',
    `${((1e6 * seconds) / steps / 96 ** 2).toFixed(0)} µs`,
  ];
  yield ['Cavity 96²: a rank sends in a sweep', `${(mpi.bytes / steps / 1000).toFixed(0)} kB`];
  yield [
    'Cavity 96²: messages and reductions in a sweep',
    [mpi.messages, mpi.reductions].map((total) => (total / steps).toFixed(0)).join(', '),
  ];
  for (const [name, input] of Object.entries({
    'Cavity 192²': cavity(192),
    'Cylinder, split three times': vary(examples.cylinder, { mesh: { split: 3 } }),
  })) {
    const [one, four] = [1, 4].map((count) => memoryOn(count, input));
    yield [`${name}: the solver's memory on one rank`, megabytes(one.solver)];
    yield [
      `${name}: the share of it on each of four`,
      (four.solver / one.solver).toFixed(2),
      '≤ 0.4',
    ];
    yield [
      `${name}: the same for the peak of the whole process`,
      (four.process / one.process).toFixed(2),
    ];
  }
}

export async function* sweepsBeyond() {
  if (!has('mpich')) return;
  const input = cavity(360, { accuracy: 'none' });
  const { failure = '' } = await onRanks(1, input);
  yield [
    'Cavity 360²: one process needs, and points to MPI',
    /needs (.*?B),.*mpiexec/.exec(failure)?.[1] ?? 'no',
    '> 4 GiB',
  ];
  if (freemem() < 1e10) return yield ['Cavity 360²: left out, for want of free memory'];
  const { converged, steps, wholeSeconds } = await onRanks(2, input);
  yield [
    'Cavity 360²: sweeps to converge on two ranks',
    converged ? `${steps}, in ${wholeSeconds.toFixed(0)} s` : 'fails',
  ];
}

export async function* beyond() {
  const input = forSteps(riemann('kinetic', 1e-3, 260), 3);
  const bytes = 260 ** 2 * 64 ** 2 * 16;
  const name = `Riemann 260² × 64², a state of ${megabytes(bytes)}`;
  if (!has('mpich')) return;
  yield [
    `${name}: one process points to MPI`,
    /mpiexec/.test((await onRanks(1, input)).failure) ? 'yes' : 'no',
    'yes',
  ];
  if (freemem() < 1.2 * bytes) return yield [`${name}: left out, for want of free memory`];
  yield [`${name}: steps on two ranks`, String((await onRanks(2, input)).steps ?? 0), '3'];
}
