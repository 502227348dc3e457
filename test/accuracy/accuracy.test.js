import fc from 'fast-check';
import {
  createSimulation,
  examples,
  parseCase,
  restoreSimulation,
  simulate,
  toReport,
} from 'knudsen';
import { describe, expect, test } from 'vitest';
import { withError } from '../../src/messages/uncertainty.js';
import { startRun } from '../../src/run/run.js';
import { SteeredSimulation } from '../../src/run/simulation.js';
import { SOD, tube, unit, vary } from '../support/cases.js';
import { TUNING_SET, loadAt } from '../support/coarse-flows.js';
import { largestGap, sum } from '../support/measures.js';

const KNOWN = Object.entries(TUNING_SET).filter(([, { known }]) => known);
const COUETTE = TUNING_SET['Couette, δ = 100, 3 cells'];
const SUDDEN = vary(TUNING_SET['Sudden sliding, 5 cells'].input, {
  time: { end: 0.1 },
  velocity: { points: 12 },
});

describe('an estimate', () => {
  test.each(KNOWN)('covers the published value: %s', async (_, { input, known }) => {
    const { boundaries, errors } = (await simulate(input)).summary;
    for (const [path, truth] of Object.entries(known)) {
      const ratio = loadAt(errors.boundaries, path) / Math.abs(loadAt(boundaries, path) - truth);
      expect(ratio).toBeGreaterThan(1);
      expect(ratio).toBeLessThan(30);
    }
    expect(sum(Object.values(errors.sources))).toBeCloseTo(1, 12);
  });

  test('leaves the result alone', async () => {
    const { fields, summary } = await simulate(COUETTE.input);
    const plain = await simulate({ ...COUETTE.input, accuracy: 'none' });
    expect([fields, summary.boundaries, summary.iterations]).toEqual([
      plain.fields,
      plain.summary.boundaries,
      plain.summary.iterations,
    ]);
    expect(plain.summary.errors).toBeUndefined();
    expect(toReport(plain)).toContain('no error estimate');
  });

  test.each([
    ['mesh', 'mesh.x', TUNING_SET['Couette, δ = 20, degree 0'].input],
    ['velocity', 'velocity.points', TUNING_SET['Couette, δ = 0.1, 12 even velocities'].input],
    [
      'step',
      'time.cfl',
      {
        gas: { epsilon: 1 },
        model: 'euler',
        mesh: { x: unit(24), degree: 3 },
        limiter: 'none',
        initial: { density: '1 + 0.1*sin(2*pi*x)', pressure: 1, velocity: 1 },
        boundaries: { x: 'periodic' },
        time: { end: 0.2, order: 1 },
      },
    ],
    [
      'model',
      'hybrid.toKinetic',
      {
        gas: { epsilon: 0.03 },
        hybrid: { toKinetic: 1 },
        mesh: { x: unit(14), degree: 2 },
        initial: { density: '1 + 0.01*sin(2*pi*x)', temperature: 1 },
        boundaries: { x: 'periodic' },
        time: { end: 0.2 },
      },
    ],
  ])('blames the %s where that is coarse', async (source, key, input) => {
    const { errors } = (await simulate({ ...input, accuracy: 'estimate' })).summary;
    expect(errors.sources[source]).toBe(Math.max(...Object.values(errors.sources)));
    expect(errors.advice).toContain(key);
  });

  test('is asked for when marching, and when steering', async () => {
    expect((await simulate(SUDDEN)).summary.errors).toBeUndefined();
    const simulation = await createSimulation({ ...SUDDEN, accuracy: 'estimate' });
    await simulation.finish();
    expect(simulation.snapshot().summary.errors.fields.velocity).toBeGreaterThan(0);
    await simulation.advanceTo(0.11);
    expect(simulation.snapshot().summary.errors).toBeUndefined();
    simulation.dispose();
  });

  test('finds no cause for a warning in a load that is zero by symmetry, or in a gas at rest', async () => {
    const wall = { type: 'wall', temperature: 1 };
    for (const temperature of [1, 1.1]) {
      const { summary } = await simulate({
        gas: { rarefaction: 3 },
        mesh: {
          x: unit(3),
          y: unit(3),
          solids: [
            {
              name: 'bar',
              x: [1 / 3, 2 / 3],
              y: [1 / 3, 2 / 3],
              boundary: { ...wall, temperature },
            },
          ],
        },
        velocity: { points: 12 },
        initial: { density: 1, temperature: 1 },
        boundaries: { x: wall, y: wall },
        steady: true,
      });
      expect(summary.warnings.filter((warning) => warning.startsWith('Not resolved'))).toEqual([]);
      for (const axis of [0, 1])
        expect(summary.errors.boundaries.bar.force[axis]).toBeGreaterThanOrEqual(
          Math.abs(summary.boundaries.bar.force[axis]),
        );
    }
  });

  test('finds none in a uniform stream, in gas under gravity, or at an opening that no wave has reached', async () => {
    const wall = { type: 'wall', temperature: 1, velocity: [0, 0.3] };
    const still = { ...wall, velocity: 0 };
    for (const input of [
      { ...COUETTE.input, gas: { rarefaction: 3 }, boundaries: { x: wall } },
      {
        ...COUETTE.input,
        gas: { rarefaction: 3 },
        mesh: { x: unit(8) },
        boundaries: { x: still },
        force: -1,
      },
      tube(SOD, { cells: 40, model: 'euler', accuracy: 'estimate' }),
    ])
      expect((await simulate(input)).summary.warnings).toEqual([]);
  });

  test('sees a hot spot that falls between the points of the mesh and of its halves', async () => {
    const wall = { type: 'wall', temperature: 1 };
    const { boundaries, errors } = (
      await simulate({
        gas: { rarefaction: 1e-3 },
        mesh: { x: unit(4), y: unit(1) },
        velocity: { points: 16, cutoff: 6 },
        initial: { density: 1, temperature: 1 },
        boundaries: {
          x: 'periodic',
          top: wall,
          bottom: { ...wall, temperature: '1 + 0.1*exp(-((x - 0.375)/0.01)^2)' },
        },
        steady: true,
      })
    ).summary;
    // In free flight, only the wall's mean temperature counts.
    const exact = 0.1 * 0.01 * Math.sqrt(Math.PI) * Math.sqrt(2 / Math.PI);
    expect(Math.abs(boundaries.top.heatFlux - exact)).toBeLessThan(errors.boundaries.top.heatFlux);
  });

  test('can be aborted, and taken up again from a checkpoint', async () => {
    const stopper = new AbortController();
    const input = { ...COUETTE.input, accuracy: 'estimate' };
    const first = await createSimulation(input, {
      signal: stopper.signal,
      onProgress: ({ task }) => task && stopper.abort(),
    });
    await expect(first.finish()).rejects.toThrow(/abort/);
    const second = await restoreSimulation(first.save());
    await second.finish();
    expect(second.snapshot().summary.errors).toEqual((await simulate(input)).summary.errors);
    for (const simulation of [first, second]) simulation.dispose();
  });
});

describe('a goal', () => {
  test.each(KNOWN)('is met: %s', async (_, { input, known }) => {
    const { summary } = await simulate({ ...input, accuracy: 1e-3 });
    for (const [path, truth] of Object.entries(known))
      expect(Math.abs(loadAt(summary.boundaries, path) / truth - 1)).toBeLessThan(1e-3);
    expect(Math.max(...Object.values(summary.errors.fields))).toBeLessThan(1e-3);
    expect(summary.warnings).toEqual([]);
  });

  test('ends with a case that gives the result again, and a checkpoint that holds it', async () => {
    const tasks = new Set();
    const input = vary(COUETTE.input, { initial: { density: () => 1 }, accuracy: 1e-3 });
    const simulation = await createSimulation(input, { onProgress: ({ task }) => tasks.add(task) });
    await simulation.finish();
    const { summary, fields } = simulation.snapshot();
    expect([...tasks].filter((task) => task?.startsWith('Level')).length).toBeGreaterThan(1);
    const again = await simulate({ ...summary.case, accuracy: 'none' });
    expect(largestGap(again.fields.uy, fields.uy)).toBeLessThan(1e-7);
    const restored = await restoreSimulation(simulation.save(), { case: input });
    expect(restored.snapshot().fields).toEqual(fields);
    for (const each of [simulation, restored]) each.dispose();
  });

  test('gives the outputs of the last level alone', async () => {
    const result = await simulate({ ...SUDDEN, output: { every: 0.05 }, accuracy: 0.2 });
    expect(result.x.length).toBeGreaterThan(5);
    expect(result.outputs.map(({ x, summary }) => [summary.time, x.length])).toEqual(
      [0, 0.05, 0.1].map((time) => [time, result.x.length]),
    );
    expect(result.summary.errors.fields.velocity).toBeLessThan(0.2);
  });

  test('is a share', () => {
    expect(() => parseCase({ ...examples.couette, accuracy: 5 })).toThrow(
      /accuracy: expected .*0\.5/,
    );
  });
});

describe('when memory ends', () => {
  async function summaryWithin(memory, accuracy) {
    const simulation = new SteeredSimulation(
      await startRun({ ...COUETTE.input, mesh: { x: unit(40), degree: 0 }, accuracy }, { memory }),
      {},
    );
    await simulation.finish();
    const { summary } = simulation.snapshot();
    simulation.dispose();
    return summary;
  }

  test('the result stands without an estimate', async () => {
    const summary = await summaryWithin(60_000, 'estimate');
    expect([summary.converged, summary.errors]).toEqual([true, undefined]);
    expect(summary.warnings.join()).toMatch(/no error estimate.*does not fit in memory/);
  });

  test('a goal ends with the best level and its true bar', async () => {
    const { warnings, errors, boundaries } = await summaryWithin(400_000, 1e-6);
    const error = Math.abs(boundaries.left.shear - COUETTE.known['left.shear']);
    expect(warnings.join()).toMatch(/was not reached.*does not fit in memory/);
    expect(error).toBeLessThan(errors.boundaries.left.shear);
    expect(error).toBeLessThan(0.02 * boundaries.left.shear);
  });
});

describe('a value with its error', () => {
  test.each([
    [0.123456, 0.00064, '0.1235 ± 0.0007'],
    [102142.3, 21.2, '102142 ± 22'],
    [-2.512e-5, 3.4e-6, '(-2.5 ± 0.4)e-5'],
    [1e-12, 4e-7, '0 ± 4e-7'],
    [1234, 960, '1200 ± 1000'],
  ])('%s ± %s is %s', (value, error, text) => {
    expect(withError(value, error)).toBe(text);
  });

  test('reads back as the value, with a bar that is no smaller', () => {
    const power = fc.double({ min: -20, max: 20, noNaN: true });
    fc.assert(
      fc.property(power, fc.double({ min: -8, max: 2, noNaN: true }), (size, share) => {
        const [value, error] = [10 ** size, 10 ** (size + share)];
        const [, shown, bar, exponent = 0] = /^\(?(\S+) ± ([\d.]+)\)?(?:e(\S+))?$/.exec(
          withError(value, error),
        );
        expect(Math.abs(shown * 10 ** exponent - value)).toBeLessThan(0.2 * error);
        expect((bar * 10 ** exponent) / error).toBeGreaterThan(0.999999);
        expect((bar * 10 ** exponent) / error).toBeLessThan(1.34);
      }),
      { seed: 16 },
    );
  });
});
