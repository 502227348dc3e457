// `knudsen run` and `knudsen resume`.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { storedCase } from '../src/run/restore.js';
import { startRun } from '../src/run/run.js';
import { checkEnd } from '../src/run/simulation.js';
import { ExitCode, Stop } from './exit.js';
import { describeResult } from './figures.js';
import { CHECKPOINT, REFINED_CASE, Folder, defaultFolder } from './folder.js';
import {
  carryOn,
  carryOutAfresh,
  listenForSignals,
  resourcesFor,
  restoreFrom,
  type Ending,
  type Flags,
} from './job.js';
import { applySettings, loadCase } from './load.js';
import { onEveryRank } from './ranks.js';
import { loadStart } from './start.js';
import { printOutput } from './terminal.js';

function conclude(ending: Ending | undefined, folder: Folder, flags: Flags): void {
  if (!ending) return;
  const { result, isRefined } = ending;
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

export function runCase(source: string, flags: Flags): Promise<void> {
  return onEveryRank(async (mpi) => {
    const signals = listenForSignals();
    const input = await loadCase(source, flags.set);
    checkEnd(input);
    const start = flags.from === undefined ? undefined : await loadStart(flags.from);
    const run = await startRun(input, resourcesFor(flags, mpi), { isUnattended: true, start });
    const folder = new Folder(flags.out ?? defaultFolder(input.name));
    conclude(await carryOutAfresh({ run, folder, flags, signals, mpi }), folder, flags);
  });
}

export function resume(path: string, flags: Flags): Promise<void> {
  return onEveryRank(async (mpi) => {
    const signals = listenForSignals();
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    const folder = new Folder(isFile ? dirname(path) : path);
    const run = await restoreFrom(
      isFile ? path : folder.file(CHECKPOINT),
      (checkpoint) => applySettings(storedCase(checkpoint), flags.set ?? []),
      resourcesFor(flags, mpi),
    );
    conclude(await carryOn({ run, folder, flags, signals, mpi }), folder, flags);
  });
}
