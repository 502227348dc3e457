import { simulate, toBoundariesCsv } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { unit, vary } from '../support/cases.js';
import { driftOf } from '../support/measures.js';
import {
  REST,
  WALL,
  adiabaticMiss,
  cylinderMiss,
  pistonMiss,
  soundMiss,
  squeezeFilmMiss,
} from '../support/walls.js';

const PLATES = { gas: { knudsen: 0.1 }, mesh: { x: unit(8) }, initial: REST, time: { end: 0.5 } };
const ADIABATIC = { type: 'wall', heatFlux: 0 };

describe('a wall that is given its heat flux', () => {
  test('takes the adiabatic temperature of dense Couette flow', async () => {
    expect(Math.abs(await adiabaticMiss(2e-4))).toBeLessThan(2e-3);
    const fluid = {
      model: 'navier-stokes',
      mesh: { x: unit(3), degree: 2 },
      steady: { tolerance: 1e-6 },
    };
    expect(Math.abs(await adiabaticMiss(2e-3, fluid))).toBeLessThan(0.01);
  });

  test.each([{}, { collision: 'shakhov', internalDegrees: 2 }])(
    'takes the temperature that gave that flux, in %j',
    async (gas) => {
      const withLeft = (left) =>
        simulate({
          ...vary(PLATES, { gas }),
          velocity: { points: 24, cutoff: 8 },
          steady: true,
          boundaries: { left: { ...left, accommodation: 0.7 }, right: WALL },
        });
      const { heatFlux } = (await withLeft({ ...WALL, temperature: 1.5 })).summary.boundaries.left;
      const result = await withLeft({ type: 'wall', heatFlux });
      expect(result.summary.boundaries.left.temperature).toBeCloseTo(1.5, 6);
      expect(result.summary.errors.boundaries.left.temperature).toBeGreaterThan(0);
      expect(toBoundariesCsv(result)).toMatch(/,temperature\nleft,.*,1\.(5|49)\d*\nright,.*,\n$/);
    },
  );

  test('enlarges the velocity grid to hold a wall far hotter than the gas in free flight', async () => {
    const boundaries = { left: { type: 'wall', heatFlux: -4 }, right: { type: 'inflow', ...REST } };
    const { summary } = await simulate({
      ...PLATES,
      gas: { knudsen: 1e8 },
      steady: true,
      boundaries,
    });
    expect(summary.boundaries.left.temperature / (1 + 4 * Math.sqrt(Math.PI / 2))).toBeCloseTo(
      1,
      3,
    );
  });

  test.each(['kinetic', 'hybrid', 'navier-stokes'])(
    'lets just that heat into a round-ended box, with model %s',
    async (model) => {
      const result = await simulate({
        gas: { knudsen: 0.01 },
        mesh: {
          outline: {
            name: 'rim',
            path: [
              { to: [0, 0] },
              { to: [1, 0], name: 'floor' },
              { to: [0, 0.5], through: [0.8, 0.5] },
            ],
          },
          size: 0.4,
        },
        initial: { ...REST, velocity: '0.1 * y' },
        boundaries: {
          rim: { ...ADIABATIC, accommodation: 0.5 },
          floor: { type: 'wall', heatFlux: '-0.02 * x' },
        },
        model,
        time: { end: 0.01 },
      });
      const { initial, final } = result.summary.totals;
      expect((final.energy - initial.energy) / (0.01 * 0.01)).toBeCloseTo(1, 8);
      expect(driftOf(result).mass).toBeLessThan(1e-13);
    },
  );

  test('leaves an insulated box its energy in the steady state', async () => {
    const { fields } = await simulate({
      ...PLATES,
      initial: { density: 1, temperature: '1 + x' },
      steady: true,
      boundaries: { x: ADIABATIC },
    });
    expect(fields.temperature[0]).toBeCloseTo(1.5, 7);
  });

  test.each([
    [{ left: { ...WALL, heatFlux: 0 } }, {}, /exactly one of temperature and heatFlux/],
    [{ left: { type: 'wall' } }, {}, /exactly one of temperature and heatFlux/],
    [
      { left: { type: 'wall', heatFlux: 1, accommodation: 0 } },
      {},
      /no accommodation takes no heat/,
    ],
    [{ left: { type: 'wall', heatFlux: 5 } }, {}, /more than the gas brings/],
    [
      { left: { type: 'wall', heatFlux: -1 }, right: ADIABATIC },
      { steady: true },
      /to balance the heat/,
    ],
    [
      { left: { ...ADIABATIC, velocity: [0, 1] }, right: ADIABATIC },
      { steady: true },
      /to balance the heat/,
    ],
  ])('refuses %j', async (boundaries, more, message) => {
    await expect(
      simulate({ ...PLATES, boundaries: { right: WALL, ...boundaries }, ...more }),
    ).rejects.toThrow(message);
  });
});

describe('a wall that vibrates', () => {
  test.each([{ model: 'navier-stokes' }, { model: 'hybrid' }, { time: { method: 'implicit' } }])(
    'sends out a plane sound wave, with %j',
    async (how) => {
      expect(await soundMiss(how)).toBeLessThan(5e-3);
    },
  );

  test.each([
    [1, 'explicit'],
    [0.5, 'implicit'],
    [0, 'explicit'],
  ])(
    'meets the exact force in free flight, at accommodation %s with %s steps',
    async (accommodation, method) => {
      expect(await pistonMiss(accommodation, method)).toBeLessThan(2e-4);
    },
  );

  test('meets it on a cylinder', async () => {
    expect(await cylinderMiss(0.5)).toBeLessThan(2e-3);
  });

  test("squeezes a long film as Reynolds's equation with slip has it", async () => {
    expect(await squeezeFilmMiss()).toBeLessThan(0.01);
  });

  test('warns once its displacement is not small beside the gap', async () => {
    const warningsAt = async (speed) => {
      const boundaries = { left: { ...WALL, velocity: `${speed} * sin(t)` }, right: WALL };
      return (await simulate({ ...PLATES, boundaries, time: { end: 3 } })).summary.warnings.join();
    };
    expect(await warningsAt(0.02)).toBe('');
    expect(await warningsAt(0.03)).toMatch(
      /vibration of "left" is not small: its displacement passes 5% of the gap of 1/,
    );
  });

  test('is refused a steady speed along the normal, even beside one that changes along the wall', async () => {
    const boundaries = { left: { ...WALL, velocity: [0.01, 'sin(t)'] }, right: WALL };
    await expect(simulate({ ...PLATES, boundaries })).rejects.toThrow(
      /left.velocity.*vibrates as a formula in t/,
    );
  });
});

describe('a polygon that spins up', () => {
  const RAMP = 'min(1, 1000 * t)';
  const path = Array.from({ length: 20 }, (_, corner) => ({
    to: [Math.cos, Math.sin].map((of) => of(0.1 + (corner * Math.PI) / 10)),
  }));
  const spin = (time, rate = 0.3, shaking = '0') =>
    simulate({
      gas: { knudsen: 0.1 },
      mesh: { outline: { name: 'rim', path }, size: 0.6 },
      velocity: { points: 12, cutoff: 5.5 },
      initial: { density: '1 + 0.3 * x * y + 0.2 * x', temperature: 1 },
      boundaries: {
        rim: {
          ...WALL,
          velocity: [
            `-${rate} * y * ${RAMP} + x * ${shaking}`,
            `${rate} * x * ${RAMP} + y * ${shaking}`,
          ],
        },
      },
      time,
    });

  test.each([{ end: 0.1 }, { end: 2000, method: 'implicit', step: 1000 }])(
    'only slides, and keeps its mass, with %j',
    async (time) => {
      const result = await spin(time);
      expect(driftOf(result).mass).toBeLessThan(1e-12);
      expect(result.summary.warnings).toEqual([]);
    },
  );

  test('still displaces gas by a vibration that is slight beside its sliding', async () => {
    const { summary } = await spin({ end: 0.02 }, 3e-3, '1e-3 * t');
    // The divergence of the vibration is twice its rate.
    const displaced = 2 * 1e-3 * 0.02 * summary.totals.initial.mass;
    expect(summary.boundaries.rim.massFlow / displaced).toBeCloseTo(1, 1);
  });
});
