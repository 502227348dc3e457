import * as knudsen from 'knudsen';
import { describe, expect, test } from 'vitest';
import { WAVE_1D, WAVE_2D, unit, vary } from '../support/cases.js';

const { CaseError, RunError, createSimulation, examples, simulate } = knudsen;
const fixed = vary(WAVE_2D, { time: { end: 0.02, step: 0.001 } });
const endless = vary(WAVE_1D, { time: { end: 1e9 } });

test('the exports, each of which is a promise to users', () => {
  expect(Object.keys(knudsen).sort()).toEqual([
    'CaseError',
    'CheckpointError',
    'RunError',
    'createSimulation',
    'examples',
    'parseCase',
    'restoreSimulation',
    'scan',
    'simulate',
    'toBoundariesCsv',
    'toCsv',
    'toDistributionSvg',
    'toNpz',
    'toPvd',
    'toReport',
    'toScanCsv',
    'toSvg',
    'toVtk',
  ]);
});

test('a result has cell centres, fields with x fastest, and the polynomial between', async () => {
  const result = await simulate({
    gas: { epsilon: 0.01 },
    mesh: { x: unit(2), y: { from: 1, to: 4, cells: 3 }, degree: [2, 1] },
    initial: { density: '1 + 3*x^2 + y', temperature: 2, velocity: [0.5, -0.25] },
    boundaries: { x: 'outflow', y: 'outflow' },
    time: { end: 0 },
  });
  expect([[...result.x], [...result.y]]).toEqual([
    [0.25, 0.75],
    [1.5, 2.5, 3.5],
  ]);
  expect([...result.fields.density]).toEqual(
    [2.75, 4.25, 3.75, 5.25, 4.75, 6.25].map((mean) => expect.closeTo(mean, 13)),
  );
  expect(result.sample(0.1, 4)).toMatchObject({
    density: expect.closeTo(5.03, 13),
    pyy: expect.closeTo(10.06, 12),
  });
  expect(result.summary.totals.initial).toEqual({
    mass: expect.closeTo(13.5, 12),
    momentum: [expect.closeTo(6.75, 12), expect.closeTo(-3.375, 12)],
    energy: expect.closeTo(13.5 * (3 + 0.15625), 12),
  });
  expect(() => result.sample(0.5, 0)).toThrow('expected y from 1 to 4, got 0');
  expect(() => result.sample(0.5)).toThrow(RangeError);
});

test.each([fixed, examples['shock-tube'], vary(WAVE_1D, { model: 'euler' })])(
  'summary.case runs again as it is (%#)',
  async (input) => {
    const first = await simulate(input);
    const second = await simulate(JSON.parse(JSON.stringify(first.summary.case)));
    expect(second.fields).toEqual(first.fields);
    expect(second.summary.case).toEqual(first.summary.case);
  },
);

describe('a simulation', () => {
  test('lands exactly on each time', async () => {
    const simulation = await createSimulation(WAVE_1D);
    for (const time of [0, 0.0123, 0.0123, 0.1]) {
      await simulation.advanceTo(time);
      expect([simulation.time, simulation.snapshot().summary.time]).toEqual([time, time]);
    }
    await expect(simulation.advanceTo(0.05)).rejects.toThrow(
      'expected a time from 0.1 on, got 0.05',
    );
    await expect(simulation.advanceTo(NaN)).rejects.toThrow(RangeError);
  });

  test('is not changed by snapshots, nor they by it', async () => {
    const simulation = await createSimulation(fixed);
    await simulation.advanceTo(0.007);
    const early = simulation.snapshot();
    const before = early.sample(0.3, 0.4);
    early.fields.density.fill(NaN);
    await simulation.advanceTo(0.02);
    expect(simulation.snapshot().fields).toEqual((await simulate(fixed)).fields);
    expect(simulation.snapshot().summary.steps).toBe(20);
    expect(early.sample(0.3, 0.4)).toEqual(before);
  });

  test('can be disposed of twice, and then says so', async () => {
    const simulation = await createSimulation(endless);
    const running = simulation.advanceTo(1e9);
    await expect(simulation.advanceTo(1)).rejects.toThrow('has not finished');
    simulation.dispose();
    simulation.dispose();
    await expect(running).rejects.toThrow('disposed');
    expect(() => simulation.snapshot()).toThrow('disposed');
  });

  test('stops on a signal, and its state is still there', async () => {
    const simulation = await createSimulation(endless, { signal: AbortSignal.timeout(200) });
    await expect(simulation.advanceTo(1e9)).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(simulation.snapshot().summary.totals.final.mass).toBeCloseTo(1, 10);
  });
});

test('progress ends at the end', async () => {
  const reports = [];
  await simulate(fixed, { onProgress: (progress) => reports.push(progress) });
  expect(reports.at(-1)).toMatchObject({ time: 0.02, endTime: 0.02, steps: 20 });
});

test.each([{ thread: 2 }, { threads: 0 }, { signal: true }, { onProgress: 'yes' }])(
  'the option %j is refused',
  async (options) => {
    await expect(simulate(fixed, options)).rejects.toThrow(CaseError);
  },
);

test.each(['kinetic', 'hybrid', 'navier-stokes', 'euler'])(
  'a %s run that blows up names the step, time and place',
  async (model) => {
    const simulation = await createSimulation(
      vary(WAVE_2D, { model, limiter: 'none', time: { step: 0.1 } }),
    );
    const error = await simulation.advanceTo(100).catch((caught) => caught);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(/^step \d+, t = [\d.]+, x = [\d.]+, y = [\d.]+: /);
    expect(error.step).toBeLessThan(20);
    expect(error.time).toBeCloseTo(0.1 * (error.step - 1));
    expect(() => simulation.snapshot()).toThrow(error);
  },
);

test('a kinetic case too large for WebAssembly is refused', async () => {
  const huge = vary(examples['riemann-2d'], { model: 'kinetic', velocity: { points: 256 } });
  await expect(simulate(huge)).rejects.toThrow(/needs 6\.\d+ GB, and WebAssembly has 4 GiB/);
});

test.each(Object.keys(examples))('the example %s starts without a warning', async (name) => {
  const simulation = await createSimulation(examples[name]);
  await simulation.advanceBy(2);
  const { summary } = simulation.snapshot();
  simulation.dispose();
  expect(summary.steps).toBe(2);
  expect(summary.warnings).toEqual([]);
});

test('totals keep their digits when the energy dwarfs the mass', async () => {
  const simulation = await createSimulation({
    gas: { species: 'helium' },
    model: 'euler',
    mesh: { x: unit(200), y: unit(200) },
    initial: { density: 0.001, temperature: '3000 + 3e5*(x < 0.01)*(y < 0.01)' },
    boundaries: { x: 'periodic', y: 'periodic' },
  });
  expect(Math.abs(simulation.snapshot().summary.totals.initial.mass / 0.001 - 1)).toBeLessThan(
    2e-15,
  );
  simulation.dispose();
});

test('the CSV of a large mesh, which is made in pieces, has every cell once and in order', async () => {
  const simulation = await createSimulation(
    vary(WAVE_1D, { model: 'euler', velocity: undefined, mesh: { x: unit(10_000), degree: 0 } }),
  );
  const result = simulation.snapshot();
  simulation.dispose();
  const [, ...rows] = knudsen.toCsv(result).trimEnd().split('\n');
  expect(rows.map((row) => Number(row.split(',')[0]))).toEqual([...result.x]);
});
