// Walls that vibrate or are given their heat, beside exact results. Each function gives a share by which it misses.
import { simulate } from 'knudsen';
import { unit } from './cases.js';
import { largestGap } from './measures.js';

export const REST = { density: 1, temperature: 1 };
export const WALL = { type: 'wall', temperature: 1 };
const SOUND = Math.sqrt(5 / 3);

/** Couette flow with a constant viscosity heats an adiabatic wall by Pr U²/(2 cp). */
export async function adiabaticMiss(epsilon, more) {
  const speed = 0.5;
  const { summary } = await simulate({
    gas: { epsilon, collision: 'shakhov', viscosityExponent: 0 },
    mesh: { x: unit(16, { stretch: 100 }), degree: 2 },
    initial: REST,
    boundaries: { left: WALL, right: { type: 'wall', heatFlux: 0, velocity: [0, speed] } },
    steady: true,
    accuracy: 'none',
    ...more,
  });
  return (summary.boundaries.right.temperature - 1) / (((2 / 3) * speed * speed) / 5) - 1;
}

/** A piston sends out p = ρ c U, which viscosity and conduction damp as Stokes and Kirchhoff found. */
export async function soundMiss(more) {
  const [epsilon, speed, frequency, place] = [2e-4, 1e-4, 4 * Math.PI, 1];
  const { series } = await simulate({
    gas: { epsilon },
    mesh: { x: { from: 0, to: 2.5, cells: 30 }, degree: 3 },
    initial: REST,
    boundaries: {
      left: { type: 'wall', heatFlux: 0, velocity: `${speed} * sin(${frequency} * t)` },
      right: { type: 'inflow', ...REST },
    },
    output: { probes: [{ name: 'ear', at: [place] }] },
    ...more,
    time: { end: 1.8, ...more.time },
  });
  const viscosity = (Math.sqrt(Math.PI) / 2) * epsilon;
  const damping = (frequency * frequency * viscosity) / SOUND ** 3;
  const late = [...series.time.keys()].filter((row) => series.time[row] > 1.2);
  return largestGap(
    late.map((row) => (series.probes.ear.pressure[row] - 1) / (SOUND * speed)),
    late.map(
      (row) =>
        Math.exp(-damping * place) * Math.sin(frequency * (series.time[row] - place / SOUND)),
    ),
  );
}

// In free flight: the push on a diffuse and on a specular wall, and the drag along a diffuse one, over ρ U √(RT).
const PUSH = {
  diffuse: Math.sqrt(2 / Math.PI) + Math.sqrt(Math.PI / 8),
  specular: Math.sqrt(8 / Math.PI),
};
const DRAG = 1 / Math.sqrt(2 * Math.PI);
const SHAKING = '1e-4 * sin(t)';

function missOfForce({ series }, name, mean, resistance) {
  const exact = series.time.map((time) => Math.sin(time));
  return largestGap(
    series.boundaries[name].forceX.map((force) => (mean - force) / (1e-4 * resistance)),
    exact,
  );
}

export async function pistonMiss(accommodation, method) {
  const result = await simulate({
    gas: { knudsen: 1e8 },
    mesh: { x: unit(4), degree: 1 },
    initial: REST,
    boundaries: {
      left: { ...WALL, accommodation, velocity: SHAKING },
      right: { type: 'inflow', ...REST },
    },
    time: { end: 7, method },
  });
  return missOfForce(
    result,
    'left',
    -1,
    accommodation * PUSH.diffuse + (1 - accommodation) * PUSH.specular,
  );
}

/** A convex body never meets its own molecules again. */
export async function cylinderMiss(accommodation) {
  const result = await simulate({
    gas: { knudsen: 1e8 },
    mesh: {
      outline: { circle: { centre: [0, 0], radius: 2 }, name: 'far', size: 1.5 },
      holes: [{ circle: { centre: [0, 0], radius: 1 }, name: 'body', size: 0.5 }],
    },
    velocity: { points: 16 },
    initial: REST,
    boundaries: {
      far: { type: 'inflow', ...REST },
      body: { ...WALL, accommodation, velocity: SHAKING },
    },
    time: { end: 1.5, method: 'implicit', step: 0.5 },
  });
  const resistance = accommodation * (PUSH.diffuse + DRAG) + (1 - accommodation) * PUSH.specular;
  return missOfForce(result, 'body', 0, Math.PI * resistance);
}

/**
 * Reynolds's isothermal equation, for a film of unit gap that is open at x = ±L. The flow between the plates is
 * 1 + 6σ/δ times Poiseuille's, with the slip coefficient σ = 1.016 of BGK.
 */
export async function squeezeFilmMiss() {
  const [rarefaction, length, squeeze, speed] = [40, 400, 2, 1e-9];
  const viscosity = 1 / (Math.SQRT2 * rarefaction);
  const diffusivity = (1 + (6 * 1.016) / rarefaction) / (12 * viscosity);
  const frequency = (squeeze * diffusivity) / length ** 2;
  const { series } = await simulate({
    gas: { rarefaction },
    mesh: {
      x: { from: 0, to: length, cells: 6, grow: 0.3 },
      y: unit(6, { stretch: 8 }),
      degree: [1, 2],
    },
    velocity: { points: 16 },
    initial: REST,
    boundaries: {
      left: 'symmetry',
      right: { type: 'pressure', pressure: 1, temperature: 1 },
      bottom: WALL,
      top: { ...WALL, velocity: [0, `${speed} * sin(${frequency} * t)`] },
    },
    time: { end: 7 / frequency, method: 'implicit', step: 0.15 / frequency },
  });
  // Each mode cos(k x) of the pressure relaxes by itself, from rest.
  const exact = series.time.map((time) => {
    let mean = 0;
    for (let odd = 1; odd < 200; odd += 2) {
      const rate = diffusivity * ((odd * Math.PI) / (2 * length)) ** 2;
      const response =
        rate * Math.sin(frequency * time) -
        frequency * (Math.cos(frequency * time) - Math.exp(-rate * time));
      mean -=
        ((8 / (odd * Math.PI) ** 2) * speed * response) / (rate * rate + frequency * frequency);
    }
    return mean;
  });
  return (
    largestGap(
      series.boundaries.top.forceY.map((force) => force / length - 1),
      exact,
    ) / largestGap(exact, 0)
  );
}
