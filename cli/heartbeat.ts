// Keeps writing to the locks that this process holds, so that another machine can see that it lives.
import { Worker } from 'node:worker_threads';

export const BEAT_MILLISECONDS = 1000;

// A thread of its own, because one step can keep the main thread busy for minutes. It writes rather
// than sets the time, so that a file server dates the lock by its own clock.
const PROGRAM = `
const { closeSync, fsyncSync, openSync, readFileSync, writeSync } = require('node:fs');
const { parentPort, workerData: pulse } = require('node:worker_threads');
let locks = new Map();
parentPort.on('message', (held) => (locks = held));
setInterval(() => {
  pulse[1] = Math.max(pulse[1], Date.now() - pulse[0]);
  pulse[0] = Date.now();
  for (const [path, text] of locks) {
    try {
      const descriptor = openSync(path, 'r+');
      try {
        if (readFileSync(descriptor, 'utf8') !== text) continue;
        writeSync(descriptor, text, 0);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    } catch {
      // The run finds out when it next writes.
    }
  }
}, ${BEAT_MILLISECONDS});`;

const held = new Map<string, string>();
/** The time of the last beat, and the longest wait for one. */
const pulse = new Float64Array(new SharedArrayBuffer(2 * Float64Array.BYTES_PER_ELEMENT));
let worker: Worker | undefined;

function startWorker(): Worker {
  // Left to itself, a thread reserves addresses by the hundred megabytes, which `ulimit -v` counts.
  const resourceLimits = { codeRangeSizeMb: 16 };
  pulse[0] = Date.now();
  const started = new Worker(PROGRAM, {
    eval: true,
    execArgv: [],
    resourceLimits,
    workerData: pulse,
  });
  // Without it the lock may be taken, and the run then stops before it writes.
  started.on('error', () => undefined);
  started.unref();
  return started;
}

/** Beats for as long as the file holds that text. */
export function startBeating(path: string, text: string): void {
  held.set(path, text);
  (worker ??= startWorker()).postMessage(held);
}

export function stopBeating(path: string): void {
  held.delete(path);
  worker?.postMessage(held);
}

/** In milliseconds. */
export const longestSilence = (): number => Math.max(Date.now() - pulse[0], pulse[1]);
