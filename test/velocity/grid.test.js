import { CaseError, RunError, createSimulation, examples, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { observe } from '../../src/engine/observe.js';
import { regrid } from '../../src/engine/regrid.js';
import { Marcher } from '../../src/march/marcher.js';
import { SOD, WAVE_2D, simulateEach, tube, unit, vary } from '../support/cases.js';
import { flowFor } from '../support/internals.js';
import { driftOf, largest, largestGap, relativeL1 } from '../support/measures.js';

/** Gas between walls whose temperature changes by a factor over time. */
const ramp = (factor, more) => ({
  gas: { knudsen: 0.1 },
  mesh: { x: unit(8) },
  initial: { density: 1, temperature: 1 },
  boundaries: { x: { type: 'wall', temperature: `${factor}^t` } },
  time: { end: 1 },
  limiter: 'none',
  ...more,
});

describe("a user's grid", () => {
  test.each([
    [{ cutoff: 2 }, 'too hot or fast for the cutoff'],
    [{ cutoff: 2, points: 32 }, 'too hot or fast for the cutoff'],
    [{ cutoff: 8, points: 6 }, 'too cold for the spacing'],
    [{ cutoff: 8, points: 6, rule: 'half-range' }, 'too cold for the spacing'],
  ])('that is hopeless is refused, with settings that do: %j', async (velocity, reason) => {
    const error = await simulate(tube(SOD, { velocity })).catch((caught) => caught);
    expect(error).toBeInstanceOf(CaseError);
    expect(error.message).toMatch(new RegExp(`^velocity: at x = [\\d.]+, the gas .* is ${reason}`));
    const [, cutoff, points] = /cutoff: ([\d.]+) with points: (\d+)/
      .exec(error.message)
      .map(Number);
    expect(
      (await simulate(tube(SOD, { velocity: { ...velocity, cutoff, points } }))).summary.warnings,
    ).toEqual([]);
  });

  test('that is marginal is warned of, once', async () => {
    const { summary } = await simulate(tube(SOD, { velocity: { cutoff: 3.8, points: 32 } }));
    expect(summary.warnings).toEqual([
      expect.stringMatching(/^The velocity grid is marginal: at t = 0.\d+, x = 0.\d+, .* cutoff: /),
    ]);
  });

  test('that becomes hopeless stops the run', async () => {
    const error = await simulate(ramp(10, { velocity: { cutoff: 5, points: 24 } })).catch(
      (caught) => caught,
    );
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(
      /^step \d+, t = 0.[67]\d+, x = 0.0625: the gas .* too hot or fast/,
    );
  });

  test('is within 1% of a fine one whenever it draws no warning', async () => {
    const fine = await simulate(tube(SOD, { cells: 40, velocity: { cutoff: 10, points: 100 } }));
    let quiet = 0;
    for (const cutoff of [2, 3, 4, 5, 8]) {
      for (const points of [4, 6, 8, 12, 16, 32]) {
        const result = await simulate(tube(SOD, { cells: 40, velocity: { cutoff, points } })).catch(
          () => undefined,
        );
        if (result?.summary.warnings.length !== 0) continue;
        quiet++;
        expect(relativeL1(result.fields.temperature, fine.fields.temperature)).toBeLessThan(0.01);
      }
    }
    expect(quiet).toBeGreaterThan(3);
  });
});

describe('an automatic grid', () => {
  test('is half-range where there are walls', async () => {
    const walled = {
      ...WAVE_2D,
      velocity: undefined,
      boundaries: { x: 'periodic', y: { type: 'wall', temperature: 1 } },
      time: { end: 0 },
    };
    expect((await simulate(walled)).summary.case.velocity.rule).toBe('half-range');
    expect(
      (await simulate(vary(walled, { boundaries: { y: 'outflow' } }))).summary.case.velocity.rule,
    ).toBe('uniform');
  });

  test.each([
    [10, 'hybrid'],
    [0.1, 'kinetic'],
  ])('follows walls that change by a factor of %f, %s', async (factor, model) => {
    const simulation = await createSimulation(ramp(factor, { model }), { threads: 2 });
    const first = simulation.snapshot().summary.case.velocity;
    await simulation.advanceTo(1);
    const result = simulation.snapshot();
    simulation.dispose();
    const fine = await simulate(ramp(factor, { model, velocity: { cutoff: 20, points: 160 } }));
    expect(result.summary.velocityGrid.points).toBeGreaterThan(1.3 * first.points);
    expect(result.summary.warnings).toEqual([]);
    expect((await simulate(result.summary.case)).fields).toEqual(result.fields);
    expect(driftOf(result).mass).toBeLessThan(1e-13);
    expect(relativeL1(result.fields.temperature, fine.fields.temperature)).toBeLessThan(1e-3);
  });

  test('keeps the part that the user gave', async () => {
    const { summary } = await simulate(ramp(0.1, { velocity: { cutoff: 6 } }));
    expect(summary.case.velocity.cutoff).toBe(6);
    expect(summary.warnings).toEqual([]);
  });

  test('keeps a collisionless wave from coming back', async () => {
    const wave = {
      ...ramp(1),
      gas: { epsilon: 1e6 },
      mesh: { x: unit(16) },
      boundaries: { x: 'periodic' },
    };
    const [result] = await simulateEach([
      vary(wave, {
        initial: { density: '1 + 0.2*sin(2*pi*x)' },
        output: { every: 0.25 },
        time: { end: 3 },
      }),
    ]);
    expect(
      largest(result.outputs.slice(4).map(({ fields }) => largestGap(fields.density, 1))),
    ).toBeLessThan(1e-4);
  });
});

test.each([
  { rule: 'uniform', cutoff: 9, points: 38 },
  { rule: 'half-range', cutoff: 8, points: 40 },
])('moving to the grid %j keeps the moments, and nearly the stress and heat flux', async (axis) => {
  const marcher = new Marcher(
    await flowFor(
      vary(WAVE_2D, {
        gas: { epsilon: 0.1 },
        model: 'kinetic',
        limiter: 'none',
        mesh: { x: unit(3), y: unit(3) },
      }),
    ),
  );
  await marcher.start();
  while (marcher.flow.clock.time < 0.05) await marcher.step(0.05);
  const before = observe(marcher.flow);
  const moved = new Marcher(await regrid(marcher.flow, [axis, axis]));
  const departures = ({ gas }) => gas.filter((_, index) => index % 9 > 3);
  expect(relativeL1(departures(observe(moved.flow)), departures(before))).toBeLessThan(0.02);
  // A step of no length sums the new distributions.
  await moved.step(0.05);
  expect(largestGap(observe(moved.flow).conserved, before.conserved)).toBeLessThan(1e-13);
});

test('an oscillation gets its points from a function that holds only until the end, in any units', async () => {
  const pointsAt = async (temperature) => {
    const thermal = Math.sqrt(temperature);
    const wave = ({ t }) => {
      if (t * thermal > 1) throw new RangeError('past the end of the table');
      return temperature * (1 + 0.01 * Math.sin(6 * t * thermal));
    };
    const { summary } = await simulate({
      gas: { rarefaction: 1, viscosityExponent: 0.5 },
      mesh: { x: unit(8) },
      initial: { density: 1, temperature },
      boundaries: {
        left: { type: 'wall', temperature: wave },
        right: { type: 'wall', temperature },
      },
      time: { end: 0 },
    });
    return summary.velocityGrid.points;
  };
  expect(await pointsAt(1)).toBeGreaterThan(60);
  expect(await pointsAt(100)).toBe(await pointsAt(1));
});

test('a corner of thin gas between walls does not size the grid for free flight', async () => {
  const simulation = await createSimulation({
    ...examples['evaporation-strong'],
    velocity: undefined,
  });
  const { points } = simulation.snapshot().summary.velocityGrid;
  simulation.dispose();
  expect(points).toBeLessThan(48);
});
