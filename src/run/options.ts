import { refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { suggest } from '../messages/suggest.js';
import { isResult } from '../output/sampling.js';
import type { Result } from '../output/types.js';
import { MOST_THREADS } from '../state/threads.js';

export interface Progress {
  time: number;
  /** The time that the run is heading for; Infinity for a steady run. */
  endTime: number;
  steps: number;
  /** Wall time of solving so far. */
  seconds: number;
  /** The share of cells that are kinetic now. */
  kineticShare: number;
  /** Of a steady run. */
  residual?: number;
  /** The count of discrete velocities, which rises when the grid is rebuilt. 0 for a fluid model. */
  velocities: number;
  /** What is being done for `accuracy`. The figures above are then those of the finished run. */
  task?: string;
}

export interface Options {
  /** By default, as many of the cores as the case can keep busy. Results do not depend on it. */
  threads?: number;
  /** An earlier result, on any mesh and in any gas: a transient's initial state, or a guess at a steady one. */
  from?: Result;
  /** Stops the run between two steps. The promise is rejected with the signal's reason. */
  signal?: AbortSignal;
  /** Called about ten times a second, and on reaching the end. The run waits for a promise that it returns. */
  onProgress?: (progress: Progress) => unknown;
  /** Called at each of the case's `output` times. The run waits for a promise that it returns. */
  onOutput?: (result: Result) => unknown;
  /** Called for each warning as it arises. The summary lists them all. */
  onWarning?: (warning: string) => void;
}

const isFunction = (value: unknown): boolean => typeof value === 'function';

const CHECKS: Record<keyof Options, [expected: string, test: (value: unknown) => boolean]> = {
  threads: [
    `a whole number from 1 to ${MOST_THREADS}`,
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MOST_THREADS,
  ],
  from: ['the result of a simulation', isResult],
  signal: [
    'an AbortSignal',
    (value) => isFunction((value as Partial<AbortSignal> | null)?.throwIfAborted),
  ],
  onProgress: ['a function', isFunction],
  onOutput: ['a function', isFunction],
  onWarning: ['a function', isFunction],
};

export function checkOptions(options: Options): void {
  const names = Object.keys(CHECKS);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name))
      refuse(name, `unknown option${suggest(name, names)}; expected one of ${names.join(', ')}`);
    const [expected, test] = CHECKS[name as keyof Options];
    if (value !== undefined && !test(value))
      refuse(name, `expected ${expected}, got ${describeValue(value)}`);
  }
}
