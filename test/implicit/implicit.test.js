import { createSimulation, examples, restoreSimulation, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { SOD, WAVE_1D, tube, unit, vary } from '../support/cases.js';
import {
  TRANSIENTS,
  explicitly,
  gapBetween,
  gapsOfSteps,
  implicitly,
} from '../support/implicit.js';
import { driftOf, orderOf, relativeL1 } from '../support/measures.js';
import { REST, WALL } from '../support/walls.js';

const TOLERANCE = 2e-3;
const FILLING = {
  ...examples['micro-channel'],
  steady: false,
  initial: { pressure: 5e4, temperature: 300 },
};

describe('implicit steps', () => {
  test.each(['a wave', 'a wave in a molecular gas', 'gas that settles under a force'])(
    'have order 2 on %s',
    async (name) => {
      expect(orderOf(await gapsOfSteps(TRANSIENTS[name], [32, 64]))).toBeCloseTo(2, 0.7);
    },
  );

  test.each(Object.keys(TRANSIENTS))(
    'come within their tolerance of explicit ones on %s',
    async (name) => {
      const [result, reference] = [
        await simulate(implicitly(TRANSIENTS[name])),
        await simulate(explicitly(TRANSIENTS[name])),
      ];
      expect(gapBetween(result, reference)).toBeLessThan(TOLERANCE);
    },
  );

  test('make a tenth of the error at a tenth of the tolerance', async () => {
    const input = TRANSIENTS['a wave'];
    const gap = gapBetween(
      await simulate(implicitly(input, { tolerance: TOLERANCE / 10 })),
      await simulate(explicitly(input)),
    );
    expect(gap).toBeLessThan(TOLERANCE / 10);
  });

  test('damp all that is fast: one huge step lands on the steady state', async () => {
    const input = {
      ...TRANSIENTS['a plate that is suddenly heated'],
      boundaries: { left: { ...WALL, temperature: 1.1 }, right: WALL },
    };
    const result = await simulate(implicitly(input, { end: 1e7, step: 1e7 }));
    const steady = await simulate({
      ...input,
      velocity: result.summary.velocityGrid,
      steady: true,
      accuracy: 'none',
    });
    expect(
      gapBetween(result, { ...steady, fields: { ...steady.fields, ux: result.fields.ux } }),
    ).toBeLessThan(1e-4);
  });

  test("follow Fourier's series for conduction, with steps of a million collision times", async () => {
    const [epsilon, rise, end] = [1e-4, 1e-3, 1000];
    const { summary } = await simulate({
      gas: { epsilon, viscosityExponent: 0 },
      mesh: { x: unit(12, { stretch: 30 }), degree: 2 },
      initial: REST,
      boundaries: {
        left: { ...WALL, temperature: 1 + rise },
        right: { ...WALL, temperature: 1 - rise },
      },
      time: { end, step: end / 20, method: 'implicit' },
    });
    const viscosity = (Math.sqrt(Math.PI) / 2) * epsilon;
    const modes = [1, 2, 3].map(
      (mode) => 2 * Math.exp(-viscosity * (2 * Math.PI * mode) ** 2 * end),
    );
    const exact = 2.5 * viscosity * 2 * rise * modes.reduce((sum, mode) => sum + mode, 1);
    expect(summary.boundaries.right.heatFlux / exact).toBeCloseTo(1, 2.3);
  });

  test('conserve to rounding in a closed region, however loose the tolerance', async () => {
    const drift = driftOf(
      await simulate(
        implicitly(vary(WAVE_1D, { gas: { epsilon: 1e-4 } }), { end: 0.3, tolerance: 0.1 }),
      ),
    );
    expect(Math.max(...Object.values(drift))).toBeLessThan(1e-13);
  });

  test('gain just the momentum and the heat that the boundaries give', async () => {
    const shock = await simulate(implicitly(tube(SOD, { cells: 40, end: 0.05 })));
    expect(Math.max(driftOf(shock).mass, driftOf(shock).energy)).toBeLessThan(1e-10);
    expect(shock.summary.totals.final.momentum[0] / (0.9 * 0.05)).toBeCloseTo(1, 8);
    const boundaries = {
      left: { type: 'wall', heatFlux: -0.01 },
      right: { type: 'wall', heatFlux: 0 },
    };
    const { summary } = await simulate(
      implicitly({ ...TRANSIENTS['a plate that is suddenly heated'], boundaries }),
    );
    expect(summary.totals.final.energy - summary.totals.initial.energy).toBeCloseTo(0.03, 12);
  });

  test.each([
    [
      'a strong shock',
      tube(
        [
          { density: 1, pressure: 100 },
          { density: 1, pressure: 0.1 },
        ],
        { end: 0.02, cells: 50 },
      ),
    ],
    [
      'an expansion into a vacuum',
      tube([REST, { density: 1e-6, temperature: 1 }], { end: 0.08, cells: 50, epsilon: 0.01 }),
    ],
  ])('carry %s', async (_, input) => {
    const [result, reference] = [
      await simulate(implicitly(input)),
      await simulate({ ...input, model: 'kinetic' }),
    ];
    expect(relativeL1(result.fields.density, reference.fields.density)).toBeLessThan(0.015);
  });

  test('let in as much through a short, late opening as through an early one', async () => {
    const gainAfter = async (delay) => {
      const input = TRANSIENTS['a valve that opens late and briefly'];
      const left = {
        ...input.boundaries.left,
        density: `if(t > ${delay} and t < ${delay + 0.5}, 1.5, 1)`,
      };
      const { summary } = await simulate(
        implicitly(vary(input, { boundaries: { left } }), { end: delay + 0.6 }),
      );
      return summary.totals.final.mass - 1;
    };
    expect((await gainAfter(20)) / (await gainAfter(0))).toBeCloseTo(1, 2);
  });

  test('go on from a checkpoint, and on two threads, with the same bits', async () => {
    for (const name of [
      'a plate that is suddenly heated',
      'hard spheres between plates',
      'gas that settles under a force',
    ]) {
      const input = {
        ...implicitly(TRANSIENTS[name], { end: 0.3 }),
        output: { every: 0.1, probes: [{ name: 'p', at: [0.3] }] },
      };
      const straight = await simulate(input, { threads: 1 });
      const first = await createSimulation(input, { threads: 2 });
      await first.advanceBy(7);
      first.snapshot();
      const second = await restoreSimulation(first.save());
      await second.finish();
      const { fields, series, summary } = second.snapshot();
      expect([fields, series, summary.sweeps]).toEqual([
        straight.fields,
        straight.series,
        straight.summary.sweeps,
      ]);
      for (const each of [first, second]) each.dispose();
    }
  });

  test('have an error bar that covers the error of the step', async () => {
    const input = {
      ...implicitly(TRANSIENTS['a wave'], { tolerance: 0.02 }),
      accuracy: 'estimate',
    };
    const result = await simulate(input);
    const { fields, sources } = result.summary.errors;
    expect(sources.step).toBeGreaterThan(0.3);
    expect(Math.max(...Object.values(fields))).toBeGreaterThan(
      gapBetween(result, await simulate(explicitly(TRANSIENTS['a wave']))),
    );
  });

  test('have the same error bar for a pulse that comes late, if an output time shows it', async () => {
    const errorsAt = async (time) => {
      const heatFlux = `-0.1 * max(0, 1 - ((t - ${time}) / 0.02)^2)`;
      const { summary } = await simulate({
        gas: { knudsen: 0.1 },
        mesh: { x: unit(8) },
        initial: REST,
        boundaries: { left: { type: 'wall', heatFlux }, right: { type: 'wall', heatFlux: 0 } },
        time: { end: time + 0.5, method: 'implicit' },
        output: { times: [time] },
        accuracy: 'estimate',
      });
      return summary.errors.fields;
    };
    const [early, late] = [await errorsAt(0.02), await errorsAt(500)];
    for (const name of Object.keys(early)) expect(late[name] / early[name]).toBeCloseTo(1, 0.5);
  });

  test.each([{ every: 0.01 }, { times: [0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 9] }])(
    'that the outputs %j cut short have the error bar of steps of that length',
    async (output) => {
      const errorsWith = async (step, more) => {
        const input = implicitly(TRANSIENTS['a wave'], { step, end: 0.08 });
        return (await simulate({ ...input, ...more, accuracy: 'estimate' })).summary.errors;
      };
      const [fixed, cut] = [await errorsWith(0.01), await errorsWith(1, { output })];
      expect(cut.sources.step / fixed.sources.step).toBeCloseTo(1, 2);
      expect(cut.fields.density / fixed.fields.density).toBeCloseTo(1, 2);
    },
  );

  test('warn when a wave rings for so long that their errors add up', async () => {
    const warningsBy = async (end) =>
      (
        await simulate(
          implicitly(
            vary(WAVE_1D, {
              gas: { epsilon: 1e-4 },
              initial: { ...REST, velocity: '1e-3 * sin(2*pi*x)' },
            }),
            { end },
          ),
        )
      ).summary.warnings;
    expect(await warningsBy(0.5)).toEqual([]);
    expect((await warningsBy(14)).join()).toMatch(/kept oscillating/);
  });

  test('are advised at the start of a slow transient, and not for a shock tube or against a choice', async () => {
    const warningsOf = async (input) => {
      const warnings = [];
      (
        await createSimulation(input, {
          threads: 1,
          onWarning: (warning) => warnings.push(warning),
        })
      ).dispose();
      return warnings.join();
    };
    expect(await warningsOf({ ...FILLING, time: { end: 2e-6 } })).toMatch(
      /time.method: implicit would/,
    );
    expect(await warningsOf({ ...FILLING, time: { end: 2e-6, method: 'explicit' } })).toBe('');
    expect(await warningsOf(tube(SOD, { cells: 20_000, model: 'kinetic' }))).toBe('');
  });

  test.each([
    [{ model: 'euler' }, /time.method.*no distribution/],
    [{ time: { cfl: 0.5 } }, /time.cfl.*tolerance or a step/],
    [{ time: { order: 3 } }, /time.order.*expected 2/],
    [{ time: { step: 0.1, tolerance: 0.01 } }, /at most one of step, cfl and tolerance/],
    [
      { time: { method: 'explicit', tolerance: 0.01 } },
      /time.tolerance.*only time.method: implicit/,
    ],
    [{ steady: { method: 'marching' } }, /time.method.*marches/],
  ])('refuse %j', async (change, message) => {
    await expect(simulate(vary(implicitly(WAVE_1D), change))).rejects.toThrow(message);
  });
});
