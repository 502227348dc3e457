// Sizes a velocity grid for a set of states, as far as the case leaves that open.
import type { Primitive } from '../gas/variables.js';
import { bothAxes } from '../mesh/axes.js';
import { brief } from '../messages/phrases.js';
import {
  MOST_POINTS,
  coarseness,
  wholePoints,
  type VelocityAxisSettings,
  type VelocityRule,
  type VelocitySettings,
  type WholeVelocitySettings,
} from './grid.js';

// At this reach and coarseness a Maxwellian's fourth moment is right to about 1e-4.
export const GOOD_REACH = 5;
export const GOOD_COARSENESS = 1;

export type States = (visit: (state: Primitive) => void) => void;

/** What an axis must offer beyond holding the states. */
export interface Room {
  rule: VelocityRule;
  isTransverse?: true;
  leastCutoff: number;
  mostCoarseness: number;
  leastPoints: (cutoff: number) => number;
}

/** A transverse axis that comes second does so because nothing moves along y. */
export function speedAlong(state: Primitive, axis: number): number {
  if (axis > 1) return 0;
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
  return wholePoints(Math.max(8, points - 0.1), room);
}

/** What a case says of one axis. */
export function givenFor(
  given: VelocitySettings,
  axis: number,
  { isTransverse }: Pick<Room, 'isTransverse'>,
): { cutoff?: number; points?: number } {
  if (isTransverse) return given.transverse ?? {};
  const [cutoff, points] = [given.cutoff, given.points].map((each) => each && bothAxes(each)[axis]);
  return { cutoff, points };
}

export function sizeAxis(
  given: VelocitySettings,
  states: States,
  axis: number,
  room: Room,
): VelocityAxisSettings {
  const { rule, isTransverse } = room;
  const fixed = givenFor(given, axis, room);
  const cutoff =
    fixed.cutoff ?? Number(brief(Math.max(room.leastCutoff, cutoffFor(states, axis)), 12));
  const points = fixed.points ?? pointsFor(states, axis, cutoff, room);
  if (!isTransverse) return { rule, cutoff, points };
  const hottest = Math.max(room.leastCutoff, cutoffFor(states, axis)) / GOOD_REACH;
  let coldest = Infinity;
  states(({ temperature }) => (coldest = Math.min(coldest, temperature)));
  return { rule, cutoff, points, isTransverse, temperatureRatio: (hottest * hottest) / coldest };
}

export function settingsOf(axes: readonly VelocityAxisSettings[]): WholeVelocitySettings {
  const [x, y = x] = axes.filter(({ isTransverse }) => !isTransverse);
  const last = axes.find(({ isTransverse }) => isTransverse);
  const perAxis = <Value>(one: Value, other: Value) =>
    one === other ? one : ([one, other] as const);
  return {
    rule: perAxis(x.rule, y.rule),
    cutoff: perAxis(x.cutoff, y.cutoff),
    points: perAxis(x.points, y.points),
    ...(last && { transverse: { cutoff: last.cutoff, points: last.points } }),
  };
}
