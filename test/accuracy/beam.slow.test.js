import { simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { faultCase } from '../support/faults.js';

// From 40 × 28 cells of degree 2, crowded towards the beam's corners.
const FORCE = 7.6e-6;

test('the force on a heated beam comes with a bar that covers it, and a warning', async () => {
  const { boundaries, errors, warnings } = (await simulate(faultCase('beam-force'))).summary;
  expect(Math.abs(boundaries.beam.force[1] - FORCE)).toBeLessThan(errors.boundaries.beam.force[1]);
  expect(warnings).toEqual([expect.stringMatching(/^Not resolved: the force along y on "beam"/)]);
});
