import { createSimulation, restoreSimulation, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { unit, vary } from '../support/cases.js';
import { REST, WALL } from '../support/walls.js';

const INSULATED = { type: 'wall', heatFlux: 0 };
const box = (left, time) => ({
  gas: { knudsen: 0.5 },
  mesh: { x: unit(2), degree: 1 },
  velocity: { points: 12 },
  initial: REST,
  boundaries: { left: { ...INSULATED, ...left }, right: INSULATED },
  time: { method: 'implicit', ...time },
});
const heatGainedBy = ({ summary: { totals } }) => totals.final.energy - totals.initial.energy;

async function beginning(input) {
  const simulation = await createSimulation(input, { threads: 1 });
  const { summary } = simulation.snapshot();
  simulation.dispose();
  return summary;
}

describe('a fixed step', () => {
  const namedStep = async (input) =>
    /time.step is too long.*Use (\S+) or less/.exec((await beginning(input)).warnings.join())?.[1];

  test('that aliases a piston names one at which the box keeps its gas', async () => {
    const input = box({ velocity: '0.001 * sin(0.1*t)' }, { end: 200 * Math.PI, step: 62.83 });
    const step = Number(await namedStep(input));
    const { summary } = await simulate(vary(input, { time: { step } }));
    expect(summary.warnings).toEqual([]);
    expect(summary.totals.final.mass).toBeCloseTo(1, 3);
  });

  test('that stretches pulses names one that delivers their heat', async () => {
    const input = box({ heatFlux: 'if(mod(t, 100) < 5, -0.002, 0)' }, { end: 290, step: 50 });
    const step = Number(await namedStep(input));
    const result = await simulate(vary(input, { time: { step } }));
    expect(heatGainedBy(result) / 0.03).toBeCloseTo(1, 1.5);
  });

  test('is tried against a force too, explicit or not', async () => {
    const input = { ...box({}, { end: 1, step: 0.01 }), force: 'if(x < 0.5, sin(600*t), 0)' };
    for (const method of ['implicit', 'explicit'])
      expect(Number(await namedStep(vary(input, { time: { method } })))).toBeLessThan(0.0011);
  });

  test.each(['if(t > 0, -0.01, 0)', '-1e-4 * t', '0.01 * sin(t/4)'])(
    'is enough for %s',
    async (heatFlux) => {
      expect(await namedStep(box({ heatFlux }, { end: 100, step: 2 }))).toBeUndefined();
    },
  );
});

describe('automatic steps', () => {
  // The later pulses of the last two are under 0.1% of the time at which they come.
  test.each([
    ['a late train', 'if(mod(t, 100) > 99, -0.01, 0)', 500, 5 * 0.01],
    ['a long square train', 'if(mod(t, 1000) < 2, -0.001, 0)', 11_500, 12 * 0.002],
    [
      'a long smooth train',
      '-0.001 * exp(-((mod(t, 1000) - 100) / 0.3)^2)',
      12_000,
      12 * 3e-4 * Math.sqrt(Math.PI),
    ],
  ])('deliver all the heat of %s', async (_, heatFlux, end, heat) => {
    expect(heatGainedBy(await simulate(box({ heatFlux }, { end }))) / heat).toBeCloseTo(1, 2);
  });

  test('remember a pulse across a checkpoint', async () => {
    const input = box({ heatFlux: 'if(mod(t, 1000) < 0.5, -0.001, 0)' }, { end: 4500 });
    const first = await createSimulation(input, { threads: 1 });
    while (first.time < 500) await first.advanceBy(1);
    const second = await restoreSimulation(first.save());
    for (const each of [first, second]) await each.finish();
    expect(second.snapshot().fields).toEqual(first.snapshot().fields);
    for (const each of [first, second]) each.dispose();
  });

  // The walls keep the gas warm, so that it leaves at a steady rate.
  const leak = (time) => ({
    ...box({}, time),
    gas: { knudsen: 1e6 },
    mesh: { x: unit(2), y: unit(2), degree: 0 },
    velocity: { points: 24, cutoff: 5.5 },
    boundaries: { left: WALL, right: 'vacuum', y: WALL },
  });

  test('follow a pump-down over many decades, as explicit steps do', async () => {
    const { summary } = await simulate(leak({ end: 70 }));
    const reference = await simulate({
      ...leak({ end: 70, method: 'explicit', order: 3 }),
      model: 'kinetic',
      limiter: 'none',
    });
    expect(summary.totals.final.mass).toBeLessThan(1e-6);
    expect(summary.totals.final.mass / reference.summary.totals.final.mass).toBeCloseTo(1, 1.7);
    expect(summary.warnings).toEqual([]);
  });

  test('say when too little gas is left to follow', async () => {
    const { summary } = await simulate(leak({ end: 200 }));
    expect(summary.warnings.join()).toMatch(/of the gas is left/);
  });
});

describe('the velocity grid of an oscillation', () => {
  const shaking = (mesh) => ({
    gas: { rarefaction: 1e-4 },
    mesh,
    initial: REST,
    boundaries: {
      left: { ...WALL, velocity: '0.01 * sin(3*t)' },
      right: WALL,
      bottom: 'symmetry',
      top: WALL,
    },
    time: { end: 1, method: 'implicit' },
  });

  test('stays small in a round flow', async () => {
    const summary = await beginning(shaking({ x: unit(3), y: unit(3), axisymmetric: true }));
    expect(summary.velocityGrid.points).toEqual([48, 24]);
  });

  test('stops growing, with a warning, where it would cost too much', async () => {
    const { velocityGrid, warnings } = await beginning(shaking({ x: unit(20), y: unit(20) }));
    expect(velocityGrid.points ** 2 * 400 * 4).toBeLessThanOrEqual(1e7);
    expect(warnings.join()).toMatch(/to save memory. Give more velocity.points/);
  });
});
