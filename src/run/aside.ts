// Runs that are made on the side of a finished one, for its accuracy.
import { isImplicit } from '../case/defaults.js';
import { nextOutputTime } from '../case/output-times.js';
import { CaseError, RunError, TooLarge } from '../messages/errors.js';
import type { Ranks } from '../runtime/ranks.js';
import { OutOfMemory } from '../state/failures.js';
import type { Run } from './run.js';

/** Lets the caller see, pause and stop them. */
export interface Supervisor {
  announce(task: string): void;
  /** Between steps, on every rank. It throws to stop them. */
  attend(): Promise<void>;
}

/** `report` gets each task, and the last one again whenever that many milliseconds have passed. */
export function createSupervisor(
  ranks: Ranks,
  milliseconds: number,
  report: (task: string) => Promise<void>,
): Supervisor {
  const announced: string[] = [];
  let [task, reportedAt] = ['', -Infinity];
  return {
    announce: (next) => void announced.push(next),
    async attend() {
      if (!ranks.any(announced.length > 0 || performance.now() - reportedAt > milliseconds)) return;
      do await report((task = announced.shift() ?? task));
      while (announced.length > 0);
      reportedAt = performance.now();
    },
  };
}

/** A run on the side could not be made. The run that it was for is unharmed. */
export class Setback extends Error {}

export const DOES_NOT_FIT = 'does not fit in memory';

export const isRefusedMemory = (error: unknown): error is RangeError =>
  error instanceof RangeError && /alloc|memory/i.test(error.message);

/** Turns the failures that every rank shares into a `Setback`. `description` names the run. */
export async function asSetback<Value>(
  ranks: Ranks,
  description: string,
  work: () => Promise<Value>,
): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    // One rank alone may be refused its memory, and the others would wait for it.
    const isRefused = ranks.size === 1 && isRefusedMemory(error);
    if (isRefused || error instanceof TooLarge || error instanceof OutOfMemory)
      throw new Setback(`${description} ${DOES_NOT_FIT}`);
    if (error instanceof CaseError || error instanceof RunError)
      throw new Setback(`${description} failed (${error.message})`);
    throw error;
  }
}

/** Takes a run to its end, or until `isDone`. */
export async function advanceAside(
  run: Run,
  supervisor: Supervisor,
  isDone = (): boolean => false,
): Promise<void> {
  const { settings } = run.flow.problem;
  // Implicit steps are long enough for landing on the output times to matter.
  const output = isImplicit(settings) ? settings.output : undefined;
  while (!run.isFinished && !isDone()) {
    await run.step(
      Math.min(settings.time.end ?? Infinity, nextOutputTime(output, run.flow.clock.time)),
    );
    await supervisor.attend();
  }
}
