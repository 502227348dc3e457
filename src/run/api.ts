// The ways to begin a run.
import { checkCase } from '../case/parse.js';
import type { Case } from '../case/types.js';
import { sourceOf } from '../checkpoint/container.js';
import { CheckpointError } from '../checkpoint/error.js';
import { refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { startOfResult } from '../output/start.js';
import type { FinalResult, Result } from '../output/types.js';
import { checkOptions, type Options } from './options.js';
import { openCheckpoint, restoreRun } from './restore.js';
import { startRun } from './run.js';
import { SteeredSimulation, checkEnd, type Simulation } from './simulation.js';

/** Sets a case up at its start. Throws a `CaseError` for a bad case. */
export async function createSimulation(input: Case, options: Options = {}): Promise<Simulation> {
  checkOptions(options);
  options.signal?.throwIfAborted();
  return new SteeredSimulation(
    await startRun(
      input,
      { threads: options.threads },
      { start: options.from && startOfResult(options.from) },
    ),
    options,
  );
}

/**
 * Goes on from the bytes of `save()` or of a checkpoint file. Throws a `CheckpointError` if they are
 * not one. `case` is the same case again: to give it a later end, or because it has functions.
 */
export async function restoreSimulation(
  bytes: Uint8Array,
  { case: changed, ...options }: Options & { case?: Case } = {},
): Promise<Simulation> {
  checkOptions(options);
  options.signal?.throwIfAborted();
  if (options.from)
    refuse('from', 'expected nothing, because a checkpoint has its own state, got a result');
  if (!ArrayBuffer.isView(bytes))
    throw new CheckpointError(`expected a Uint8Array, got ${describeValue(bytes)}`);
  return new SteeredSimulation(
    await restoreRun(openCheckpoint(sourceOf(bytes)), changed, { threads: options.threads }),
    options,
  );
}

/** Runs a case to its end. Throws a `CaseError` for a bad case, and a `RunError` if the run fails. */
export async function simulate(input: Case, options: Options = {}): Promise<FinalResult> {
  checkEnd(checkCase(input));
  checkOptions(options);
  options.signal?.throwIfAborted();
  const outputs: Result[] = [];
  const keep = (result: Result): void => {
    // A run that `accuracy` has refined gives its outputs again.
    if (result.summary.time <= (outputs.at(-1)?.summary.time ?? -1)) outputs.length = 0;
    outputs.push(result);
  };
  const onOutput = options.onOutput ?? keep;
  const simulation = new SteeredSimulation(
    await startRun(
      input,
      { threads: options.threads },
      { isUnattended: true, start: options.from && startOfResult(options.from) },
    ),
    { ...options, onOutput },
  );
  try {
    await simulation.finish();
    return { ...simulation.snapshot(), outputs };
  } finally {
    simulation.dispose();
  }
}
