// Runs one point of a scan in its own folder, on one process.
import { existsSync } from 'node:fs';
import { CheckpointError } from '../src/checkpoint/error.js';
import { CaseError } from '../src/messages/errors.js';
import type { Outcome } from '../src/output/scan.js';
import type { Result } from '../src/output/types.js';
import type { Start } from '../src/problem/start.js';
import { failureOf, outcomeOf } from '../src/report/outcome.js';
import { type Run, startRun } from '../src/run/run.js';
import { solvePoint } from '../src/run/scan-rules.js';
import type { Resources } from '../src/state/flow-state.js';
import { ExitCode, describeFailure } from './exit.js';
import { CHECKPOINT, type Folder } from './folder.js';
import { type Job, carryOn, carryOutAfresh, restoreFrom } from './job.js';
import type { Point } from './scan-folder.js';
import { loadStart } from './start.js';
import { printWarning } from './terminal.js';

export interface Setup extends Pick<Job, 'flags'> {
  resources: Resources;
  /** From `--from`. */
  given: Start | undefined;
}

/** `neighbour` is the folder of the last point that succeeded. Throws only if it is interrupted. */
export async function runPoint(
  { input, label }: Point,
  folder: Folder,
  neighbour: Folder | undefined,
  { resources, given, flags }: Setup,
): Promise<Outcome> {
  const warn = (warning: string): void => {
    printWarning(`${label}: ${warning}`);
  };
  const doWithout =
    (what: string) =>
    (error: unknown): undefined => {
      if (!(error instanceof CaseError || error instanceof CheckpointError)) throw error;
      warn(`it does without ${what}: ${error.message}`);
    };
  const restore = async (): Promise<Run | undefined> =>
    existsSync(folder.latest(CHECKPOINT))
      ? restoreFrom(folder.latest(CHECKPOINT), () => input, resources).catch(
          doWithout('its checkpoint'),
        )
      : undefined;
  const job = { folder, flags, warn };
  const finish = async (start: Start | undefined, mayResume: boolean): Promise<Result> => {
    const saved = mayResume ? await restore() : undefined;
    const ending = await (saved
      ? carryOn({ ...job, run: saved })
      : carryOutAfresh({
          ...job,
          run: await startRun(input, resources, { isUnattended: true, start }),
        }));
    if (!ending) throw new Error('a run on one process has a result');
    return ending.result;
  };
  const guess =
    input.steady && neighbour
      ? await loadStart(neighbour.path).catch(doWithout("its neighbour's result"))
      : undefined;
  return solvePoint<Start, Outcome>(input, { given, neighbour: guess }, async (start, firstTry) => {
    if (firstTry)
      warn(`from a guess, ${firstTry.reason ?? ''}; trying again from its own initial state`);
    try {
      return outcomeOf(await finish(start, !firstTry));
    } catch (error) {
      const { message, exitCode } = describeFailure(error);
      if (exitCode === ExitCode.Interrupted) throw error;
      return failureOf(message);
    }
  });
}
