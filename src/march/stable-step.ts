// How long a step may be. A rate is the inverse of the longest stable step.
import { tableauOf } from '../math/tableau.js';
import type { Mesh } from '../mesh/mesh.js';
import { advectionRate } from '../mesh/spectra.js';
import { brief } from '../messages/phrases.js';
import { longestFreeFlight } from '../problem/initial.js';
import type { Problem } from '../problem/problem.js';
import { accelerationRate } from '../velocity/acceleration.js';
import { turningRate } from '../velocity/rings.js';

// By order. An order too low for the degree amplifies smooth waves, but slowly at this share of the limit.
const WEAKLY_UNSTABLE_SHARES = [0.15, 0.55, 1];
// Of the eigenvalues of the limited turning, over its rate.
const TURNING_REACH = 3;
const MOST_E_FOLDINGS = 10;

function highestDegree(mesh: Mesh): number {
  return Math.max(...mesh.axes.map(({ basis }) => basis.degree));
}

/** The fastest molecules, in the smallest cell. 0 for a fluid model. */
export function kineticRate({ mesh, grid, settings }: Problem): number {
  if (!grid) return 0;
  const { order } = settings.time;
  const flight = mesh.fastestRate(
    grid.axes
      .slice(0, mesh.dimensions)
      .map(({ cutoff }, axis) => advectionRate(mesh.axes[axis].basis.degree, order) * cutoff),
  );
  if (!grid.rings || !mesh.revolution) return flight;
  const curvature = mesh.revolution.curvatures.reduce((most, each) => Math.max(most, each));
  return (
    flight + (TURNING_REACH / tableauOf(order).advectionReach) * curvature * turningRate(grid.rings)
  );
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
export function stepWarning(problem: Problem, step: number, rate: number): string | undefined {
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
