// A converged state that is carried to a richer discretisation must start close to its answer there.
import { examples } from 'knudsen';
import { expect, test } from 'vitest';
import { startRun } from '../../src/run/run.js';
import { unit, vary } from '../support/cases.js';

const wall = { type: 'wall', temperature: 1, accommodation: 0.7 };
// It has every kind of unknown: moments, a seam, walls that mirror, and a force.
const CHANNEL = vary(examples.poiseuille, {
  gas: { collision: 'shakhov' },
  mesh: { x: unit(6), y: unit(2), degree: 1 },
  boundaries: { x: wall, left: undefined, right: undefined, y: 'periodic' },
  velocity: { points: 16, cutoff: 5 },
});

async function firstChange(input, origin) {
  const run = await startRun(input, { threads: 1 }, { origin });
  await run.step(Infinity);
  run.flow.dispose();
  return run.convergence.residual;
}

test.each([
  ['nothing', {}, 1e-4],
  ['cells', { mesh: { x: unit(12), y: unit(3) } }, 0.05],
  ['degree', { mesh: { degree: [2, 0] } }, 0.05],
  ['velocities', { velocity: { points: [22, 20], cutoff: 5.5 } }, 0.01],
])('with other %s, the first sweep changes little', async (_, changes, share) => {
  const old = await startRun(CHANNEL, { threads: 1 });
  while (!old.isFinished) await old.step(Infinity);
  const input = vary(CHANNEL, changes);
  const carried = await firstChange(input, { flow: old.flow, keepsGrid: false });
  old.flow.dispose();
  expect(carried).toBeLessThan(share * (await firstChange(input)));
});
