// How long a step may be. A rate is the inverse of the longest stable step.
import { freePathOf } from '../case/gas.js';
import { forEachInitialState } from '../case/initial.js';
import type { Problem } from '../case/problem.js';
import { brief } from '../errors.js';
import { accelerationRate } from '../grid/acceleration.js';
import type { Mesh } from '../grid/mesh.js';
import { tableauOf } from './tableau.js';

// By degree, the spectral radii of upwind DG advection and of Bassi-Rebay diffusion on unit cells.
const ADVECTION_RADII = [2, 6, 11.85, 19.16, 27.85];
const DIFFUSION_RADII = [1, 16, 65.3, 176.4, 387.3];

// By order. An order too low for the degree amplifies smooth waves, but slowly at this share of the limit.
const WEAKLY_UNSTABLE_SHARES = [0.15, 0.55, 1];
const MOST_E_FOLDINGS = 10;

export function advectionRate(degree: number, order: number): number {
  return ADVECTION_RADII[degree] / tableauOf(order).advectionReach;
}

export function diffusionRate(degree: number, order: number): number {
  return DIFFUSION_RADII[degree] / tableauOf(order).diffusionReach;
}

function highestDegree(mesh: Mesh): number {
  return Math.max(...mesh.axes.map(({ basis }) => basis.degree));
}

/** The fastest molecules, in the smallest cell. 0 for a fluid model. */
export function kineticRate({ mesh, grid, settings }: Problem): number {
  let rate = 0;
  for (let axis = 0; grid && axis < mesh.dimensions; axis++) {
    const speed = grid.axes[axis].cutoff;
    rate +=
      (advectionRate(mesh.axes[axis].basis.degree, settings.time.order) * speed) /
      mesh.narrowest(axis);
  }
  return rate;
}

/** What a body force adds, as it moves the gas across the velocity grid, or across a cell from rest. */
export function forceRate({ mesh, grid, force }: Problem): number {
  return (force?.largest ?? []).reduce((sum, acceleration, axis) => {
    if (grid)
      return sum + (acceleration > 0 ? acceleration * accelerationRate(grid.axes[axis]) : 0);
    return sum + (axis < mesh.dimensions ? Math.sqrt(acceleration / mesh.narrowest(axis)) : 0);
  }, 0);
}

/** The share of the longest step that an automatic step may take, before `time.cfl`. */
export function safeShare({ mesh, settings: { time } }: Problem): number {
  return highestDegree(mesh) >= time.order ? WEAKLY_UNSTABLE_SHARES[time.order - 1] : 1;
}

/** The longest mean free path in the initial state, and the longest time in flight. */
export function longestFreeFlight({ gas, math, initial }: Problem): {
  freePath: number;
  flight: number;
} {
  let [freePath, flight] = [0, 0];
  forEachInitialState(initial, (state) => {
    const path = freePathOf(gas, state, math);
    freePath = Math.max(freePath, path);
    flight = Math.max(flight, path / Math.sqrt(state.temperature));
  });
  return { freePath, flight };
}

/** Forward Euler amplifies a wave by about exp(degree × share²) in each cell that it crosses. */
function forwardEulerGrowth(problem: Problem, share: number): number {
  const { mesh, grid, settings } = problem;
  if (!grid) return 0;
  const { flight } = longestFreeFlight(problem);
  const crossings = mesh.axes.slice(0, mesh.dimensions).map(({ edges, isPeriodic }, axis) => {
    const distance = grid.axes[axis].cutoff * Math.min(flight, settings.time.end ?? Infinity);
    return Math.min(distance / mesh.narrowest(axis), isPeriodic ? Infinity : edges.length - 1);
  });
  return highestDegree(mesh) * share * share * Math.max(...crossings);
}

/** What is wrong with a step, if anything. */
export function doubtStep(problem: Problem, step: number, rate: number): string | undefined {
  const { order } = problem.settings.time;
  const limit = (order === 1 ? 1 : safeShare(problem)) / rate;
  if (step > limit * (1 + 1e-9)) {
    return `time.step is ${brief(step)}, beyond the stable step of ${brief(limit)}. The run may blow up or be wrong.`;
  }
  if (order === 1 && forwardEulerGrowth(problem, step * rate) > MOST_E_FOLDINGS) {
    return 'time.order 1 is unstable at this degree in so thin a gas. Use order 2 or 3, or a shorter step.';
  }
  return undefined;
}
