// Sizes a velocity grid for a set of states, as far as the case leaves that open.
import type { Primitive } from '../gas/variables.js';
import { bothAxes } from '../mesh/axes.js';
import { brief } from '../messages/phrases.js';
import {
  MOST_POINTS,
  coarseness,
  type VelocityAxisSettings,
  type VelocityRule,
  type VelocitySettings,
} from './grid.js';

// At this reach and coarseness a Maxwellian's fourth moment is right to about 1e-4.
export const GOOD_REACH = 5;
export const GOOD_COARSENESS = 1;

export type States = (visit: (state: Primitive) => void) => void;

/** What an axis must offer beyond holding the states. */
export interface Room {
  rule: VelocityRule;
  leastCutoff: number;
  mostCoarseness: number;
  leastPoints: (cutoff: number) => number;
}

export function speedAlong(state: Primitive, axis: number): number {
  return axis === 0 ? state.ux : state.uy;
}

export function cutoffFor(states: States, axis: number, reach = GOOD_REACH): number {
  let cutoff = 0;
  states((state) => {
    cutoff = Math.max(
      cutoff,
      Math.abs(speedAlong(state, axis)) + reach * Math.sqrt(state.temperature),
    );
  });
  return cutoff;
}

function pointsFor(states: States, axis: number, cutoff: number, room: Room): number {
  const probe = { rule: room.rule, cutoff, points: MOST_POINTS };
  let worst = 0;
  states((state) => {
    worst = Math.max(
      worst,
      coarseness(probe, speedAlong(state, axis), Math.sqrt(state.temperature)),
    );
  });
  const points = Math.max((MOST_POINTS * worst) / room.mostCoarseness, room.leastPoints(cutoff));
  // A hair over a whole number is not worth two more points.
  return Math.min(MOST_POINTS, Math.max(8, 2 * Math.ceil(points / 2 - 0.05)));
}

export function sizeAxis(
  given: VelocitySettings,
  states: States,
  axis: number,
  room: Room,
): VelocityAxisSettings {
  const cutoff =
    given.cutoff === undefined
      ? Number(brief(Math.max(room.leastCutoff, cutoffFor(states, axis)), 12))
      : bothAxes(given.cutoff)[axis];
  const points =
    given.points === undefined
      ? pointsFor(states, axis, cutoff, room)
      : bothAxes(given.points)[axis];
  return { rule: room.rule, cutoff, points };
}

export function settingsOf([
  x,
  y = x,
]: readonly VelocityAxisSettings[]): Required<VelocitySettings> {
  const perAxis = <Value>(one: Value, other: Value) =>
    one === other ? one : ([one, other] as const);
  return {
    rule: perAxis(x.rule, y.rule),
    cutoff: perAxis(x.cutoff, y.cutoff),
    points: perAxis(x.points, y.points),
  };
}
