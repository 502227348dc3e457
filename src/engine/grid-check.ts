// Checks whether the velocity grid still holds the gas.
import { usesSweeps } from '../case/defaults.js';
import { freePathOf, type Gas } from '../gas/transport.js';
import { CONSERVED, weightedState, type Primitive } from '../gas/variables.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { refuse } from '../messages/errors.js';
import { brief, describePlace } from '../messages/phrases.js';
import { judgeWhole } from '../ranks/gather.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { Halt } from '../state/failures.js';
import type { FlowState } from '../state/flow-state.js';
import {
  axisSettingsOf,
  coarseness,
  reach,
  wholePoints,
  type VelocityAxisSettings,
  type VelocitySettings,
} from '../velocity/grid.js';
import {
  GOOD_COARSENESS,
  cutoffFor,
  givenFor,
  settingsOf,
  sizeAxis,
  speedAlong,
  type States,
} from '../velocity/sizing.js';
import { measureExcesses } from './excess.js';
import { forEachFoundWall } from './wall-temperatures.js';

// A Maxwellian's fourth moment is off by about 0.3% at the first limit, and 3% at the second. Not
// far beyond the third, no Maxwellian exists on the grid.
const LIMITS = {
  tight: { reach: 4.2, coarseness: 1.25 },
  marginal: { reach: 3.4, coarseness: 1.5 },
  hopeless: { reach: 2.3, coarseness: 1.9 },
};
// A new grid leaves this much room, so that rebuilding stays rare.
const GROWTH = 1.2;
// In lengths of the mesh: with a longer free path, the shape of the collision target does not matter.
const RARELY_COLLIDING = 100;
// Closer rings cost so much that a round plume gets them only where it collides several times.
const RARELY_COLLIDING_IF_ROUND = 0.25;
const MARGINAL = 'The velocity grid is marginal';

interface Worst {
  value: number;
  state: Primitive;
  cell: number;
}

/** The worst gas for one axis. */
interface AxisMargin {
  axis: number;
  settings: VelocityAxisSettings;
  reach: Worst;
  coarseness: Worst;
}

/** Among equals the first cell is the worst, so that a message does not depend on the ranks. */
function isWorse(excess: number, cell: number, than: Worst): boolean {
  return excess > 0 || (excess === 0 && cell < than.cell);
}

/** Sweeps take the nearest Maxwellian that the grid holds, which is harmless where the gas hardly ever collides. */
function collisionsMatter(
  { problem: { settings, gas, typical, mesh, math }, clock }: FlowState,
  lengths: number,
): (state: Primitive) => boolean {
  if (!usesSweeps(settings) || clock.steps === 0) return () => true;
  const leastDensity =
    (typical.density * freePathOf(gas, typical, math)) / (lengths * mesh.longestSide);
  return ({ density }) => density > leastDensity;
}

const needsSpacingIn = (flow: FlowState): ((state: Primitive) => boolean) =>
  collisionsMatter(
    flow,
    flow.problem.mesh.revolution ? RARELY_COLLIDING_IF_ROUND : RARELY_COLLIDING,
  );

function measureMargins(
  flow: Subdomain,
  axes: readonly VelocityAxisSettings[],
  times: readonly number[],
): AxisMargin[] {
  const {
    problem: { mesh, boundaries },
    storage,
    clock,
    part,
  } = flow;
  const needsMaxwellian = collisionsMatter(flow, RARELY_COLLIDING);
  const needsSpacing = needsSpacingIn(flow);
  const excessOf = measureExcesses(flow);
  const none = { density: 0, ux: 0, uy: 0, temperature: 0 };
  const margins = axes.map((settings, axis) => ({
    axis,
    settings,
    reach: { value: Number.MAX_VALUE, state: none, cell: 0 },
    coarseness: { value: Number.MIN_VALUE, state: none, cell: 0 },
  }));
  const visit = (state: Primitive, cell: number, hasSpacing = true): void => {
    const thermal = Math.sqrt(state.temperature);
    for (let axis = 0; axis < axes.length; axis++) {
      const speed = speedAlong(state, axis);
      const far = reach(axes[axis], speed, thermal);
      const coarse = coarseness(axes[axis], speed, thermal);
      const margin = margins[axis];
      if (isWorse(margin.reach.value - far, cell, margin.reach))
        margin.reach = { value: far, state, cell };
      if (hasSpacing && isWorse(coarse - margin.coarseness.value, cell, margin.coarseness))
        margin.coarseness = { value: coarse, state, cell };
    }
  };
  for (const cell of part.own) {
    const state = weightedState(
      flow.problem.gas,
      storage.conserved.values,
      cell * storage.cellStride,
      mesh.weightsOf(part.places[cell]),
    );
    if (!needsMaxwellian(state)) continue;
    visit(state, part.places[cell], needsSpacing(state));
    const excess = excessOf(cell);
    if (excess && state.temperature + excess > 0)
      visit(
        { ...state, temperature: state.temperature + excess },
        part.places[cell],
        needsSpacing(state),
      );
  }
  forEachFoundWall(flow, (state, cell) => {
    if (state.temperature > 0) visit(state, cell);
  });
  if (clock.steps > 0 && !boundaries.dependOnTime) return margins;
  for (const time of times) {
    boundaries.forEachState(time, (state, face) => {
      const { cell } = mesh.boundaryFaces[face];
      if (part.find(cell) !== undefined) visit(state, cell);
    });
  }
  return margins;
}

function faultOf(
  margin: AxisMargin,
  level: keyof typeof LIMITS,
): 'reach' | 'coarseness' | undefined {
  if (margin.reach.value < LIMITS[level].reach) return 'reach';
  return margin.coarseness.value > LIMITS[level].coarseness ? 'coarseness' : undefined;
}

/** An axis that holds all that the old one did, and the gas as it is now. */
function growAxis(
  states: States,
  margin: AxisMargin,
  given: VelocitySettings,
): VelocityAxisSettings {
  const old = margin.settings;
  if (!faultOf(margin, 'tight')) return old;
  const isShort = margin.reach.value < LIMITS.tight.reach;
  const isCoarse = margin.coarseness.value > GOOD_COARSENESS;
  return sizeAxis(given, states, margin.axis, {
    rule: old.rule,
    isTransverse: old.isTransverse,
    leastCutoff: isShort
      ? Math.max(GROWTH * old.cutoff, cutoffFor(states, margin.axis))
      : old.cutoff,
    mostCoarseness: GOOD_COARSENESS / (isCoarse ? GROWTH : 1),
    leastPoints: (cutoff) => (old.points * cutoff) / old.cutoff,
  });
}

function describeFault(
  margin: AxisMargin,
  fault: 'reach' | 'coarseness',
  { constant }: Gas,
): string {
  const { state } = margin[fault];
  const temperature = `temperature ${brief(state.temperature / constant)}`;
  if (margin.settings.isTransverse)
    return `the gas (${temperature}) is too ${fault === 'reach' ? 'hot for the cutoff' : 'cold for the spacing'} of velocity.transverse`;
  const gas = `${temperature}, u${AXIS_NAMES[margin.axis]} ${brief(speedAlong(state, margin.axis))}`;
  return `the gas (${gas}) is too ${fault === 'reach' ? 'hot or fast for the cutoff' : 'cold for the spacing'} of the velocity grid`;
}

function describeRemedy(axes: readonly VelocityAxisSettings[], { settings }: AxisMargin): string {
  const whole = settingsOf(
    axes.map((axis) => ({ ...axis, cutoff: Number(brief(axis.cutoff, 3)) })),
  );
  const { cutoff, points } = (settings.isTransverse && whole.transverse) ?? whole;
  return `cutoff: ${JSON.stringify(cutoff)} with points: ${JSON.stringify(points)} would hold it, or leave both out`;
}

function worseOf(one: AxisMargin, { reach, coarseness }: AxisMargin): AxisMargin {
  const worse = { ...one };
  if (isWorse(one.reach.value - reach.value, reach.cell, one.reach)) worse.reach = reach;
  if (isWorse(coarseness.value - one.coarseness.value, coarseness.cell, one.coarseness))
    worse.coarseness = coarseness;
  return worse;
}

/** None if the grid holds every state with room to spare. */
function findTightMargins(flow: Subdomain, times: readonly number[]): AxisMargin[] {
  const { ranks, problem } = flow;
  if (!problem.grid) return [];
  const own = measureMargins(flow, axisSettingsOf(problem.grid), times);
  if (!ranks.any(own.some((margin) => faultOf(margin, 'tight')))) return [];
  const all = ranks.collect(own);
  return own.map((_, axis) => all.map((margins) => margins[axis]).reduce(worseOf));
}

function growAxes(
  flow: Subdomain,
  margins: AxisMargin[],
  given: VelocitySettings,
  times: readonly number[],
): VelocityAxisSettings[] {
  const { mesh, boundaries } = flow.problem;
  const needsMaxwellian = needsSpacingIn(flow);
  return judgeWhole(flow, (conserved) => {
    const states: States = (visit) => {
      if (mesh.revolution)
        for (const { reach } of margins) if (reach.value < LIMITS.tight.reach) visit(reach.state);
      for (const cell of mesh.gasCells) {
        const state = weightedState(
          flow.problem.gas,
          conserved,
          cell * mesh.nodes * CONSERVED,
          mesh.weightsOf(cell),
        );
        if (needsMaxwellian(state)) visit(state);
      }
      // The conserved variables show neither a translational temperature nor that of a wall.
      const hasHiddenStates =
        flow.problem.gas.internalDegrees > 0 || boundaries.facesGivenHeat.length > 0;
      for (const { reach, coarseness } of hasHiddenStates ? margins : [])
        for (const { state } of [reach, coarseness]) if (state.density > 0) visit(state);
      for (const time of times) boundaries.forEachState(time, visit);
    };
    return margins.map((margin) => growAxis(states, margin, given));
  });
}

/** The axes of a better grid, if the gas or the boundaries at those times need one and the case allows it. */
function betterGrid(
  flow: Subdomain,
  times: readonly number[] = [0],
  margins = findTightMargins(flow, times),
): VelocityAxisSettings[] | undefined {
  const { givenVelocity } = flow.problem;
  const isFixed = ({ axis, settings }: AxisMargin): boolean => {
    const { cutoff, points } = givenFor(givenVelocity, axis, settings);
    return cutoff !== undefined && points !== undefined;
  };
  if (margins.every(isFixed)) return undefined;
  const better = growAxes(flow, margins, givenVelocity, times);
  const hasGrown = ({ axis, settings }: AxisMargin): boolean =>
    better[axis].points > settings.points || better[axis].cutoff > 1.01 * settings.cutoff;
  return margins.some(hasGrown) ? better : undefined;
}

/** As `betterGrid`, for a state that may not be gas yet: only if the grid is hopeless, and by a bounded factor. */
export function slightlyBetterGrid(flow: Subdomain): VelocityAxisSettings[] | undefined {
  const margins = findTightMargins(flow, [0]);
  if (!margins.some((margin) => faultOf(margin, 'hopeless'))) return undefined;
  return betterGrid(flow, [0], margins)?.map(({ cutoff, points }, axis) => {
    const old = margins[axis].settings;
    return {
      ...old,
      cutoff: Math.min(cutoff, GROWTH * old.cutoff),
      points: Math.min(points, wholePoints(1.8 * old.points, old)),
    };
  });
}

/** As `betterGrid`, but it warns, or stops the run, if the grid may not grow. */
export function reviewGrid(
  flow: Subdomain,
  times: readonly number[] = [0],
): VelocityAxisSettings[] | undefined {
  const { problem, clock } = flow;
  const { mesh } = problem;
  const margins = findTightMargins(flow, times);
  const better = betterGrid(flow, times, margins);
  if (better) return better;
  for (const level of ['hopeless', 'marginal'] as const) {
    for (const margin of margins) {
      const fault = faultOf(margin, level);
      if (
        !fault ||
        (level === 'marginal' && problem.warnings.some((text) => text.startsWith(MARGINAL)))
      )
        continue;
      const { cell } = margin[fault];
      const reason = `${describeFault(margin, fault, problem.gas)}; ${describeRemedy(growAxes(flow, margins, {}, times), margin)}`;
      const place = describePlace(mesh.place(cell));
      if (level === 'marginal')
        problem.warnings.push(`${MARGINAL}: at t = ${brief(clock.time)}, ${place}, ${reason}.`);
      // Several times are those of a coming step, so the run has begun.
      else if (clock.steps === 0 && times.length === 1)
        refuse('velocity', `at ${place}, ${reason}`);
      else throw flow.error(reason, cell, Halt);
    }
  }
  return undefined;
}
