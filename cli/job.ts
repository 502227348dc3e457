// Takes a run to its end in a folder, with its checkpoints and its files.
import { withDefaultAccuracy } from '../src/case/defaults.js';
import type { Case } from '../src/case/types.js';
import { brief } from '../src/messages/phrases.js';
import { describeAddressLimit } from '../src/node/address-limit.js';
import type { Mpi } from '../src/node/mpi.js';
import type { Result } from '../src/output/types.js';
import { DOES_NOT_FIT } from '../src/run/aside.js';
import { checkOptions } from '../src/run/options.js';
import { type Checkpoint, openCheckpoint, restoreRun } from '../src/run/restore.js';
import type { Run } from '../src/run/run.js';
import { SteeredSimulation, checkEnd } from '../src/run/simulation.js';
import { Halt, OutOfMemory } from '../src/state/failures.js';
import type { Resources } from '../src/state/flow-state.js';
import { agreeOnFolder, onAllOrNone } from './agreement.js';
import { saveCheckpoint, withCheckpointFile } from './checkpoints.js';
import { ExitCode, Stop } from './exit.js';
import { describeRegime } from './figures.js';
import { CHECKPOINT, type Folder, standInOf } from './folder.js';
import { createProgressPrinter } from './progress.js';
import { ResultFiles } from './results.js';
import { signals } from './signals.js';
import { printNote, printWarning } from './terminal.js';

export const DEFAULT_CHECKPOINT_MINUTES = 10;

export interface Flags {
  set?: string[];
  out?: string;
  from?: string;
  threads?: number;
  checkpoint?: number | true;
  quiet?: boolean;
  mpi?: boolean;
}

export function resourcesFor({ threads }: Flags, mpi: Mpi | undefined): Resources {
  checkOptions({ threads });
  return { threads, communicator: mpi, cores: mpi?.countCores() };
}

export interface Job {
  run: Run;
  folder: Folder;
  flags: Flags;

  /** If the ranks share this run. */
  mpi?: Mpi;
  warn?: (warning: string) => void;
}

/** Only the first rank has one. */
export interface Ending {
  result: Result;
  isRefined: boolean;
}

async function carryOut(
  { run, folder, flags, mpi, warn = printWarning }: Job,
  files: ResultFiles,
): Promise<Ending | undefined> {
  const { ranks, problem } = run.flow;
  const minutes = flags.checkpoint === true ? DEFAULT_CHECKPOINT_MINUTES : flags.checkpoint;
  const printProgress = createProgressPrinter();
  let savedAt = performance.now();
  const save = (): void => {
    saveCheckpoint(simulation, folder, ranks);
    savedAt = performance.now();
  };
  const saveAndStop = (reason: string, exitCode: number, canGoOn = true): never => {
    save();
    const advice = canGoOn ? '; go on with: knudsen resume' : ' in';
    throw new Stop(`${reason}\nthe run is saved${advice} ${folder.path}`, exitCode);
  };
  const simulation = new SteeredSimulation(run, {
    onWarning: (warning) => {
      const cause = warning.includes(DOES_NOT_FIT) && describeAddressLimit();
      warn(cause ? `${warning}\n${cause}` : warning);
    },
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
    if (error instanceof Halt && !mpi)
      saveAndStop(error.message, ExitCode.Failed, error instanceof OutOfMemory);
    throw error;
  }

  const [result, { isRefined }] = [simulation.gatherResult(), simulation];
  simulation.dispose();
  if (!result) return undefined;
  if (isRefined) files.addCase(result.summary.case);
  files.finish(result, mpi ? { mpi: { ranks: mpi.size, ...mpi.traffic } } : {});
  return { result, isRefined };
}

async function inFolder(
  job: Job,
  files: ResultFiles,
  isInTheWay: (name: string) => boolean,
): Promise<Ending | undefined> {
  const { run, folder, mpi } = job;
  try {
    await agreeOnFolder(mpi, folder);
    await onAllOrNone(mpi, async () => {
      if (!run.flow.ranks.isFirst) return;
      await folder.lock();
      folder.setAside(isInTheWay);
    });
    return await carryOut(job, files);
  } finally {
    run.flow.dispose();
    folder.unlock();
  }
}

export function carryOutAfresh(job: Job): Promise<Ending | undefined> {
  return inFolder(job, new ResultFiles(job.folder, job.run.flow.problem.settings), () => true);
}

/** For a run that has been restored. It keeps its earlier outputs, and goes on saving. */
export function carryOn(job: Job): Promise<Ending | undefined> {
  const { clock, problem } = job.run.flow;
  const files = new ResultFiles(job.folder, problem.settings, clock.steps > 0 ? clock.time : -1);
  return inFolder(
    { ...job, flags: { checkpoint: true, ...job.flags } },
    files,
    (name) =>
      ![CHECKPOINT, standInOf(CHECKPOINT)].includes(name) &&
      name !== 'fields.pvd' &&
      !files.includes(name),
  );
}

export function restoreFrom(
  path: string,
  caseOf: (checkpoint: Checkpoint) => Case,
  resources: Resources,
): Promise<Run> {
  return withCheckpointFile(path, (source) => {
    const checkpoint = openCheckpoint(source);
    const input = caseOf(checkpoint);
    checkEnd(input);
    return restoreRun(
      checkpoint,
      checkpoint.state.settling ? input : withDefaultAccuracy(input),
      resources,
    );
  });
}
