import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** Starts a program that ends with the test at the latest. `ended` gives its status and what it printed. */
export function start(command, words, options) {
  const child = spawn(command, words, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].on('data', (text) => (printed[stream] += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  return {
    child,
    printed,
    ended: once(child, 'close').then(([status]) => ({ status, ...printed })),
  };
}

/** The test's own time limit ends a wait that goes on for ever. */
export async function until(isSo) {
  while (!isSo()) await setTimeout(5);
}
