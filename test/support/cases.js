// Building blocks for cases.
import { simulate } from 'knudsen';

export const unit = (cells, more) => ({ from: 0, to: 1, cells, ...more });

/** A copy with some sections changed key by key. A key set to undefined is dropped. */
export function vary(base, changes) {
  const isMapping = (value) => value?.constructor === Object;
  const merged = { ...base };
  for (const [key, change] of Object.entries(changes)) {
    merged[key] = isMapping(change) && isMapping(base[key]) ? { ...base[key], ...change } : change;
  }
  return merged;
}

export const withModel = (base, model) => vary(base, { model, hybrid: undefined });

/** Runs cases one after another, so that each has the machine to itself. */
export async function simulateEach(cases, options) {
  const results = [];
  for (const each of cases) results.push(await simulate(each, options));
  return results;
}

export const WAVE_1D = {
  gas: { epsilon: 0.02 },
  mesh: { x: unit(16), degree: 1 },
  velocity: { rule: 'uniform', cutoff: 9, points: 32 },
  initial: {
    density: '1 + 0.2*sin(2*pi*x)',
    velocity: '0.2*cos(2*pi*x)',
    temperature: '1 + 0.2*cos(2*pi*x + 1)',
  },
  boundaries: { x: 'periodic' },
  time: { end: 0.05 },
};

export const WAVE_2D = {
  gas: { epsilon: 0.02 },
  mesh: { x: unit(6), y: unit(6), degree: 1 },
  velocity: { rule: 'uniform', cutoff: 8, points: 24 },
  initial: {
    density: '1 + 0.2*sin(2*pi*x)*cos(2*pi*y)',
    velocity: ['0.3*sin(2*pi*y)', '0.2*cos(2*pi*x)'],
    temperature: '1 + 0.2*cos(2*pi*(x + y))',
  },
  boundaries: { x: 'periodic', y: 'periodic' },
  time: { end: 0.05 },
};

export const SOD = [
  { density: 1, pressure: 1 },
  { density: 0.125, pressure: 0.1 },
];

/** Two states that meet at x = 0.5, with every numerical setting at its default. */
export function tube(
  [left, right],
  { epsilon = 1e-3, cells = 100, degree = 1, end = 0.15, ...rest } = {},
) {
  return {
    gas: { epsilon },
    mesh: { x: unit(cells), degree },
    initial: [left, { where: 'x > 0.5', ...right }],
    boundaries: { x: 'outflow' },
    time: { end },
    ...rest,
  };
}
