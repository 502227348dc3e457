import { createSimulation } from 'knudsen';
import { expect, test } from 'vitest';
import { WAVE_1D, unit, vary } from '../support/cases.js';

test('the spread of velocities in a cell counts as translational heat', async () => {
  const simulation = await createSimulation(
    vary(WAVE_1D, {
      gas: { internalDegrees: 2 },
      model: 'kinetic',
      limiter: 'none',
      mesh: { x: unit(1) },
      initial: { density: 1, velocity: 'x', temperature: 1 },
    }),
  );
  const { fields } = simulation.snapshot();
  simulation.dispose();
  expect(fields.internalTemperature[0]).toBeCloseTo(1, 6);
  // A third of the variance of x.
  expect(fields.translationalTemperature[0]).toBeCloseTo(1 + 1 / 36, 6);
});
