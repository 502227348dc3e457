// WebAssembly's 4 GiB, made small enough to fill.
import { expect, test, vi } from 'vitest';
import { restoreSimulation, simulate } from 'knudsen';
import { createSimulation } from '../../src/index.js';
import { WAVE_1D, unit, vary } from '../support/cases.js';

vi.mock('../../src/runtime/memory.js', async (original) => ({
  ...(await original()),
  MEMORY_LIMIT: 600_000,
}));

test('a hybrid that outgrows memory stops with a state that goes on where there is more', async () => {
  const input = vary(WAVE_1D, {
    gas: { epsilon: 1e-4 },
    mesh: { x: unit(40) },
    velocity: { points: 400 },
    hybrid: { kineticWhere: 'x < 20*t' },
  });
  const simulation = await createSimulation(input);
  await expect(simulation.finish()).rejects.toThrow(
    /^step \d+, t = 0.0\d+: WebAssembly's 4 GiB are full at \d+ kinetic cells .* mpiexec/,
  );
  const resumed = await restoreSimulation(simulation.save());
  await resumed.finish();
  expect(resumed.snapshot().fields).toEqual((await simulate(input)).fields);
});
