// The Boltzmann operator against published solutions, and the collision models against it.
import { examples, simulate } from 'knudsen';
import { shockMiss, solve } from '../support/benchmarks.js';
import { unit, vary, withModel } from '../support/cases.js';
import {
  HARD_SPHERES,
  decayOf,
  ohwadaMiss,
  ohwadaShock,
  sphereHeat,
  sphereShear,
  steadyTransport,
} from '../support/hard-spheres.js';
import { hybridError } from '../support/hybrid-flows.js';
import { SPHERES, SPHERE_COUETTE, SPHERE_HEAT } from '../support/published.js';
import { atLeast, atMost, near } from './checks.js';

export async function* spheres() {
  const conductivity = 2.5 / SPHERES.prandtl;
  const steady = await steadyTransport(0.5);
  yield near('Hard spheres, steady: viscosity', steady.viscosity, 1, 0.003);
  yield near('Hard spheres, steady: conductivity', steady.conductivity, conductivity, 0.003);
  for (const collisionsInStep of [10, 100]) {
    const title = `Hard spheres, steps of ${collisionsInStep} μ/p`;
    yield near(`${title}: viscosity`, await decayOf('shear', 0.5, { collisionsInStep }), 1, 0.003);
    yield near(
      `${title}: conductivity`,
      await decayOf('heat', 0.5, { collisionsInStep }),
      conductivity,
      0.003,
    );
  }
  for (const [k, shear] of SPHERE_COUETTE)
    yield near(
      `Couette, hard spheres, k = ${k}: shear`,
      (await sphereShear(k)).value,
      shear,
      0.004,
    );
  for (const [k, flux] of SPHERE_HEAT)
    yield near(
      `Heat transfer, hard spheres, k = ${k}: heat flux`,
      (await sphereHeat(k)).value,
      flux,
      0.004,
    );
}

export async function* boltzmannShocks() {
  yield atMost(
    'Mach 1.59, hard spheres: from Ohwada',
    ohwadaMiss(await solve(ohwadaShock())),
    0.01,
  );
  const argon = await solve(
    vary(examples['shock-structure'], {
      gas: { collision: 'boltzmann' },
      mesh: { x: { from: -25, to: 25, cells: 50 } },
    }),
  );
  yield atMost(
    `Mach 8, argon, in ${argon.summary.seconds.toFixed(0)} s: from Alsmeyer`,
    shockMiss(argon),
    0.031,
  );
}

export async function* boltzmannHybrid() {
  const input = vary(examples['shock-tube'], { gas: HARD_SPHERES });
  const [hybrid, kinetic] = [await simulate(input), await simulate(withModel(input, 'kinetic'))];
  yield atMost(
    'Shock tube, hard spheres: hybrid from kinetic',
    hybridError(hybrid, kinetic),
    0.002,
  );
  yield atLeast(
    `  and its speed over that run's ${kinetic.summary.seconds.toFixed(0)} s`,
    kinetic.summary.seconds / hybrid.summary.seconds,
    4,
  );
}

async function cavityDrag(gas) {
  const mesh = { x: unit(16), y: unit(16) };
  const input = vary(examples.cavity, {
    gas: { ...HARD_SPHERES, rarefaction: 1, ...gas },
    mesh,
    accuracy: 'none',
  });
  const { boundaries, seconds } = (await solve(input)).summary;
  return { value: boundaries.top.shear, seconds };
}

/** The steepest slope of the density. */
async function shockSteepness(gas) {
  const result = await solve(ohwadaShock(gas));
  const rise = (x) => result.sample(x + 1.25).density - result.sample(x - 1.25).density;
  const rises = Array.from({ length: 200 }, (_, at) => rise(at / 20 - 5));
  return { value: Math.max(...rises), seconds: result.summary.seconds };
}

/** Each model has the viscosity of hard spheres. The bound only catches a model that has gone astray. */
export async function* models() {
  for (const [title, measure] of [
    ['Couette, k = 1: shear', (gas) => sphereShear(1, gas)],
    ['Heat transfer, k = 1: heat flux', (gas) => sphereHeat(1, gas)],
    ['Mach 1.59: steepest rise in density', shockSteepness],
    ['Cavity, δ = 1: drag on the lid', cavityDrag],
  ]) {
    const exact = await measure({});
    for (const collision of ['bgk', 'es-bgk', 'shakhov']) {
      const { value, seconds } = await measure({ collision });
      yield near(
        `${title}, ${collision}, ${seconds.toFixed(2)} s for ${exact.seconds.toFixed(2)} s`,
        value,
        exact.value,
        0.3,
      );
    }
  }
}
