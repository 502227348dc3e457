// Flows that the literature has solved with the full Boltzmann equation.
import { createSimulation, examples } from 'knudsen';
import { solve } from './benchmarks.js';
import { unit, vary } from './cases.js';
import { largest, sum } from './measures.js';
import { OHWADA, SPHERES } from './published.js';

export const HARD_SPHERES = { collision: 'boltzmann', viscosityExponent: 0.5 };

async function betweenPlates(name, k, gas) {
  const rarefaction = 1 / (SPHERES.perRarefaction * k);
  const input = vary(examples[name], {
    gas: { rarefaction, ...HARD_SPHERES, ...gas },
    accuracy: 'none',
  });
  return (await solve(input)).summary;
}

/** Both in the units of Sone's tables. */
export async function sphereShear(k, gas) {
  const { boundaries, seconds } = await betweenPlates('couette', k, gas);
  return { value: (Math.SQRT2 * boundaries.left.shear) / 0.005, seconds };
}

export async function sphereHeat(k, gas) {
  const { boundaries, seconds } = await betweenPlates('heat-transfer', k, gas);
  return { value: boundaries.left.heatFlux / (0.005 * Math.SQRT2), seconds };
}

/** Lengths are in the upstream free paths of hard spheres, and the two states obey the Rankine-Hugoniot relations. */
export function ohwadaShock(gas) {
  const square = 1.59 ** 2;
  const density = (4 * square) / (square + 3);
  const ahead = { density: 1, temperature: 1, velocity: Math.sqrt((5 * square) / 3) };
  const behind = {
    density,
    temperature: (5 * square - 1) / (4 * density),
    velocity: ahead.velocity / density,
  };
  return {
    gas: {
      knudsen: ((5 * Math.PI) / 16) * (SPHERES.perRarefaction / 1.25),
      ...HARD_SPHERES,
      ...gas,
    },
    mesh: { x: { from: -15, to: 15, cells: 24 } },
    initial: [ahead, { where: 'x > 0', ...behind }],
    boundaries: { left: { type: 'inflow', ...ahead }, right: { type: 'inflow', ...behind } },
    model: 'kinetic',
    time: { end: 30 },
  };
}

/** The largest miss in the three profiles, with x = 0 where the density has risen by a half. */
export function ohwadaMiss(result) {
  const { left, right } = result.summary.case.boundaries;
  const share = (value, from, to) => (value - from) / (to - from);
  const profilesAt = (x) => {
    const { density, ux, temperature } = result.sample(x);
    return [
      share(density, left.density, right.density),
      share(ux, right.velocity, left.velocity),
      share(temperature, left.temperature, right.temperature),
    ];
  };
  let middle = -5;
  while (profilesAt(middle)[0] < 0.5) middle += 0.002;
  return largest(
    OHWADA.flatMap(([x, ...expected]) =>
      profilesAt(middle + x).map((value, at) => Math.abs(value - expected[at])),
    ),
  );
}

/** μ and κ over the viscosity that the case gives, from how a weak wave of shear or of entropy decays. A step takes so many collision times. */
export async function decayOf(wave, viscosityExponent, { collisionsInStep, degree = 3, order }) {
  const step = 0.002;
  const viscosity = step / collisionsInStep;
  const shape = '1e-3*sin(2*pi*x)';
  const simulation = await createSimulation({
    gas: { rarefaction: Math.SQRT1_2 / viscosity, collision: 'boltzmann', viscosityExponent },
    mesh: { x: unit(10), degree },
    initial:
      wave === 'shear'
        ? { density: 1, temperature: 1, velocity: [0, shape] }
        : { pressure: 1, temperature: `1 + ${shape}` },
    boundaries: { x: 'periodic' },
    model: 'kinetic',
    time: { step, order },
  });
  const amplitudes = [];
  for (const steps of [30, 10]) {
    await simulation.advanceBy(steps);
    const result = simulation.snapshot();
    const parts = Array.from({ length: 200 }, (_, at) => {
      const x = (at + 0.5) / 200;
      const { uy, temperature, density } = result.sample(x);
      return (
        Math.sin(2 * Math.PI * x) *
        (wave === 'shear' ? uy : 1.5 * Math.log(temperature) - Math.log(density))
      );
    });
    amplitudes.push(sum(parts));
  }
  simulation.dispose();
  const diffusivity = Math.log(amplitudes[0] / amplitudes[1]) / (10 * step * 4 * Math.PI ** 2);
  return ((wave === 'shear' ? 1 : 2.5) * diffusivity) / viscosity;
}

/** The same two, from the steady flow in the middle between plates that are 300 free paths apart. */
export async function steadyTransport(viscosityExponent) {
  const rarefaction = 300;
  const gas = { rarefaction, collision: 'boltzmann', viscosityExponent };
  const [sliding, heated] = [
    await solve(vary(examples.couette, { gas, accuracy: 'none' })),
    await solve(vary(examples['heat-transfer'], { gas, accuracy: 'none' })),
  ];
  const slope = (result, name) => (result.sample(0.55)[name] - result.sample(0.45)[name]) / 0.1;
  const viscosity = Math.SQRT1_2 / rarefaction;
  return {
    viscosity: -sliding.sample(0.5).pxy / slope(sliding, 'uy') / viscosity,
    conductivity: -heated.sample(0.5).qx / slope(heated, 'temperature') / viscosity,
  };
}
