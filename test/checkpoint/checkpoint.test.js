import { crc32 as reference } from 'node:zlib';
import fc from 'fast-check';
import {
  CaseError,
  CheckpointError,
  RunError,
  createSimulation,
  examples,
  restoreSimulation,
  simulate,
} from 'knudsen';
import { describe, expect, test } from 'vitest';
import { decodeState, encodeState, sourceOf } from '../../src/checkpoint/container.js';
import { crc32 } from '../../src/checkpoint/crc32.js';
import { SOD, WAVE_1D, WAVE_2D, tube, unit, vary } from '../support/cases.js';
import { holds } from '../support/properties.js';

const comparable = ({ fields, summary, history, residuals, loads }) => ({
  fields,
  summary: { ...summary, seconds: 0 },
  history,
  residuals,
  loads,
});

async function savedAfter(steps, input) {
  const simulation = await createSimulation(input, { threads: 1 });
  await simulation.advanceBy(steps);
  const saved = {
    bytes: simulation.save(),
    snapshot: simulation.snapshot(),
    isFinished: simulation.isFinished,
  };
  simulation.dispose();
  return saved;
}

describe.each(
  Object.entries({
    'a second-order hybrid with shocks': tube(SOD, { cells: 40 }),
    'a third-order 2D hybrid': vary(WAVE_2D, {
      gas: { epsilon: 0.004, collision: 'shakhov' },
      mesh: { x: unit(4), y: unit(4), degree: 2 },
      velocity: undefined,
      time: { end: 0.12 },
    }),
    'a run whose grid grows, with a moving zone and force': {
      ...vary(WAVE_1D, {
        velocity: undefined,
        boundaries: { x: { type: 'wall', temperature: '1 + 30*t' } },
        time: { end: 0.1 },
      }),
      force: '3*t',
      hybrid: { kineticWhere: 'x < 0.1 + 3*t' },
    },
    'a fluid at a fixed step': vary(WAVE_1D, {
      model: 'euler',
      velocity: undefined,
      time: { step: 0.0013 },
    }),
    'steady sweeps': vary(examples.cavity, { mesh: { x: unit(4), y: unit(4) } }),
    'Boltzmann collisions in sweeps': vary(examples['heat-transfer'], {
      gas: { collision: 'boltzmann', viscosityExponent: 0.5 },
      mesh: { x: unit(4), degree: 1 },
    }),
    'Boltzmann collisions in a hybrid': vary(tube(SOD, { cells: 8, end: 0.12 }), {
      gas: { collision: 'boltzmann', viscosityExponent: 0.5 },
    }),
    'a molecular gas in sweeps': vary(examples['heat-transfer'], {
      gas: { internalDegrees: 2 },
      mesh: { x: unit(4), degree: 1 },
    }),
    'a molecular gas in a hybrid': vary(tube(SOD, { cells: 20 }), { gas: { internalDegrees: 2 } }),
    'round sweeps': vary(examples.cavity, {
      mesh: { x: unit(3), y: unit(3), axisymmetric: true },
      boundaries: { bottom: 'symmetry' },
    }),
    'steady sweeps from far away': {
      ...examples['evaporation-strong'],
      hybrid: undefined,
      time: undefined,
      steady: true,
    },
    'steady sweeps under a force': vary(examples.poiseuille, {
      gas: { rarefaction: 10 },
      mesh: { x: unit(6), degree: 1 },
      force: [0, 1],
    }),
    'steady marching': vary(examples['heat-transfer'], {
      model: 'hybrid',
      gas: { rarefaction: 30 },
      mesh: { x: unit(4), degree: 0 },
      steady: { tolerance: 1e-4, method: 'marching' },
    }),
  }),
)('%s', (_, given) => {
  const input = { ...given, accuracy: given.steady === true ? 'estimate' : 'none' };

  test('goes on from a checkpoint bit for bit, on other threads', async () => {
    const whole = await simulate(input);
    for (const steps of new Set([0, 1, 4, 7, Math.floor(0.8 * whole.summary.steps)])) {
      const { bytes, snapshot, isFinished } = await savedAfter(steps, input);
      expect(isFinished).toBe(false);
      const resumed = await restoreSimulation(bytes, { threads: steps === 4 ? 3 : 1 });
      expect(comparable(resumed.snapshot())).toEqual(comparable(snapshot));
      await resumed.finish();
      expect(comparable(resumed.snapshot())).toEqual(comparable(whole));
      resumed.dispose();
    }
  });
});

describe('the case of a run that goes on', () => {
  test('may have a later end, and nothing else new', async () => {
    const { bytes } = await savedAfter(3, WAVE_1D);
    const longer = vary(WAVE_1D, { time: { end: 0.2 } });
    const resumed = await restoreSimulation(bytes, { case: longer });
    await resumed.finish();
    expect(resumed.snapshot().fields).toEqual((await simulate(longer)).fields);
    await expect(
      restoreSimulation(bytes, { case: vary(WAVE_1D, { gas: { epsilon: 1 } }) }),
    ).rejects.toThrow('gas.epsilon: expected 0.02 as in the checkpoint, got 1');
    await expect(
      restoreSimulation(bytes, { case: vary(WAVE_1D, { time: { end: 0 } }) }),
    ).rejects.toThrow("time.end: expected at least the checkpoint's time");
  });

  test('is needed again if it has functions', async () => {
    const input = vary(WAVE_1D, { force: ({ t }) => t });
    const { bytes } = await savedAfter(3, input);
    await expect(restoreSimulation(bytes)).rejects.toThrow('force was a function');
    const resumed = await restoreSimulation(bytes, { case: input });
    await resumed.finish();
    expect(resumed.snapshot().fields).toEqual((await simulate(input)).fields);
  });
});

test("the checksum is zip's", () =>
  holds(100, { bytes: fc.uint8Array({ maxLength: 70 }) }, ({ bytes }) => {
    expect(crc32(bytes)).toBe(reference(bytes));
  }));

describe('a bad checkpoint is refused with the reason', async () => {
  const { bytes } = await savedAfter(2, tube(SOD, { cells: 8 }));
  const refusal = async (given) => {
    const error = await restoreSimulation(given).catch((caught) => caught);
    expect(error).toBeInstanceOf(CheckpointError);
    return error.message;
  };

  test('truncated anywhere', () =>
    holds(100, { length: fc.nat(bytes.length - 1) }, async ({ length }) => {
      expect(await refusal(bytes.slice(0, length))).toContain('truncated');
    }));

  test('with any bit changed', () =>
    holds(300, { at: fc.nat(bytes.length - 1), bit: fc.nat(7) }, async ({ at, bit }) => {
      const reason = await refusal(
        bytes.map((byte, index) => (index === at ? byte ^ (1 << bit) : byte)),
      );
      expect(reason).toMatch(at < 8 ? /not a knudsen/ : at < 12 ? /version|damaged/ : /damaged/);
    }));

  test('newer, longer, or something else', async () => {
    expect(await refusal(bytes.map((byte, index) => (index === 8 ? 3 : byte)))).toContain(
      'format version 3',
    );
    expect(await refusal(Uint8Array.of(...bytes, 0))).toContain('damaged');
    expect(await refusal(new TextEncoder().encode('gas: { epsilon: 1 }'))).toContain(
      'not a knudsen checkpoint',
    );
    expect(await refusal('checkpoint.knudsen')).toContain('expected a Uint8Array');
  });

  test('and nonsense under a good checksum gives none but our own errors', () => {
    const { state, tailOffset } = decodeState(sourceOf(bytes));
    const nonsense = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.float64Array({ maxLength: 70 }),
      fc.uint8Array({ maxLength: 9 }),
    );
    return holds(
      200,
      { key: fc.constantFrom(...Object.keys(state)), value: nonsense },
      async ({ key, value }) => {
        const head = encodeState({ ...state, [key]: value }, bytes.length - tailOffset);
        const forged = new Uint8Array(head.tailOffset + bytes.length - tailOffset);
        head.writeTo((offset, part) => forged.set(part, offset));
        forged.set(bytes.subarray(tailOffset), head.tailOffset);
        const outcome = await restoreSimulation(forged).catch((caught) => caught);
        expect(
          !(outcome instanceof Error) ||
            [CheckpointError, CaseError, RunError].some((Own) => outcome instanceof Own),
        ).toBe(true);
      },
    );
  });
});
