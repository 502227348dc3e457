// Steady cases of the kinds that iterations are known to fail on, from a plain first guess.
import { createSimulation, examples, restoreSimulation, simulate } from 'knudsen';
import { expect, test } from 'vitest';
import {
  openingsBalance,
  slitFlow,
  transmission,
  transpirationExponent,
} from '../support/benchmarks.js';
import { simulateEach, unit, vary } from '../support/cases.js';
import { faultCase } from '../support/faults.js';
import { largest, largestGap } from '../support/measures.js';
import { CLAUSING } from '../support/published.js';

async function converge(input) {
  const result = await simulate(input);
  expect(result.summary.converged).toBe(true);
  expect(result.summary.iterations).toBeLessThanOrEqual(200);
  return result;
}

function streamAt(mach) {
  const stream = { type: 'inflow', density: 1, temperature: 1, velocity: mach * Math.sqrt(5 / 3) };
  return { initial: { velocity: stream.velocity }, boundaries: { left: stream, top: stream } };
}

test('an atmosphere stays at rest', async () => {
  const { fields } = await converge(faultCase('atmosphere'));
  expect(largestGap(fields.temperature, 1)).toBeLessThan(2e-3);
  expect(largest(fields.ux.map(Math.abs))).toBeLessThan(1e-3);
  expect(Math.log(fields.density[0] / fields.density[29]) / (29 / 30)).toBeCloseTo(5, 2);
});

test('drag and heat on a block at Mach 5 agree with DSMC', async () => {
  const { body } = (await converge(faultCase('block-mach-5'))).summary.boundaries;
  expect(body.force[0] / 20.1).toBeCloseTo(1, 1);
  expect(body.heat / 24.9).toBeCloseTo(1, 1);
});

test.each([
  [5, 'shakhov', 0.05],
  [12, 'es-bgk', 0.05],
  [25, 'bgk', 1],
  [25, 'shakhov', 0.1],
  [8, 'shakhov', 0.002],
])('a coarse block at Mach %f, %s, Kn %f', async (mach, collision, knudsen) => {
  const input = vary(faultCase('block-coarse'), { ...streamAt(mach), gas: { collision, knudsen } });
  const result = await converge(input);
  expect(openingsBalance(result)).toBeLessThan(1e-6);
  // Newton's drag coefficient is 2, and free flight on to a cold wall adds a little.
  const coefficient = result.summary.boundaries.block.force[0] / (0.25 * (5 / 3) * mach ** 2);
  expect(coefficient).toBeGreaterThan(1.4);
  expect(coefficient).toBeLessThan(2.5);
});

test('the drag on a block in free flight is exact', async () => {
  const input = vary(faultCase('block-coarse'), { ...streamAt(10), gas: { knudsen: 1e6 } });
  const { block } = (await converge(input)).summary.boundaries;
  const speed = input.initial.velocity;
  const front = 0.5 * (speed ** 2 + 1 + speed * Math.sqrt(Math.PI / 2));
  const side = (0.5 * speed) / Math.sqrt(2 * Math.PI);
  expect(block.force[0] / (front + side)).toBeCloseTo(1, 2);
});

test('flow into a vacuum keeps a small grid, and agrees with a given one', async () => {
  const [automatic, given] = await simulateEach([
    examples.slit,
    { ...examples.slit, velocity: { points: 40, cutoff: 5.5 } },
  ]);
  expect(automatic.summary.converged).toBe(true);
  expect(largest([automatic.summary.velocityGrid.points].flat())).toBeLessThanOrEqual(56);
  expect(slitFlow(automatic) / slitFlow(given)).toBeCloseTo(1, 3);
});

test('wide reservoirs', async () => {
  expect(slitFlow(await converge(faultCase('wide-reservoirs'))) / 0.188).toBeCloseTo(1, 1);
});

test('transpiration in thin gas is just short of its free-molecular limit', async () => {
  const exponent = transpirationExponent(await converge(faultCase('transpiration')));
  expect(exponent).toBeGreaterThan(0.45);
  expect(exponent).toBeLessThan(0.5);
});

test.each(CLAUSING.slice(1, 4))('a channel of length %f in free flight', async (length, share) => {
  expect(Math.abs((await transmission(length)) / share - 1)).toBeLessThan(0.003);
});

test('the hybrid is swept', async () => {
  const input = vary(faultCase('hybrid-cavity'), { mesh: { x: unit(6), y: unit(6) } });
  const [hybrid, kinetic] = await simulateEach([input, { ...input, model: 'kinetic' }]);
  expect(hybrid.fields).toEqual(kinetic.fields);
});

test.each([3, 17, 40, 45])(
  'a hard run that is saved at sweep %d ends on the same bits',
  async (sweeps) => {
    const input = vary(faultCase('block-coarse'), { ...streamAt(8), gas: { knudsen: 0.002 } });
    const whole = await createSimulation(input, { threads: 2 });
    await whole.advanceBy(sweeps);
    const resumed = await restoreSimulation(whole.save(), { threads: 1 });
    const ends = [];
    for (const simulation of [whole, resumed]) {
      await simulation.advanceBy(12);
      const { fields, residuals } = simulation.snapshot();
      ends.push({ fields, residuals });
      simulation.dispose();
    }
    expect(ends[1]).toEqual(ends[0]);
  },
);
