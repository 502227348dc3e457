// `knudsen/worker`: a simulation off a page's main thread.
import { describeWorkerError, spawnWorker } from './browser/spawn.js';
import { WORKER_SOURCE } from './generated/browser-host.js';
import {
  CaseError,
  CheckpointError,
  RunError,
  type Case,
  type Distribution,
  type Options,
  type Result,
} from './index.js';
import { isResult, plainOf, resultOf, type PlainResult } from './output/sampling.js';
import type { Call, Method, Opening, PlainError, Report } from './run/worker-messages.js';

/** As a `Simulation`, but everything is awaited. You may look at it while it advances. */
export interface WorkerSimulation {
  readonly time: number;
  readonly isFinished: boolean;
  advanceTo(time: number): Promise<void>;
  advanceBy(steps: number): Promise<void>;
  finish(): Promise<void>;
  /** Makes the advance that is under way end early. A later one goes on from there. */
  pause(): Promise<void>;
  snapshot(): Promise<Result>;
  distributionAt(x: number, y?: number): Promise<Distribution>;
  save(): Promise<Uint8Array>;
  /** Ends the worker at once, even within a step. Whatever is being awaited is rejected. */
  dispose(): void;
}

function revive({ name, message, problems = [], step = 0, time = 0, place }: PlainError): Error {
  if (name === 'CaseError') return new CaseError(problems);
  if (name === 'RunError')
    return Object.assign(new RunError('', { step, time, place }), { message });
  return new (
    name === 'CheckpointError' ? CheckpointError : name === 'RangeError' ? RangeError : Error
  )(message);
}

function refuse(key: string, message: string): never {
  throw new CaseError([{ key, message }]);
}

function checkCloneable(value: unknown, key: string): void {
  if (typeof value === 'function')
    refuse(key, 'expected a number or a formula, got a function, which cannot go to a worker');
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
  for (const [name, part] of Object.entries(value))
    checkCloneable(part, key ? `${key}.${name}` : name);
}

/**
 * Sets up a case, or goes on from a checkpoint's bytes, in a worker of its own. That uses more threads
 * if the page is cross-origin isolated. Aborting the signal disposes of it.
 */
export async function createWorkerSimulation(
  source: Case | Uint8Array,
  options: Options & { case?: Case } = {},
): Promise<WorkerSimulation> {
  const {
    threads,
    signal,
    onProgress,
    onWarning,
    onOutput,
    from,
    case: changed,
    ...unknown
  } = options;
  for (const name of Object.keys(unknown)) refuse(name, 'unknown option');
  if (changed && !ArrayBuffer.isView(source))
    refuse('case', 'expected this option only beside a checkpoint');
  if (from !== undefined && !isResult(from)) refuse('from', 'expected the result of a simulation');
  if (typeof Worker === 'undefined')
    throw new Error('knudsen/worker is for browsers; in Node, use createSimulation');
  for (const input of [source, changed]) checkCloneable(input, '');
  signal?.throwIfAborted();

  const worker = spawnWorker(WORKER_SOURCE);
  const waiting = new Map<
    number,
    { resolve(value: unknown): void; reject(reason: unknown): void }
  >();
  let calls = 0;
  /** Of the series, which the outputs share. */
  let rows: Float64Array[] = [];
  let ending: { reason: unknown } | undefined;

  function end(reason: unknown): void {
    ending ??= { reason };
    worker.terminate();
    signal?.removeEventListener('abort', abort);
    for (const caller of waiting.values()) caller.reject(ending.reason);
    waiting.clear();
  }
  function abort(): void {
    end(signal?.reason);
  }
  async function call<Value = undefined>(method: Method, ...values: unknown[]): Promise<Value> {
    if (ending) throw ending.reason;
    const message: Call = { id: ++calls, method, values };
    worker.postMessage(message);
    return new Promise((resolve, reject) => waiting.set(message.id, { resolve, reject }));
  }

  const simulation = {
    time: 0,
    isFinished: false as boolean,
    advanceTo: (time: number) => call('advanceTo', time),
    advanceBy: (steps: number) => call('advanceBy', steps),
    finish: () => call('finish'),
    pause: () => call('pause'),
    snapshot: async () => resultOf(await call<PlainResult>('snapshot')),
    distributionAt: (x: number, y?: number) => call<Distribution>('distributionAt', x, y),
    save: () => call<Uint8Array>('save'),
    dispose() {
      end(new Error('the simulation has been disposed of'));
    },
  };
  signal?.addEventListener('abort', abort);
  worker.onerror = (event) => {
    end(
      new RunError(`the worker died: ${describeWorkerError(event).message}`, {
        step: 0,
        time: simulation.time,
      }),
    );
  };
  worker.onmessage = ({ data }: MessageEvent<Report>) => {
    simulation.time = data.time;
    simulation.isFinished = data.isFinished;
    if (data.kind === 'progress') onProgress?.(data.progress);
    else if (data.kind === 'warning') onWarning?.(data.warning);
    else if (data.kind === 'output') {
      if (data.knownRows === 0) rows = [];
      for (const row of data.result.rows) rows.push(row);
      onOutput?.(resultOf({ ...data.result, rows }));
    } else {
      if (data.kind === 'answer') waiting.get(data.id)?.resolve(data.value);
      else waiting.get(data.id)?.reject(revive(data.error));
      waiting.delete(data.id);
    }
  };

  try {
    await call('open', {
      source,
      changed,
      threads,
      from: from && plainOf(from),
      wantsOutputs: onOutput !== undefined,
    } satisfies Opening);
  } catch (error) {
    end(error);
    throw error;
  }
  return simulation;
}
