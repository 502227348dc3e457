// The whole program of the worker that runs a page's simulation. The build turns it into a string.
import { messageOf } from '../messages/errors.js';
import { plainOf, resultOf } from '../output/sampling.js';
import { pause } from '../runtime/pause.js';
import { createSimulation, restoreSimulation } from './api.js';
import type { Options } from './options.js';
import { SteeredSimulation } from './simulation.js';
import type { Call, Method, Opening, Report, Status } from './worker-messages.js';

type News<Each = Report> = Each extends Status ? Omit<Each, keyof Status> : never;

let simulation: SteeredSimulation | undefined;

function report(news: News): void {
  postMessage({
    ...news,
    time: simulation?.time ?? 0,
    isFinished: simulation?.isFinished ?? false,
  });
}

async function open({ source, changed, threads, from, wantsOutputs }: Opening): Promise<void> {
  const options: Options = {
    threads,
    from: from && resultOf(from),
    onProgress: (progress) => {
      report({ kind: 'progress', progress });
    },
    onWarning: (warning) => {
      report({ kind: 'warning', warning });
    },
  };
  if (wantsOutputs) {
    let sent: { rows: readonly Float64Array[]; count: number } | undefined;
    options.onOutput = (result) => {
      const { rows, ...rest } = plainOf(result);
      const knownRows = rows === sent?.rows ? sent.count : 0;
      sent = { rows, count: rows.length };
      report({ kind: 'output', result: { ...rest, rows: rows.slice(knownRows) }, knownRows });
    };
  }
  const opened = ArrayBuffer.isView(source)
    ? restoreSimulation(source, { ...options, case: changed })
    : createSimulation(source, options);
  const found = await opened;
  if (found instanceof SteeredSimulation) simulation = found;
}

async function perform(method: Method, values: unknown[]): Promise<unknown> {
  if (method === 'open' || !simulation) return open(values[0] as Opening);
  while (simulation.isStepping) await pause();
  if (method === 'snapshot') return plainOf(simulation.snapshot());
  return (simulation[method] as (...given: unknown[]) => unknown)(...values);
}

onmessage = ({ data: { id, method, values } }: MessageEvent<Call>) => {
  perform(method, values).then(
    (value) => {
      report({ kind: 'answer', id, value });
    },
    (error: unknown) => {
      const name = error instanceof Error ? error.name : 'Error';
      report({
        kind: 'error',
        id,
        error: { ...(error as object), name, message: messageOf(error) },
      });
    },
  );
};
