// `knudsen run` and `knudsen resume`.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { withDefaultAccuracy } from '../src/case/defaults.js';
import { brief } from '../src/messages/phrases.js';
import type { Mpi } from '../src/node/mpi.js';
import { checkOptions } from '../src/run/options.js';
import { openCheckpoint, restoreRun, storedCase } from '../src/run/restore.js';
import { startRun, type Run } from '../src/run/run.js';
import { SteeredSimulation, checkEnd } from '../src/run/simulation.js';
import { Halt } from '../src/state/failures.js';
import type { Resources } from '../src/state/flow-state.js';
import { saveCheckpoint, withCheckpointFile } from './checkpoints.js';
import { ExitCode, Stop } from './exit.js';
import { describeRegime, describeResult } from './figures.js';
import { CHECKPOINT, REFINED_CASE, Folder, defaultFolder } from './folder.js';
import { applySettings, loadCase } from './load.js';
import { createProgressPrinter } from './progress.js';
import { onEveryRank } from './ranks.js';
import { ResultFiles } from './results.js';
import { loadStart } from './start.js';
import { printNote, printOutput, printWarning } from './terminal.js';

export const DEFAULT_CHECKPOINT_MINUTES = 10;

interface Flags {
  set?: string[];
  out?: string;
  from?: string;
  threads?: number;
  checkpoint?: number | true;
  quiet?: boolean;
}

/** Listens for good, because npm passes on a Ctrl-C that the terminal has sent already. */
function listenForSignals(): { isInterrupted: boolean } {
  const state = { isInterrupted: false };
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => (state.isInterrupted = true));
  return state;
}

function resourcesFor({ threads }: Flags, mpi: Mpi | undefined): Resources {
  checkOptions({ threads });
  return { threads, communicator: mpi, cores: mpi?.countCores() };
}

interface Job {
  run: Run;
  folder: Folder;
  files: ResultFiles;
  flags: Flags;
  signals: { isInterrupted: boolean };
  mpi: Mpi | undefined;
}

async function carryOut({ run, folder, files, flags, signals, mpi }: Job): Promise<void> {
  const { ranks, problem } = run.flow;
  const minutes = flags.checkpoint === true ? DEFAULT_CHECKPOINT_MINUTES : flags.checkpoint;
  const printProgress = createProgressPrinter();
  let savedAt = performance.now();
  const save = (): void => {
    saveCheckpoint(simulation, folder, ranks);
    savedAt = performance.now();
  };
  const saveAndStop = (reason: string, exitCode: number): never => {
    save();
    throw new Stop(
      `${reason}\nthe run is saved; go on with: knudsen resume ${folder.path}`,
      exitCode,
    );
  };
  const simulation = new SteeredSimulation(run, {
    onWarning: printWarning,
    onOutput: (result) => {
      files.addOutput(result);
    },
    onProgress: (progress) => {
      if (!flags.quiet) printProgress(progress);
      if (ranks.any(signals.isInterrupted))
        saveAndStop(
          `interrupted at step ${progress.steps}, t = ${brief(progress.time)}`,
          ExitCode.Interrupted,
        );
      if (minutes && ranks.any(performance.now() - savedAt > 60_000 * minutes)) save();
    },
  });
  if (!flags.quiet)
    printNote(describeRegime(problem.regime, problem.settings.gas.species !== undefined));
  try {
    await simulation.approachEnd();
    if (minutes) save();
    await simulation.finish();
    if (minutes && simulation.isRefined) save();
  } catch (error) {
    if (error instanceof Halt && !mpi) saveAndStop(error.message, ExitCode.Failed);
    throw error;
  }

  const [result, { isRefined }] = [simulation.gatherResult(), simulation];
  simulation.dispose();
  if (!result) return;
  if (isRefined) files.addCase(result.summary.case);
  files.finish(result, mpi ? { mpi: { ranks: mpi.size, ...mpi.traffic } } : {});
  if (!flags.quiet)
    printOutput(
      `${describeResult(result)}\n${isRefined ? `The refined case is ${folder.file(REFINED_CASE)}\n` : ''}Results are in ${folder.path}; open ${folder.file('report.html')}`,
    );
  if (result.summary.converged === false)
    throw new Stop(
      `the run did not converge; its last state is in ${folder.path}`,
      ExitCode.Failed,
    );
}

async function inFolder(job: Job, isInTheWay: (name: string) => boolean): Promise<void> {
  const { run, folder } = job;
  let isLocked = false;
  try {
    if (run.flow.ranks.isFirst) {
      folder.lock();
      isLocked = true;
      folder.setAside(isInTheWay);
    }
    await carryOut(job);
  } finally {
    run.flow.dispose();
    if (isLocked) folder.unlock();
  }
}

export function runCase(source: string, flags: Flags): Promise<void> {
  return onEveryRank(async (mpi) => {
    const signals = listenForSignals();
    const input = await loadCase(source, flags.set);
    checkEnd(input);
    const start = flags.from === undefined ? undefined : await loadStart(flags.from);
    const run = await startRun(input, resourcesFor(flags, mpi), { isUnattended: true, start });
    const folder = new Folder(flags.out ?? defaultFolder(input.name));
    await inFolder(
      {
        run,
        folder,
        files: new ResultFiles(folder, run.flow.problem.settings),
        flags,
        signals,
        mpi,
      },
      () => true,
    );
  });
}

export function resume(path: string, flags: Flags): Promise<void> {
  return onEveryRank(async (mpi) => {
    const signals = listenForSignals();
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    const folder = new Folder(isFile ? dirname(path) : path);
    const run = await withCheckpointFile(isFile ? path : folder.file(CHECKPOINT), (source) => {
      const checkpoint = openCheckpoint(source);
      const input = applySettings(storedCase(checkpoint), flags.set ?? []);
      checkEnd(input);
      return restoreRun(
        checkpoint,
        checkpoint.state.settling ? input : withDefaultAccuracy(input),
        resourcesFor(flags, mpi),
      );
    });
    const { clock, problem } = run.flow;
    const files = new ResultFiles(folder, problem.settings, clock.steps > 0 ? clock.time : -1);
    const job = {
      run,
      folder,
      files,
      flags: { checkpoint: true as const, ...flags },
      signals,
      mpi,
    };
    await inFolder(
      job,
      (name) => name !== CHECKPOINT && name !== 'fields.pvd' && !files.includes(name),
    );
  });
}
