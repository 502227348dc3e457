// `knudsen run` and `knudsen resume`.
import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Case } from '../src/case/types.js';
import { type Checkpoint, openCheckpoint, storedCase } from '../src/run/restore.js';
import { startRun } from '../src/run/run.js';
import { checkEnd } from '../src/run/simulation.js';
import { agreeOn, onAllOrNone } from './agreement.js';
import { withCheckpointFile } from './checkpoints.js';
import { ExitCode, Stop } from './exit.js';
import { describeResult } from './figures.js';
import { CHECKPOINT, Folder, REFINED_CASE, defaultFolder } from './folder.js';
import {
  type Ending,
  type Flags,
  carryOn,
  carryOutAfresh,
  resourcesFor,
  restoreFrom,
} from './job.js';
import { applySettings, loadCase } from './load.js';
import { onEveryRank } from './ranks.js';
import { contentOf, loadStart } from './start.js';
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
    agreeOn(mpi, { 'the command': 'run', '--checkpoint': flags.checkpoint });
    const { input, start } = await onAllOrNone(mpi, async () => {
      const input = await loadCase(source, flags.set);
      checkEnd(input);
      return { input, start: flags.from === undefined ? undefined : await loadStart(flags.from) };
    });
    agreeOn(mpi, { ...input, '--from': contentOf(start) });
    const run = await startRun(input, resourcesFor(flags, mpi), { isUnattended: true, start });
    const folder = new Folder(flags.out ?? defaultFolder(input.name));
    conclude(await carryOutAfresh({ run, folder, flags, mpi }), folder, flags);
  }, flags);
}

/** A first save that was cut short leaves nothing to resume, and a large file that is of no use. */
async function clearFailedSave(folder: Folder): Promise<void> {
  if (existsSync(folder.file(CHECKPOINT)) || !existsSync(folder.partial(CHECKPOINT))) return;
  await folder.lock();
  folder.unlock();
}

export function resume(path: string, flags: Flags): Promise<void> {
  return onEveryRank(async (mpi) => {
    agreeOn(mpi, { 'the command': 'resume', '--checkpoint': flags.checkpoint });
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    const folder = new Folder(isFile ? dirname(path) : path);
    const file = isFile ? path : folder.latest(CHECKPOINT);
    const caseOf = (checkpoint: Checkpoint): Case =>
      applySettings(storedCase(checkpoint), flags.set ?? []);
    await onAllOrNone(mpi, async () => {
      if (!mpi?.rank) await clearFailedSave(folder);
    });
    if (mpi) {
      const terms = await onAllOrNone(mpi, () =>
        withCheckpointFile(file, (source) => {
          const checkpoint = openCheckpoint(source);
          return Promise.resolve({ ...caseOf(checkpoint), checkpoint: checkpoint.state });
        }),
      );
      agreeOn(mpi, terms);
    }
    const run = await restoreFrom(file, caseOf, resourcesFor(flags, mpi));
    conclude(await carryOn({ run, folder, flags, mpi }), folder, flags);
  }, flags);
}
