// Tells an explicit run when implicit steps would be far cheaper.
import { freePathOf } from '../gas/transport.js';
import { forEachGasState, type Primitive } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import { brief } from '../messages/phrases.js';
import { fastestFrequency, lookAheadWindow } from '../problem/oscillation.js';
import type { Problem } from '../problem/problem.js';
import type { FlowState } from '../state/flow-state.js';
import { countVelocities } from '../velocity/grid.js';

// An implicit step costs about this many explicit stages in which every cell is kinetic, and a fluid's stage this many velocities.
const STEP_COST = 25;
const FLUID_VELOCITIES = 30;
// Implicit steps: to follow a sudden start, for each radian of an oscillation, and for each cell that a front crosses.
const STEPS = { start: 150, radian: 12, cell: 5 };
const LEAST_GAIN = 10;
// In updates of a velocity at a node: a run of a few seconds needs no advice.
const LEAST_WORK = 1e9;

export function countImplicitSteps(problem: Problem, end: number, explicitStep: number): number {
  const { mesh, gas, typical, math, initial, boundaries } = problem;
  const thermal = Math.sqrt(typical.temperature);
  // Sound rings until viscosity has crossed the gap.
  const gap = mesh.narrowestGap;
  const ringing = Math.min(end, (gap / thermal) * (1 + gap / freePathOf(gas, typical, math)));
  const driving =
    lookAheadWindow(problem) < Infinity ? fastestFrequency(problem, 0, end, explicitStep) : 0;
  const radians = Math.max(driving * end, (Math.PI * thermal * ringing) / mesh.longestSide);
  let [least, most, speed] = [Infinity, 0, 0];
  const visit = ({ density, ux, uy, temperature }: Primitive): void => {
    [least, most] = [Math.min(least, density * temperature), Math.max(most, density * temperature)];
    speed = Math.max(speed, Math.abs(ux), Math.abs(uy));
  };
  forEachGasState(gas, initial, visit);
  boundaries.forEachState(0, (state, face) => {
    if (boundaries.rules[face].kind !== BoundaryKind.Wall) visit(state);
  });
  const hasFronts = most > 1.2 * least || speed > 0.3 * thermal;
  const cells = hasFronts
    ? (thermal * ringing * math.pow(mesh.cells, 1 / mesh.dimensions)) / mesh.longestSide
    : 0;
  return STEPS.start + STEPS.radian * radians + STEPS.cell * cells;
}

export function implicitAdvice(
  { problem, kineticShare, storage }: FlowState,
  step: number | undefined,
): string[] {
  const { mesh, grid, settings } = problem;
  const { end, method } = settings.time;
  if (!grid || step === undefined || end === undefined || method !== undefined) return [];
  const velocities = countVelocities(grid);
  const steps = end / step;
  const cost =
    steps *
    storage.tableau.transport.length *
    Math.min(1, kineticShare + FLUID_VELOCITIES / velocities);
  if (
    cost * mesh.gasCells.length * mesh.nodes * velocities < LEAST_WORK ||
    cost < LEAST_GAIN * STEP_COST * STEPS.start
  )
    return [];
  const fewer = countImplicitSteps(problem, end, step);
  return cost < LEAST_GAIN * STEP_COST * fewer
    ? []
    : [
        `This run takes ${brief(steps, 2)} explicit steps. time.method: implicit would take about ${brief(fewer, 1)}, and be far sooner. To keep explicit steps without this warning, set time.method: explicit.`,
      ];
}
