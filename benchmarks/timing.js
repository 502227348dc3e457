// The machine's speed drifts, so runs take turns, and only figures from the same turns are compared.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import * as knudsen from 'knudsen';

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function secondsFor(action) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

/** A runner gives the seconds for a step each time that it takes a turn of `steps` steps. */
export async function runnerFor(input, steps, threads = 1, build = knudsen) {
  const simulation = await build.createSimulation(input, { threads });
  let taken = 0;
  return {
    turn: async (count = steps) =>
      (await secondsFor(() => simulation.advanceTo((taken += count) * input.time.step))) / count,
    dispose: () => simulation.dispose(),
  };
}

/** Starting another program makes every page of ours fault once more, so this first takes a step. */
export async function warmRunnerFor(input, steps) {
  const runner = await runnerFor(input, steps);
  return { ...runner, turn: () => runner.turn(1).then(() => runner.turn()) };
}

/** For each runner, the seconds for a step in each of its turns. */
export async function takeTurns(turns, runners) {
  const ready = await Promise.all(runners);
  const times = ready.map(() => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [index, runner] of ready.entries()) times[index].push(await runner.turn());
  }
  for (const runner of ready) runner.dispose?.();
  return times;
}

/** How many times as fast the first is as the second: the median over the turns. */
export function speedUp(fast, slow) {
  return median(fast.map((seconds, turn) => slow[turn] / seconds));
}

/** Runs a case in a new process. Gives its `seconds` of solving, its `wholeSeconds` and its `peakBytes`. */
export function runAlone(input, threads, entry = 'knudsen') {
  const program = fileURLToPath(new URL('alone.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [program], {
      input: JSON.stringify({ input, threads, entry }),
      encoding: 'utf8',
    }),
  );
}
