import { examples, simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { unit, vary } from '../support/cases.js';
import {
  HARD_SPHERES,
  decayOf,
  sphereHeat,
  sphereShear,
  steadyTransport,
} from '../support/hard-spheres.js';
import { SPHERES, SPHERE_COUETTE, SPHERE_HEAT } from '../support/published.js';

const missOf = (value, expected) => Math.abs(value / expected - 1);
const wall = (temperature, more) => ({ type: 'wall', temperature, ...more });
const PLATES = {
  gas: { rarefaction: 2, ...HARD_SPHERES },
  mesh: { x: unit(6) },
  initial: { density: 1, temperature: 1 },
  boundaries: { left: wall(1), right: wall(1.2) },
  steady: true,
  accuracy: 'none',
};

test("hard spheres between plates meet Sone's tables", async () => {
  for (const [k, shear] of [SPHERE_COUETTE[0], SPHERE_COUETTE[7]])
    expect(missOf((await sphereShear(k)).value, shear)).toBeLessThan(0.002);
  for (const [k, flux] of [SPHERE_HEAT[0], SPHERE_HEAT[6], SPHERE_HEAT.at(-1)])
    expect(missOf((await sphereHeat(k)).value, flux)).toBeLessThan(0.002);
});

test('a dense gas has the viscosity and conductivity of hard spheres', async () => {
  const { viscosity, conductivity } = await steadyTransport(0.5);
  expect(missOf(viscosity, 1)).toBeLessThan(0.003);
  expect(missOf(conductivity, 2.5 / SPHERES.prandtl)).toBeLessThan(0.003);
});

test('steps of a hundred collision times keep that conductivity', async () => {
  const found = await decayOf('heat', 0.5, { collisionsInStep: 100 });
  expect(missOf(found, 2.5 / SPHERES.prandtl)).toBeLessThan(0.003);
});

test('fluid cells have that conductivity', async () => {
  const input = vary(PLATES, {
    gas: { rarefaction: 100 },
    model: 'navier-stokes',
    steady: false,
    time: { end: 0.01 },
    initial: { density: 1, temperature: '1 + 0.2*x' },
  });
  const { qx, temperature } = (await simulate(input)).sample(0.5);
  expect(
    missOf(qx, (-0.2 * 2.5 * Math.sqrt(temperature / 2)) / (100 * SPHERES.prandtl)),
  ).toBeLessThan(0.002);
});

test('one velocity axis, two, and SI units give one answer', async () => {
  const half = { boundaries: { left: wall(1, { accommodation: 0.5 }) } };
  const [mass, temperature, length, density] = [6.63e-26, 300, 1e-6, 0.3];
  const speed = Math.sqrt((1.380649e-23 * temperature) / mass);
  const species = {
    mass,
    viscosity: (density * speed * length) / (2 * Math.SQRT2),
    referenceTemperature: temperature,
  };
  const fluxOf = async (changes) =>
    (await simulate(vary(vary(PLATES, half), changes))).summary.boundaries.left.heatFlux;
  const scaled = await fluxOf({});
  const inSi = await fluxOf({
    gas: { rarefaction: undefined, species },
    mesh: { x: { from: 0, to: length, cells: 6 } },
    initial: { density, temperature },
    boundaries: { left: wall(temperature, { accommodation: 0.5 }), right: wall(1.2 * temperature) },
  });
  expect(missOf(inSi / (density * speed ** 3), scaled)).toBeLessThan(1e-4);
  expect(missOf(await fluxOf({ initial: { velocity: [0, 1e-30] } }), scaled)).toBeLessThan(0.002);
});

test('marching settles where sweeps do, under a force too', async () => {
  const input = vary(PLATES, { mesh: { x: unit(3) }, force: 0.6 });
  const swept = await simulate(input);
  const marched = await simulate(
    vary(input, { steady: { method: 'marching', tolerance: 1e-4 }, limiter: 'none' }),
  );
  expect(swept.summary.collisionEvaluations).toBeLessThan(25);
  for (const load of ['heatFlux', 'pressure'])
    expect(
      missOf(marched.summary.boundaries.left[load], swept.summary.boundaries.left[load]),
    ).toBeLessThan(0.002);
});

test('a run that stops before the operator is used says so', async () => {
  const { summary } = await simulate(vary(PLATES, { steady: { maxIterations: 2 } }));
  expect(summary.warnings.join()).toMatch(/one of Shakhov's model/);
});

test('a fine transverse axis does not raise the modes', async () => {
  const { summary } = await simulate(vary(PLATES, { velocity: { transverse: { points: 52 } } }));
  expect(summary.velocityGrid).toMatchObject({ modes: 16, directions: 25 });
});

test('gas at rest gets no large bar on its velocity', async () => {
  const { summary } = await simulate(vary(PLATES, { mesh: { degree: 2 }, accuracy: 'estimate' }));
  expect(summary.errors.fields.velocity).toBeLessThan(0.002);
});

test('a loose tolerance does not end the sweeps before the operator is used', async () => {
  const { summary } = await simulate(vary(PLATES, { steady: { tolerance: 0.1 } }));
  expect(summary.collisionEvaluations).toBeGreaterThan(0);
});

test('the error bar covers a box that is too coarse, and the run warns of it', async () => {
  const [, flux] = SPHERE_HEAT[6];
  const gas = { rarefaction: 1 / (SPHERES.perRarefaction * SPHERE_HEAT[6][0]), ...HARD_SPHERES };
  const { summary } = await simulate(
    vary(examples['heat-transfer'], { gas, velocity: { modes: 8 } }),
  );
  const miss = Math.abs(summary.boundaries.left.heatFlux - 0.005 * Math.SQRT2 * flux);
  expect(miss / summary.boundaries.left.heatFlux).toBeGreaterThan(0.002);
  expect(summary.errors.boundaries.left.heatFlux).toBeGreaterThan(miss);
  expect(summary.errors.advice).toMatch(/velocity\.modes/);
  expect(summary.warnings).toEqual([
    expect.stringMatching(/^velocity\.modes is 8, and this gas would get 16/),
  ]);
});

test('the transverse axis and the modes grow as a wall heats up, and the mass stays', async () => {
  const input = vary(PLATES, {
    mesh: { x: unit(4) },
    boundaries: { left: wall('1 + 20*t') },
    steady: false,
    time: { end: 0.3 },
  });
  const { summary } = await simulate(input);
  const { velocityGrid, totals, boundaries } = summary;
  expect(velocityGrid.transverse.cutoff).toBeGreaterThan(4.2 * Math.sqrt(7));
  expect(velocityGrid.modes).toBe(20);
  expect(missOf(totals.final.mass, totals.initial.mass)).toBeLessThan(1e-12);
  const fixed = (await simulate({ ...input, velocity: velocityGrid })).summary;
  expect(missOf(boundaries.left.heatFlux, fixed.boundaries.left.heatFlux)).toBeLessThan(0.005);
});

test.each([
  [{ gas: { viscosityExponent: 0.3 } }, /gas\.viscosityExponent.*0\.5 \(hard spheres\) to 1/],
  [{ gas: { prandtl: 0.7 } }, /gas\.prandtl.*follows from the collisions/],
  [
    { gas: { collision: 'shakhov' }, velocity: { modes: 16 } },
    /velocity\.modes.*only gas\.collision: boltzmann/,
  ],
  [{ velocity: { modes: 18 } }, /velocity\.modes.*a multiple of 4 from 8 to 64/],
  [{ velocity: { directions: 24 } }, /velocity\.directions.*7, 13, 25, 43, 55 or 97/],
  [{ velocity: { points: 6 } }, /velocity\.points.*at least 8/],
  [
    { velocity: { transverse: { cutoff: 2, points: 8 } } },
    /too hot for the cutoff of velocity\.transverse/,
  ],
  [{ mesh: { x: unit(200), y: unit(200) }, boundaries: { y: wall(1) } }, /needs .* GB/],
])('%j is refused', async (changes, message) => {
  await expect(simulate(vary(PLATES, changes))).rejects.toThrow(message);
});
