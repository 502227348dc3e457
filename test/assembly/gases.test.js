import fc from 'fast-check';
import { simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { WAVE_1D, WAVE_2D, simulateEach, unit, vary } from '../support/cases.js';
import { driftOf, largest, largestGap, orderOf, relativeL1 } from '../support/measures.js';
import { between, holds } from '../support/properties.js';
import { measurePrandtl } from '../support/relaxation.js';

describe.each([1, 2])('with %i velocity axes', (axes) => {
  test.each([
    ['bgk', undefined, 1],
    ['shakhov', undefined, 2 / 3],
    ['es-bgk', undefined, 2 / 3],
    ['shakhov', 0.4, 0.4],
    ['es-bgk', 1.3, 1.3],
  ])(
    'stress decays at p/μ and heat flux at Pr times that: %s, prandtl %s',
    async (collision, prandtl, expected) => {
      const measured = await measurePrandtl({ collision, prandtl }, axes);
      expect(measured.prandtl / expected).toBeCloseTo(1, 4);
      expect(measured.stressRate).toBeCloseTo(1, 4);
    },
  );
});

test('every model conserves on a coarse grid', () =>
  holds(
    12,
    {
      collision: fc.constantFrom('es-bgk', 'shakhov'),
      base: fc.constantFrom(WAVE_1D, WAVE_2D),
      epsilon: between(0.002, 0.3),
      rule: fc.constantFrom('uniform', 'half-range'),
      viscosityExponent: between(0.5, 1),
    },
    async ({ base, rule, ...gas }) => {
      const result = await simulate(
        vary(base, {
          gas,
          velocity: { rule, cutoff: 5, points: 12 },
          hybrid: { kineticWhere: 'x < 0.6' },
        }),
      );
      expect(largest(Object.values(driftOf(result)))).toBeLessThan(1e-13);
    },
  ));

test.each(['es-bgk', 'shakhov'])(
  'the fluid has the viscosity and conductivity of %s',
  async (collision) => {
    const base = vary(WAVE_1D, {
      mesh: { degree: 3 },
      velocity: undefined,
      initial: { velocity: ['0.2*cos(2*pi*x)', '0.3*sin(2*pi*x)'] },
      time: { end: 0.1 },
    });
    const gaps = [];
    for (const epsilon of [4e-3, 2e-3]) {
      const gas = { epsilon, collision, viscosityExponent: 0.7 };
      const [fluid, kinetic] = await simulateEach(
        ['navier-stokes', 'kinetic'].map((model) => vary(base, { gas, model })),
      );
      gaps.push(
        ['temperature', 'uy'].map((field) =>
          largestGap(fluid.fields[field], kinetic.fields[field]),
        ),
      );
    }
    for (const field of [0, 1]) expect(orderOf(gaps.map((gap) => gap[field]))).toBeCloseTo(2, 0.3);
  },
);

describe('SI units', () => {
  const R = 1.380649e-23 / 6.63e-26;
  const [temperature, knudsen] = [300, 0.004];
  const speed = Math.sqrt(R * temperature);
  const viscosity = 2.115e-5 * (temperature / 273) ** 0.81;

  /** One flow, in units of its own. */
  const flow = (gas, { length, density, speed, temperature }, indicator) => ({
    gas: { ...gas, collision: 'shakhov' },
    mesh: { x: { from: 0, to: length, cells: 40 } },
    initial: [
      { density, temperature },
      {
        where: `x > 0.5*${length}`,
        density: 0.4 * density,
        temperature: 0.8 * temperature,
        velocity: [0, 0.3 * speed],
      },
    ],
    boundaries: {
      left: {
        type: 'wall',
        temperature: `${temperature}*(1 + t*${speed / length})`,
        accommodation: 0.8,
      },
      right: {
        type: 'pressure',
        pressure: 0.32 * density * speed ** 2,
        temperature: 0.8 * temperature,
      },
    },
    force: (0.1 * speed ** 2) / length,
    hybrid: { indicator },
    time: { end: (0.1 * length) / speed },
  });

  test.each([
    [1, 'local'],
    [25e-9, 'local'],
    [25e-9, 'filbet-xiong'],
  ])('a flow at %f m is the scaled flow, %s', async (length, indicator) => {
    const density = (viscosity * Math.sqrt(Math.PI / 2)) / (speed * knudsen * length);
    const [scaled, real] = await simulateEach([
      flow(
        { knudsen, viscosityExponent: 0.81 },
        { length: 1, density: 1, speed: 1, temperature: 1 },
        indicator,
      ),
      flow({ species: 'argon' }, { length, density, speed, temperature }, indicator),
    ]);
    const pressure = density * speed ** 2;
    expect(real.fields.kinetic).toEqual(scaled.fields.kinetic);
    expect(new Set(real.fields.kinetic).size).toBe(2);
    for (const [field, size] of Object.entries({
      density,
      ux: speed,
      uy: speed,
      temperature,
      pressure,
      pxy: pressure,
      qx: pressure * speed,
    })) {
      expect(
        relativeL1(
          real.fields[field].map((value) => value / size),
          scaled.fields[field],
        ),
        field,
      ).toBeLessThan(1e-7);
    }
    expect(real.summary.boundaries.left.heatFlux / (pressure * speed)).toBeCloseTo(
      scaled.summary.boundaries.left.heatFlux,
      7,
    );
    expect(real.summary.boundaries.right.heatFlux / (pressure * speed)).toBeCloseTo(
      scaled.summary.boundaries.right.heatFlux,
      7,
    );
    expect(real.summary.regime).toMatchObject({
      knudsen: expect.closeTo(knudsen, 10),
      length,
      temperature: expect.closeTo(300, 8),
    });
  });

  // Densities at 0 °C and one atmosphere follow from the molar masses.
  test.each([
    ['helium', 4.0026],
    ['neon', 20.18],
    ['argon', 39.948],
    ['krypton', 83.798],
    ['xenon', 131.29],
    [{ mass: 1e-26, viscosity: 1e-5, referenceTemperature: 300 }, 6.022],
  ])('%j has its density', async (species, grams) => {
    const initial = { pressure: 101325, temperature: 273.15 };
    const { fields, summary } = await simulate({
      gas: { species },
      mesh: { x: unit(1) },
      initial,
      boundaries: { x: 'periodic' },
      time: { end: 0 },
    });
    expect(fields.density[0] / (grams / 22.414)).toBeCloseTo(1, 2);
    expect(summary.case.gas).toMatchObject({ collision: 'shakhov', prandtl: 2 / 3 });
  });
});

describe('a body force', () => {
  describe.each(['kinetic', 'navier-stokes'])('%s', (model) => {
    test('accelerates uniform gas as a whole, beyond its first grid', async () => {
      const { fields } = await simulate({
        ...WAVE_1D,
        velocity: undefined,
        model,
        initial: { density: 2, temperature: 1 },
        force: ['6*t', -1],
        time: { end: 1, order: 3 },
      });
      expect(largestGap(fields.ux, 3) + largestGap(fields.uy, -1)).toBeLessThan(1e-6);
      expect(largestGap(fields.temperature, 1)).toBeLessThan(1e-5);
    });

    test('holds up a barometric atmosphere', async () => {
      const input = {
        gas: { knudsen: 0.02 },
        mesh: { x: unit(8), degree: 3 },
        model,
        initial: { density: 'exp(-x)', temperature: 1 },
        force: -1,
      };
      const result = await simulate({
        ...input,
        boundaries: { x: { type: 'wall', temperature: 1 } },
        time: { end: 0.5 },
      });
      expect(
        largestGap(result.fields.ux, 0) + largestGap(result.fields.temperature, 1),
      ).toBeLessThan(2e-5);
      expect(driftOf(result).mass).toBeLessThan(1e-13);
    });
  });

  // Seen from a falling frame, nothing has changed. The gas is far from equilibrium throughout.
  test.each(['uniform', 'half-range'])(
    'only shifts a collisionless wave, on a %s grid',
    async (rule) => {
      const base = vary(WAVE_1D, {
        gas: { epsilon: 1e6 },
        mesh: { degree: 3 },
        velocity: { rule, cutoff: 7, points: 56 },
        model: 'kinetic',
        time: { end: 0.25 },
      });
      const [still, falling] = await simulateEach([base, { ...base, force: 2 }]);
      const shifted = (values) => values.map((_, cell) => values[(cell + 1) % 16]);
      expect(
        largestGap(
          shifted(falling.fields.ux).map((ux) => ux - 0.5),
          still.fields.ux,
        ),
      ).toBeLessThan(1e-4);
      expect(largestGap(shifted(falling.fields.qx), still.fields.qx)).toBeLessThan(2e-4);
      expect(largest(still.fields.qx)).toBeGreaterThan(0.05);
    },
  );
});
