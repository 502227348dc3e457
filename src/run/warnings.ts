// What in a run's settings makes its answer doubtful.
import { resolutionFor } from '../boltzmann/resolution.js';
import { isSwept } from '../case/defaults.js';
import { freePathOf } from '../gas/transport.js';
import { primitiveOf } from '../gas/variables.js';
import { brief } from '../messages/phrases.js';
import { unresolvedDrive } from '../problem/fixed-step.js';
import { longestFreeFlight } from '../problem/initial.js';
import type { Problem } from '../problem/problem.js';
import type { FlowState } from '../state/flow-state.js';

const MOST_CELLS_IN_A_FREE_PATH = 2;
const MOST_KNUDSEN_AS_A_FLUID = 0.03;
const LEAST_KNUDSEN_FOR_SWEEPS = 1e-5;
// After this many flights a free-streaming wave is gone for good.
const FLIGHTS_THAT_DAMP = 5;
const WIDEST_RATIO_FOR_A_BOX = 40;
const WIDE_RANGE = `The hottest gas may be over ${WIDEST_RATIO_FOR_A_BOX} times as hot as the coldest. Where the two mix, the Boltzmann operator can put loads several percent high. Heed the error bars, and try more velocity.modes.`;

type Warning = string | false;

/** In 2D the split flux of moving gas is unstable, at any step, in cells far below a free path. */
function thinFluid({ problem: { mesh, settings } }: FlowState, freePath: number): Warning {
  const cells = freePath / Math.min(mesh.narrowest(0), mesh.narrowest(1));
  const applies =
    settings.model === 'navier-stokes' &&
    mesh.dimensions === 2 &&
    cells > MOST_CELLS_IN_A_FREE_PATH;
  return (
    applies &&
    `model: navier-stokes can be unstable here, because a mean free path spans ${brief(cells, 2)} cells. Use the hybrid.`
  );
}

/** An absolute threshold misses a weak disturbance however rarefied the gas. */
function rarefiedHybrid(flow: FlowState): Warning {
  const { problem, storage, ranks } = flow;
  const { fluid } = storage.lists;
  if ((problem.settings.hybrid?.indicator ?? 'relative') === 'relative') return false;
  let longest = 0;
  for (const cell of fluid.listed) {
    longest = Math.max(
      longest,
      freePathOf(
        problem.gas,
        primitiveOf(problem.gas, storage.conserved.values, cell * storage.cellStride),
        problem.math,
      ),
    );
  }
  const knudsen = ranks.reduce(longest, 'largest') / flow.problem.mesh.shortestSide;
  return (
    knudsen > MOST_KNUDSEN_AS_A_FLUID &&
    `Some cells start as a fluid although a mean free path is ${brief(knudsen, 2)} of the domain, so a weak flow can be far off. Use hybrid.indicator: relative, or model: kinetic.`
  );
}

/** On evenly spaced velocities, a wave that has dispersed in free flight comes together again. */
function recurrence({ problem: { mesh, grid, settings } }: FlowState, flight: number): Warning {
  const returns = (grid?.axes ?? []).map(({ weights }, axis) =>
    mesh.axes[axis].isPeriodic && mesh.axes[axis].edges.length > 3
      ? (0.8 * mesh.extent(axis)) / Math.max(...weights)
      : Infinity,
  );
  const time = Math.min(...returns);
  const applies =
    !settings.steady && time < Math.min(FLIGHTS_THAT_DAMP * flight, settings.time.end ?? 0);
  return (
    applies &&
    `From about t = ${brief(time, 2)}, waves that have dispersed will return, because the velocities are discrete. Give more velocity.points.`
  );
}

function denseSweeps(flow: FlowState, freePath: number): Warning {
  const knudsen = freePath / flow.problem.mesh.shortestSide;
  const applies = isSwept(flow.problem.settings) && knudsen < LEAST_KNUDSEN_FOR_SWEEPS;
  return (
    applies &&
    `Sweeps may not converge at a Knudsen number of ${brief(knudsen, 2)}. Gas this dense is a fluid: use model: navier-stokes.`
  );
}

/** The grid may grow, and with it the need for modes, so this is asked again at the end. */
export function coarseBox({ grid, gas, resolution }: Problem): string[] {
  if (!grid?.transverse || !resolution) return [];
  const needed = resolutionFor(grid.transverse, gas);
  const warnings = (['modes', 'directions'] as const)
    .filter((name) => resolution[name] < needed[name])
    .map(
      (name) =>
        `velocity.${name} is ${resolution[name]}, and this gas would get ${needed[name]}. With fewer, the collisions can be off by a percent or more.`,
    );
  return (grid.transverse.temperatureRatio ?? 1) > WIDEST_RATIO_FOR_A_BOX
    ? [...warnings, WIDE_RANGE]
    : warnings;
}

export function warningsAtStart(flow: FlowState): string[] {
  const { freePath, flight } = longestFreeFlight(flow.problem);
  return [
    thinFluid(flow, freePath),
    rarefiedHybrid(flow),
    recurrence(flow, flight),
    denseSweeps(flow, freePath),
    unresolvedDrive(flow.problem),
    ...coarseBox(flow.problem),
  ].filter((warning) => warning !== false);
}
