// Transients on which implicit steps are set beside explicit ones.
import { simulate } from 'knudsen';
import { WAVE_1D, WAVE_2D, tube, unit, vary } from './cases.js';
import { REST, WALL } from './walls.js';

const SMALL_GRID = { points: 12, cutoff: 5.5 };
const BOX = {
  gas: { knudsen: 1, collision: 'shakhov' },
  velocity: SMALL_GRID,
  initial: REST,
  boundaries: { x: WALL, bottom: WALL, top: { ...WALL, velocity: '0.2 * (1 - exp(-4*t))' } },
  time: { end: 1 },
};

export const TRANSIENTS = {
  'a wave': vary(WAVE_1D, { time: { end: 0.5 } }),
  'a wave in a plane, ES-BGK': vary(WAVE_2D, {
    gas: { collision: 'es-bgk' },
    mesh: { x: unit(4), y: unit(4) },
    time: { end: 0.2 },
  }),
  'a wave in a molecular gas': vary(WAVE_1D, {
    gas: { internalDegrees: 2, collision: 'shakhov' },
    time: { end: 0.5 },
  }),
  'a plate that is suddenly heated': {
    gas: { knudsen: 0.02, collision: 'shakhov' },
    mesh: { x: unit(10, { grow: 3 }), degree: 2 },
    initial: REST,
    boundaries: { left: { ...WALL, temperature: 1.3 }, right: { type: 'wall', heatFlux: 0 } },
    time: { end: 3 },
  },
  'gas that settles under a force': {
    gas: { knudsen: 0.2 },
    mesh: { x: unit(8), degree: 2 },
    initial: REST,
    boundaries: { x: WALL },
    force: ['0.3 * min(t, 1)', 0.1],
    time: { end: 2 },
  },
  'a valve that opens late and briefly': {
    gas: { knudsen: 0.3 },
    mesh: { x: unit(10), degree: 1 },
    initial: REST,
    boundaries: {
      left: { type: 'inflow', temperature: 1, density: '1 + 0.5 * exp(-((t - 20) / 0.2)^2)' },
      right: WALL,
    },
    time: { end: 21 },
  },
  'a rarefied shock tube': tube([REST, { density: 0.6, temperature: 0.9 }], {
    epsilon: 0.03,
    cells: 60,
    boundaries: { x: WALL },
  }),
  'a lid on triangles': {
    ...BOX,
    mesh: { outline: { rectangle: { x: [0, 1], y: [0, 1] } }, size: 0.4 },
  },
  'a round can with a hot end': {
    ...BOX,
    velocity: { points: 12, cutoff: 6 },
    mesh: { x: unit(3), y: unit(2), axisymmetric: true },
    boundaries: { left: WALL, right: { ...WALL, temperature: '1.2 - 0.2 * exp(-4*t)' }, top: WALL },
    time: { end: 0.5 },
  },
  'hard spheres between plates': {
    gas: { knudsen: 0.2, collision: 'boltzmann', viscosityExponent: 0.5 },
    mesh: { x: unit(3), degree: 1 },
    velocity: { modes: 12, directions: 7 },
    initial: REST,
    boundaries: { left: WALL, right: { ...WALL, velocity: [0, '0.3 * (1 - exp(-4*t))'] } },
    time: { end: 0.5 },
  },
};

export const implicitly = (input, time) => vary(input, { time: { ...time, method: 'implicit' } });

/** On the same mesh, with steps so short that they add nothing. */
export const explicitly = (input) =>
  vary(input, {
    model: 'kinetic',
    limiter: 'none',
    time: { cfl: 0.5, order: 3, method: 'explicit' },
  });

/** The largest L² gap of a field, over the L² size of its departure from its mean, or 1% of the strongest. */
export function gapBetween({ fields, cells: { volume } }, reference) {
  const meanOf = (values) =>
    values.reduce((sum, value, cell) => sum + volume[cell] * value, 0) /
    volume.reduce((sum, each) => sum + each);
  const norms = (gapOf) =>
    [['density'], ['ux', 'uy'], ['temperature']].map((names) =>
      Math.sqrt(names.reduce((sum, name) => sum + meanOf(gapOf(name).map((gap) => gap * gap)), 0)),
    );
  const exact = reference.fields;
  const sizes = norms((name) => exact[name].map((value) => value - meanOf(exact[name])));
  const gaps = norms((name) => exact[name].map((value, cell) => value - fields[name][cell]));
  return Math.max(
    ...gaps.map((gap, field) => gap / Math.max(sizes[field], 0.01 * Math.max(...sizes))),
  );
}

/** Of fixed steps, each half the last. */
export async function gapsOfSteps(input, counts) {
  const reference = await simulate(vary(explicitly(input), { time: { cfl: 0.1 } }));
  const gaps = [];
  for (const count of counts)
    gaps.push(
      gapBetween(await simulate(implicitly(input, { step: input.time.end / count })), reference),
    );
  return gaps;
}
