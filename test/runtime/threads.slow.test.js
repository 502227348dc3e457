import { spawnSync } from 'node:child_process';
import { platform } from '#platform';
import fc from 'fast-check';
import { examples, simulate } from 'knudsen';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { checkCase } from '../../src/case/parse.js';
import * as source from '../../src/index.js';
import { createProblem } from '../../src/problem/problem.js';
import { partition, sharesFor } from '../../src/runtime/partition.js';
import { countThreads } from '../../src/state/threads.js';
import { WAVE_1D, WAVE_2D, unit, vary, withModel } from '../support/cases.js';
import { ROOT } from '../support/files.js';
import { math } from '../support/internals.js';
import { sum } from '../support/measures.js';
import { holds } from '../support/properties.js';

const axis = { from: -0.5, to: 0.5, cells: 27 };
const RIEMANN = vary(examples['riemann-2d'], {
  gas: { epsilon: 0.003 },
  mesh: { x: axis, y: axis },
  velocity: { cutoff: 5, points: 26 },
  time: { end: 0.1, step: undefined },
});
const GHOST = vary(examples['ghost-effect'], {
  mesh: { x: unit(14), y: unit(7) },
  time: { end: 0.02 },
});

test.each(
  Object.entries({
    'a hybrid with moving shocks': RIEMANN,
    'a hybrid with walls and periodic sides': GHOST,
    'a periodic kinetic run over several strips': withModel(
      vary(WAVE_2D, { mesh: { x: unit(26), y: unit(3) }, time: { end: 0.003 } }),
      'kinetic',
    ),
    'steady sweeps round a solid': vary(examples['knudsen-pump'], {
      mesh: { x: { from: 0, to: 6, cells: 8 }, y: { from: 0, to: 1.5, cells: 3 } },
      velocity: { points: 14 },
    }),
    'steady sweeps under a force': examples.poiseuille,
    'ES-BGK at third order with a limiter': vary(WAVE_2D, {
      gas: { collision: 'es-bgk' },
      mesh: { degree: 2 },
      initial: { density: '1 + (x < y)' },
      velocity: undefined,
      force: [0.1, 0],
      time: { end: 0.01 },
    }),
    'a fluid': withModel(WAVE_2D, 'navier-stokes'),
    'a 1D hybrid': vary(examples['evaporation-strong'], { time: { end: 0.02 } }),
    'fewer cells than threads': withModel(vary(WAVE_1D, { mesh: { x: unit(2) } }), 'kinetic'),
  }),
)('1, 2, 3 and 7 threads give the same bits for %s', async (_, input) => {
  const one = await simulate(input, { threads: 1 });
  for (const threads of [2, 3, 7]) {
    const many = await simulate(input, { threads });
    expect(many.fields).toEqual(one.fields);
    expect({ ...many.summary, seconds: 0 }).toEqual({ ...one.summary, seconds: 0 });
  }
});

test('and the same message for a run that fails', async () => {
  const input = vary(WAVE_2D, { model: 'kinetic', limiter: 'none', time: { step: 0.1, end: 100 } });
  const messages = [];
  for (const threads of [1, 2, 7])
    messages.push(await simulate(input, { threads }).catch((error) => error.message));
  expect(messages).toEqual(new Array(3).fill(expect.stringMatching(/^step \d/)));
  expect(new Set(messages).size).toBe(1);
});

test('by default a large case gets every core, and a small one a single thread', () => {
  const count = (input) => countThreads(createProblem(checkCase(input), math), { cores: 16 });
  expect([count(examples['riemann-2d']), count(examples['evaporation-weak'])]).toEqual([16, 1]);
});

test('parts cover a list, each within one item of its share of the cost', () =>
  holds(
    200,
    {
      costs: fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 80 }),
      threads: fc.integer({ min: 1, max: 7 }),
    },
    ({ costs, threads }) => {
      const shares = sharesFor(threads, 'coarse');
      const bounds = new Int32Array(shares.length + 1);
      partition(bounds, shares, Float64Array.from(costs));
      const parts = shares.map((_, part) => costs.slice(bounds[part], bounds[part + 1]));
      expect(parts.flat()).toEqual(costs);
      parts.forEach((part, index) =>
        expect(Math.abs(sum(part) - shares[index] * sum(costs))).toBeLessThanOrEqual(9),
      );
    },
  ));

describe('a worker that dies fails the run', () => {
  afterEach(() => vi.restoreAllMocks());
  const { spawn } = platform;
  const endless = vary(withModel(RIEMANN, 'kinetic'), { time: { end: 1e6 } });
  const death = {
    name: 'RunError',
    message: expect.stringMatching(/^step \d+, t = .*: a worker thread died/),
  };

  test.each([0, 30, 170])('when it is killed after %i ms', async (delay) => {
    vi.spyOn(platform, 'spawn').mockImplementationOnce((...words) => {
      const worker = spawn(...words);
      worker.ready.then(() => setTimeout(worker.terminate, delay));
      return worker;
    });
    await expect(source.simulate(endless, { threads: 3 })).rejects.toMatchObject(death);
  });

  test.each([
    ['while it starts', { module: undefined }],
    ['in the middle of its part', { workspace: 2 ** 31 }],
  ])('when it crashes %s', async (_, fault) => {
    vi.spyOn(platform, 'spawn').mockImplementationOnce((setup, onDeath) =>
      spawn({ ...setup, ...fault }, onDeath),
    );
    await expect(source.simulate(endless, { threads: 2 })).rejects.toMatchObject(death);
  });
});

test('a simulation that is never disposed of does not keep the process alive', () => {
  const program = `
    import { createSimulation, examples } from 'knudsen';
    const simulation = await createSimulation(examples['shock-tube'], { threads: 3 });
    await simulation.advanceTo(0.01);
    console.log(simulation.time);`;
  const { status, stdout } = spawnSync(
    process.execPath,
    ['--input-type=module', '--eval', program],
    { cwd: ROOT, encoding: 'utf8', timeout: 60_000 },
  );
  expect([status, stdout]).toEqual([0, '0.01\n']);
});
