import { createSimulation, simulate, toCsv, toReport, toSvg, toVtk } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { SOD, WAVE_1D, WAVE_2D, tube, unit, vary, withModel } from '../support/cases.js';
import { eulerDensity } from '../support/exact.js';
import { hybridError } from '../support/hybrid-flows.js';
import { driftOf, largest, relativeL1 } from '../support/measures.js';
import {
  nitrogenShockMiss,
  rankineHugoniot,
  soundIn,
  tabled,
  transportOf,
} from '../support/molecules.js';
import { rectangle } from '../support/shapes.js';

const DIATOMIC = { internalDegrees: 2, bulkViscosity: 0.8 };
const missOf = (value, expected) => Math.abs(value / expected - 1);
const wall = (temperature, more) => ({ type: 'wall', temperature, ...more });
const plates = (gas, [cold, hot] = [1, 1.5]) => ({
  gas,
  mesh: { x: unit(6) },
  initial: { density: 1, temperature: cold },
  boundaries: { left: wall(cold), right: wall(hot) },
  steady: true,
  accuracy: 'none',
});
const inSi = (gas, temperatures = [300, 310]) =>
  vary(plates(gas, temperatures), { mesh: { x: { from: 0, to: 1e-7, cells: 4 } } });

describe.each(['bgk', 'es-bgk', 'shakhov'])('%s', (collision) => {
  // Two streams mix long before they collide, and all their motion becomes translational heat.
  test.each([1, 2])(
    'the two temperatures meet at the rate that the bulk viscosity sets, on %i axes',
    async (axes) => {
      const simulation = await createSimulation({
        gas: { epsilon: 1000, collision, ...DIATOMIC },
        mesh: { x: { from: 0, to: 2, cells: 2 }, degree: 0 },
        initial: { density: 1, temperature: 1, velocity: ['1 - 2*(x > 1)', axes === 2 ? 0.1 : 0] },
        velocity: { rule: 'uniform', cutoff: 8, points: 20 },
        boundaries: { x: 'periodic' },
        model: 'kinetic',
        time: { order: 2 },
      });
      await simulation.advanceTo(900);
      const { translationalTemperature, internalTemperature, temperature } = simulation
        .snapshot()
        .sample(0.5);
      simulation.dispose();
      const exchangeTime = (0.8 / (4 / 15)) * 500 * Math.sqrt(Math.PI);
      expect(temperature).toBeCloseTo(1.2, 12);
      expect(
        missOf(translationalTemperature - internalTemperature, Math.exp(-900 / exchangeTime) / 3),
      ).toBeLessThan(1e-3);
    },
  );

  test('a hybrid conserves, and is within its tolerance of the kinetic run', async () => {
    const input = vary(WAVE_1D, {
      gas: { epsilon: 3e-4, collision, ...DIATOMIC },
      mesh: { x: unit(40) },
      hybrid: { kineticWhere: 'x < 0.2' },
    });
    const [hybrid, kinetic] = [await simulate(input), await simulate(withModel(input, 'kinetic'))];
    expect(hybrid.summary.kineticShare).toBeLessThan(0.9);
    expect(hybridError(hybrid, kinetic)).toBeLessThan(0.002);
    for (const result of [hybrid, kinetic])
      expect(largest(Object.values(driftOf(result)))).toBeLessThan(1e-12);
  });

  test('marching settles where sweeps do, with a force and a wall that partly mirrors', async () => {
    const input = vary(plates({ rarefaction: 2, collision, ...DIATOMIC }), {
      force: [0.2, 0.2],
      boundaries: { left: wall(1, { accommodation: 0.6 }) },
    });
    const [swept, marched] = [
      await simulate(input),
      await simulate(
        vary(input, { steady: { method: 'marching', tolerance: 1e-5 }, limiter: 'none' }),
      ),
    ];
    for (const load of ['heatFlux', 'shear', 'pressure'])
      expect(
        missOf(marched.summary.boundaries.left[load], swept.summary.boundaries.left[load]),
      ).toBeLessThan(0.002);
  });

  test('few internal degrees give the monatomic answer', async () => {
    const fluxOf = async (more) =>
      (await simulate(plates({ rarefaction: 3, collision, ...more }))).summary.boundaries.left
        .heatFlux;
    expect(missOf(await fluxOf({ internalDegrees: 1e-6 }), await fluxOf({}))).toBeLessThan(1e-5);
  });
});

test.each([
  ['air', 'shakhov'],
  ['water', 'es-bgk'],
  ['hydrogen', 'shakhov'],
])('%s with %s has its tabled viscosity and conductivity', async (species, collision) => {
  const [found, table] = [await transportOf(species, { collision }), tabled(species)];
  expect(missOf(found.viscosity, table.viscosity)).toBeLessThan(0.003);
  expect(missOf(found.conductivity, table.conductivity)).toBeLessThan(0.003);
});

test.each([
  ['nitrogen', { model: 'kinetic' }],
  ['methane', { model: 'kinetic', collision: 'es-bgk' }],
  ['carbon-dioxide', { model: 'navier-stokes' }],
])('sound in %s has its speed, and the decay of its bulk viscosity: %j', async (species, how) => {
  const { sound, bulkViscosity, given } = await soundIn(species, how);
  expect(missOf(sound, tabled(species).sound)).toBeLessThan(0.001);
  expect(missOf(bulkViscosity, given)).toBeLessThan(0.01);
});

test.each([
  ['a tensor mesh', { x: unit(3), y: unit(1) }],
  ['triangles', { outline: rectangle([0, 1], [0, 1]), size: 0.6 }],
])(
  'in free flight on %s, each molecule carries the internal energy of its last wall',
  async (_, mesh) => {
    const input = {
      ...vary(plates({ rarefaction: 1e-7, internalDegrees: 3 }, [1, 4]), {
        boundaries: { y: 'periodic' },
      }),
      mesh,
    };
    const result = await simulate(input);
    // A third of the molecules come from the hot wall, and each brings 2 T and 3/2 T.
    expect(
      missOf(result.summary.boundaries.left.heatFlux, ((4 / 3) * 3.5 * 3) / Math.sqrt(2 * Math.PI)),
    ).toBeLessThan(1e-3);
    expect(missOf(result.sample(0.4, 0.4).internalTemperature, 2)).toBeLessThan(1e-3);
  },
);

test.each(['euler', 'hybrid', 'kinetic'])(
  "Sod's tube at γ = 1.4 in a dense gas: %s",
  async (model) => {
    const result = await simulate(
      vary(tube(SOD, { epsilon: 1e-6, cells: 200, model }), { gas: { internalDegrees: 2 } }),
    );
    const exact = eulerDensity(...SOD, 1.4);
    expect(
      relativeL1(
        result.fields.density,
        result.x.map((x) => exact((x - 0.5) / 0.15)),
      ),
    ).toBeLessThan(0.006);
    // Sod's own figures for the gas between the contact and the shock.
    expect(result.sample(0.7).pressure).toBeCloseTo(0.30313, 2);
    expect(result.sample(0.7).ux).toBeCloseTo(0.92745, 2);
  },
);

test('a stream that meets a mirror leaves the state of Rankine and Hugoniot, as the grid grows', async () => {
  const [mach, gamma] = [4, 8 / 6];
  const behind = rankineHugoniot(mach, gamma);
  const stream = {
    density: 1,
    temperature: 1,
    velocity: -mach * Math.sqrt(gamma) * (1 - 1 / behind.density),
  };
  const result = await simulate({
    gas: { epsilon: 0.003, internalDegrees: 3, collision: 'shakhov' },
    mesh: { x: unit(60) },
    initial: stream,
    boundaries: { left: 'symmetry', right: { type: 'inflow', ...stream } },
    time: { end: 0.8 },
  });
  expect(missOf(result.sample(0.35).density, behind.density)).toBeLessThan(0.01);
  for (const name of ['translationalTemperature', 'internalTemperature'])
    expect(missOf(result.sample(0.35)[name], behind.temperature)).toBeLessThan(0.01);
});

test("a nitrogen shock meets Alsmeyer's", async () => {
  expect(await nitrogenShockMiss()).toBeLessThan(0.03);
});

test.each([
  ['degree 0', { mesh: { degree: 0 } }],
  [
    'triangles',
    { mesh: { x: undefined, y: undefined, outline: rectangle([0, 1], [0, 1]), size: 0.3 } },
  ],
])('a mixed mesh conserves at %s', async (_, changes) => {
  const input = vary(vary(WAVE_2D, changes), {
    gas: { epsilon: 0.002, collision: 'shakhov', ...DIATOMIC },
    hybrid: { kineticWhere: 'x < 0.5', toKinetic: 1 },
  });
  const result = await simulate(input);
  expect(result.summary.kineticShare).toBeLessThan(0.9);
  expect(largest(Object.values(driftOf(result)))).toBeLessThan(1e-12);
});

test('a wall that heats up moves the internal energy to a new grid whole', async () => {
  const input = vary(plates({ rarefaction: 0.5, ...DIATOMIC }), {
    boundaries: { right: wall('1 + 20*t') },
    steady: false,
    time: { end: 0.4 },
  });
  const grown = await simulate(input);
  const fixed = await simulate({ ...input, velocity: grown.summary.velocityGrid });
  expect(grown.summary.velocityGrid.cutoff).toBeGreaterThan(10);
  expect(
    missOf(grown.sample(0.8).internalTemperature, fixed.sample(0.8).internalTemperature),
  ).toBeLessThan(0.003);
});

test('only a molecular gas has two temperatures, and then in every output', async () => {
  const [molecular, atomic] = [
    await simulate(inSi({ species: 'N2' })),
    await simulate(inSi({ species: 'Ar' })),
  ];
  const texts = (result) => [
    toCsv(result),
    new TextDecoder().decode(toVtk(result)),
    toReport(result),
  ];
  for (const text of texts(molecular)) expect(text).toMatch(/internal ?temperature/i);
  for (const text of texts(atomic)) expect(text).not.toMatch(/internal ?temperature/i);
  expect(toSvg(molecular, { plot: 'translationalTemperature' })).toMatch(
    /Translational temperature/,
  );
  expect(() => toSvg(atomic, { plot: 'internalTemperature' })).toThrow(
    /only a gas with internal degrees/,
  );
  expect((await simulate(molecular.summary.case)).fields).toEqual(molecular.fields);
});

const CUSTOM = { mass: 4.65e-26, viscosity: 1.79e-5, referenceTemperature: 300 };

test.each([
  [inSi({ species: CUSTOM }), [expect.stringMatching(/mass of nitrogen.*species: nitrogen/)]],
  [inSi({ species: CUSTOM, internalDegrees: 0 }), []],
  [
    inSi({ species: 'air' }, [300, 900]),
    [expect.stringMatching(/for air holds from about 30 K to 600 K, and this run reaches 900 K/)],
  ],
  [
    vary(inSi({ species: 'CO2' }), { boundaries: { right: wall(300, { velocity: [0, 900] }) } }),
    [expect.stringMatching(/for carbon-dioxide/)],
  ],
  [inSi({ species: 'air', internalDegrees: 2.8 }, [300, 900]), []],
])('a doubtful gas gets its warning: %#', async (input, warnings) => {
  expect((await simulate(input)).summary.warnings).toEqual(warnings);
});

test.each([
  [{ species: 'air', collision: 'boltzmann' }, /gas\.collision.*for atoms/],
  [{ species: 'argon', bulkViscosity: 1 }, /gas\.bulkViscosity.*without internalDegrees/],
  [{ species: 'air', bulkViscosity: 0 }, /gas\.bulkViscosity.*at least 0\.268 times the shear/],
  [{ species: 'air', internalDegrees: -1 }, /gas\.internalDegrees/],
])('%j is refused', async (gas, message) => {
  await expect(simulate(inSi(gas))).rejects.toThrow(message);
});

test.each([
  ['H2', 2, { prandtl: expect.closeTo(0.68, 1), bulkViscosity: 35 }],
  ['H2O', 3, { prandtl: expect.closeTo(0.981, 2), bulkViscosity: expect.closeTo(0.52, 2) }],
  ['CO2', 2, { bulkViscosity: 0.41 }],
])('%s keeps what was measured of it with %d degrees', async (species, internalDegrees, kept) => {
  const { summary } = await simulate(inSi({ species, internalDegrees }));
  expect(summary.case.gas).toMatchObject(kept);
});

test('without exchange, an expansion cools the translation alone', async () => {
  const { fields } = await simulate({
    model: 'kinetic',
    gas: { epsilon: 1e-5, internalDegrees: 2, bulkViscosity: 1e9 },
    mesh: { x: unit(8) },
    initial: { density: 1, temperature: 1, velocity: '2 * x' },
    velocity: { rule: 'uniform', cutoff: 7.5, points: 120 },
    boundaries: { left: 'symmetry', right: 'vacuum' },
    time: { end: 16 },
    accuracy: 'none',
  });
  expect(fields.translationalTemperature[0]).toBeLessThan(0.03);
  expect(fields.internalTemperature[0]).toBeCloseTo(1, 2);
});

test.each([
  ['H2', [expect.stringMatching(/internal energy.*model: hybrid/)]],
  ['air', []],
])('Navier-Stokes says whether %s exchanges too slowly for it', async (species, warnings) => {
  const { summary } = await simulate({
    model: 'navier-stokes',
    gas: { species },
    mesh: { x: { from: 0, to: 1e-4, cells: 20 } },
    initial: { pressure: 1e5, temperature: 300 },
    boundaries: { x: 'periodic' },
    time: { end: 1e-11 },
    accuracy: 'none',
  });
  expect(summary.warnings).toEqual(warnings);
});
