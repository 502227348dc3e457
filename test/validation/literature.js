// Published results. test/support/published.js has the figures and their authors.
import { examples } from 'knudsen';
import {
  cavityMiss,
  couetteShear,
  flowRate,
  heatFlux,
  shockMiss,
  solve,
} from '../support/benchmarks.js';
import { unit, vary } from '../support/cases.js';
import {
  COUETTE,
  DSMC_CAVITY,
  FOURIER,
  GHIA_CAVITY,
  POISEUILLE,
  SHARIPOV,
} from '../support/published.js';
import { measurePrandtl } from '../support/relaxation.js';
import { atMost, near } from './checks.js';

export async function* plates() {
  for (const [delta, shear] of COUETTE)
    yield near(`Couette, BGK, δ = ${delta}: shear`, await couetteShear(delta), shear, 1e-4);
  for (const [delta, flux] of FOURIER)
    yield near(`Heat transfer, BGK, δ = ${delta}: heat flux`, await heatFlux(delta), flux, 0.001);
  for (const [delta, ...rates] of POISEUILLE) {
    for (const [index, collision] of ['bgk', 'shakhov'].entries()) {
      yield near(
        `Poiseuille, ${collision}, δ = ${delta}: flow rate`,
        await flowRate(delta, collision),
        rates[index],
        0.002,
      );
    }
  }
  for (const [delta, rate] of SHARIPOV)
    yield near(
      `Poiseuille, shakhov, δ = ${delta}: against Sharipov`,
      await flowRate(delta, 'shakhov'),
      rate,
      0.005,
    );
  for (const accommodation of [0.5, 1]) {
    const wall = (uy) => ({ type: 'wall', temperature: 1, velocity: [0, uy], accommodation });
    const { summary } = await solve(
      vary(examples.couette, {
        gas: { rarefaction: 1e-8 },
        boundaries: { left: wall(0), right: wall(0.1) },
      }),
    );
    const exact = ((accommodation / (2 - accommodation)) * 0.1) / Math.sqrt(2 * Math.PI);
    yield near(
      `Free-molecular Couette, accommodation ${accommodation}: shear`,
      summary.boundaries.left.shear,
      exact,
      0.001,
    );
  }
}

export async function* gases() {
  for (const [collision, prandtl] of [
    ['bgk', 1],
    ['es-bgk', 2 / 3],
    ['shakhov', 2 / 3],
  ]) {
    yield near(
      `Decay in a uniform gas, ${collision}: Prandtl number`,
      (await measurePrandtl({ collision }, 2)).prandtl,
      prandtl,
      0.001,
    );
  }
  yield atMost(
    'Argon shock at Mach 8 against Alsmeyer: normalised density',
    shockMiss(await solve(examples['shock-structure'])),
    0.04,
  );
}

export async function* devices() {
  yield atMost(
    'Cavity, δ = 12.04, against DSMC: share of the lid speed',
    cavityMiss(await solve(examples.cavity), DSMC_CAVITY),
    0.012,
  );
  const lid = 0.1;
  const axis = unit(24, { stretch: 3 });
  const viscous = vary(examples.cavity, {
    gas: { rarefaction: 100 / (Math.SQRT2 * lid) },
    mesh: { x: axis, y: axis, degree: 2 },
    boundaries: { top: { type: 'wall', temperature: 1, velocity: [lid, 0] } },
  });
  yield atMost(
    'Cavity, Re = 100, Mach 0.08, against Ghia: share of the lid speed',
    cavityMiss(await solve(viscous), GHIA_CAVITY),
    0.02,
  );

  const { left, right } = (await solve(examples['micro-channel'])).summary.boundaries;
  yield near('Micro-channel: inlet pressure', left.pressure, 1e5, 0.005);
  yield near('Micro-channel: outlet pressure', right.pressure, 5e4, 0.005);
  yield near('Micro-channel: outflow against inflow', right.massFlux, -left.massFlux, 1e-6);
}
