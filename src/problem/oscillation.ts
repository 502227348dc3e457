// Looks ahead at the boundaries and the force, for oscillations that the velocity grid must follow.
// It looks one window ahead, and not to the end time, so that a run can be extended.
import { goldenShare } from '../math/golden.js';
import { axisSettingsOf, countVelocities, type VelocityAxisSettings } from '../velocity/grid.js';
import { pointsToFollow } from '../velocity/oscillation.js';
import { isDiscontinuous } from './boundaries.js';
import { longestFreeFlight } from './initial.js';
import type { Problem } from './problem.js';

const SAMPLES = 48;
const FLIGHTS_IN_A_WINDOW = 4;
// By the mesh's dimensions.
const MOST_POINTS_TO_FOLLOW = [320, 96];
// Along the axis of a round flow, and across it, where the angles of a ring already spread the phases.
const MOST_ROUND_POINTS = [48, 24];
// Velocities times nodes, which is about half a gigabyte. Following an oscillation never asks for more.
const MOST_VALUES = 1e7;
const TOO_COSTLY =
  'The velocity grid is too coarse for this oscillation, to save memory. Give more velocity.points.';

/** Infinity if nothing changes with time. */
export function lookAheadWindow({ mesh, typical, boundaries, force }: Problem): number {
  if (!boundaries.dependOnTime && !force?.dependsOnTime) return Infinity;
  return (FLIGHTS_IN_A_WINDOW * mesh.shortestSide) / Math.sqrt(typical.temperature);
}

/** All that drives the gas, in units of its usual state. None at a time at which the case gives no value. */
export function signalsAt({ boundaries, force, mesh, typical }: Problem, time: number): number[] {
  const thermal = Math.sqrt(typical.temperature);
  const signals: number[] = [];
  try {
    boundaries.forEachState(time, ({ density, ux, uy, temperature }, face, point, surface) => {
      if (point > 0) return;
      const heat = (surface.heatFlux || 0) / (typical.density * typical.temperature * thermal);
      const share = boundaries.rules[face].accommodation
        ? surface.accommodation
        : density / typical.density;
      signals.push(share, ux / thermal, uy / thermal, temperature / typical.temperature + heat);
    });
    const pushes = force?.sampleAt(time) ?? [];
    return [...signals, ...pushes.map((push) => (push * mesh.shortestSide) / (thermal * thermal))];
  } catch {
    // A formula or function need not hold after the end. If it fails before, the run says so when it gets there.
    return [];
  }
}

/** The highest root-mean-square frequency of any signal, from differences over `delay`. */
export function fastestFrequency(
  problem: Problem,
  from: number,
  window: number,
  delay: number,
): number {
  const [slopes, bends]: number[][] = [[], []];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const time = from + goldenShare(sample) * window;
    const samples = [0, 1, 2].map((count) => signalsAt(problem, time + count * delay));
    if (samples.some(({ length }) => length === 0)) continue;
    const [early, middle, late] = samples;
    for (const [index, value] of middle.entries()) {
      const [slope, bend] = [
        (late[index] - early[index]) / 2,
        late[index] - 2 * value + early[index],
      ];
      // A value that is constant, or that jumps between two constants, is no oscillation.
      if (
        Math.min(Math.abs(late[index] - value), Math.abs(early[index] - value)) <=
        1e-14 * Math.abs(value)
      )
        continue;
      slopes[index] = (slopes.at(index) ?? 0) + slope * slope;
      bends[index] = (bends.at(index) ?? 0) + bend * bend;
    }
  }
  return (
    Math.sqrt(
      slopes.reduce((most, slope, index) => Math.max(most, Math.min(4, bends[index] / slope)), 0),
    ) / delay
  );
}

/** The problem's axes with as many points as the window from that time on needs, or nothing if they have enough. */
export function axesToFollow(problem: Problem, time: number): VelocityAxisSettings[] | undefined {
  const { grid, mesh, typical, boundaries, givenVelocity, math, warnings } = problem;
  if (!grid || givenVelocity.points !== undefined || lookAheadWindow(problem) === Infinity)
    return undefined;
  const thermal = Math.sqrt(typical.temperature);
  const narrowest = Math.min(mesh.narrowest(0), mesh.narrowest(mesh.dimensions - 1));
  const frequency =
    fastestFrequency(problem, time, lookAheadWindow(problem), (0.1 * narrowest) / thermal) /
    thermal;
  const collisionRate = 1 / longestFreeFlight(problem).flight / thermal;
  const old = axisSettingsOf(grid);
  const room = Math.sqrt(MOST_VALUES / (countVelocities(grid) * mesh.gasCells.length * mesh.nodes));
  const axes = old.map((settings, axis) => {
    const { rule, cutoff, points, isTransverse } = settings;
    const isDriven = mesh.boundaryFaces.some(
      ({ heading }, face) => heading >> 1 === axis && isDiscontinuous(boundaries.rules[face]),
    );
    if (isTransverse || !isDriven || frequency === 0) return settings;
    const distances = [1, 0.7, 0.5, 0.35, 0.25, 0.125].map((share) => share * mesh.extent(axis));
    const oscillation = { frequency, collisionRate, distances };
    const most = mesh.revolution
      ? MOST_ROUND_POINTS[axis]
      : MOST_POINTS_TO_FOLLOW[mesh.dimensions - 1];
    const wanted = pointsToFollow(
      { rule, cutoff: cutoff / thermal, points },
      oscillation,
      most,
      math,
    );
    const affordable = Math.max(points, 2 * Math.floor((room * points) / 2));
    if (wanted > affordable && !warnings.includes(TOO_COSTLY)) warnings.push(TOO_COSTLY);
    return { rule, cutoff, points: Math.min(wanted, affordable) };
  });
  return axes.some(({ points }, axis) => points > old[axis].points) ? axes : undefined;
}
