// The next level on the way to a goal: the case with more of whatever its error comes from.
import { DEFAULT_TOLERANCE, degreesOf, isSwept } from '../case/defaults.js';
import type { Case, MeshSettings } from '../case/types.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { brief } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import { settingsOf } from '../velocity/sizing.js';
import type { Estimate } from './bars.js';
import { cutMesh, shortened, type ErrorSource } from './richer.js';

// A level aims a little below the goal. It gains at least so much, to be worth a run, and at most so
// much, because the places that need cells change as they get them.
const AIM = 0.7;
const [LEAST_GAIN, MOST_GAIN] = [2, 8];
const MOST_PARTS = 4;
// By the mesh's dimensions. Beyond these, cells are cheaper than degrees.
const HIGHEST_DEGREES = [3, 2];
const FEWEST_CELLS_FOR_A_DEGREE = 8;
const LEAST_HYBRID_TOLERANCE = 2e-5;

export interface Diagnosis {
  estimate: Estimate;
  /** [axis]: see detail.ts. */
  details: number[][];
  /** The grid that the estimate tried. */
  finerGrid: VelocityAxisSettings[] | undefined;
}

/** By what factor the error from each source must fall. A source that is left out can stay. */
function gainsFor({ contributions }: Estimate, goal: number): Map<ErrorSource, number> {
  const gains = new Map<ErrorSource, number>();
  for (const at of contributions[0].sizes.keys()) {
    const parts = contributions.map(({ sizes }) => sizes[at]);
    const gain = parts.reduce((total, part) => total + part) / (AIM * goal);
    if (gain * AIM <= 1) continue;
    for (const [index, { source }] of contributions.entries())
      if (parts[index] >= 0.4 * Math.max(...parts) && parts[index] > 0.1 * goal)
        gains.set(source, Math.max(gain, gains.get(source) ?? 0));
  }
  return gains;
}

/** The parts of each cell that leave the least error for their count, if that falls with their square. */
function partsFor(details: readonly number[], gain: number): number[] {
  const partsAt = (level: number): number[] =>
    details.map((detail) => {
      let parts = 1;
      while (parts < MOST_PARTS && detail > level * parts * parts * parts) parts++;
      return parts;
    });
  const errorOf = (parts: readonly number[]): number =>
    details.reduce((total, detail, index) => total + detail / (parts[index] * parts[index]), 0);
  const largest = details.reduce((most, detail) => Math.max(most, detail), 0);
  if (!(largest > 0)) return details.map(() => 2);
  const wanted = errorOf(partsAt(Infinity)) / gain;
  let level = largest;
  while (level > 1e-9 * largest && errorOf(partsAt(level)) > wanted) level *= 0.7;
  return partsAt(level);
}

function refineMesh(
  problem: Problem,
  { details }: Diagnosis,
  gains: Map<ErrorSource, number>,
  isStuck: boolean,
): MeshSettings {
  const { mesh, settings } = problem;
  const degrees = [...degreesOf(settings)];
  const parts = AXIS_NAMES.map((name, axis): number[] => {
    const gain = gains.get(name);
    if (gain === undefined) return [];
    const cells = details[axis].length;
    // A transient's error was made wherever its waves have been, and its step follows the smallest cell.
    const chosen =
      isStuck || !settings.steady
        ? new Array<number>(cells).fill(2)
        : partsFor(details[axis], Math.max(LEAST_GAIN, Math.min(MOST_GAIN, gain)));
    // An error that is spread evenly is that of a smooth flow, which a higher degree suits best.
    const isSmooth =
      isSwept(settings) &&
      !isStuck &&
      gain > MOST_GAIN &&
      cells >= FEWEST_CELLS_FOR_A_DEGREE &&
      chosen.filter((count) => count > 1).length > cells / 2;
    if (degrees[axis] > 0 && !(isSmooth && degrees[axis] < HIGHEST_DEGREES[mesh.dimensions - 1]))
      return chosen;
    degrees[axis]++;
    return [];
  });
  const [alongX, alongY] = degrees;
  return {
    ...cutMesh(problem, (axis, index) => parts[axis].at(index) ?? 1),
    degree: mesh.dimensions === 1 || alongX === alongY ? alongX : [alongX, alongY],
  };
}

function refineModel({ settings }: Problem, input: Case, gain: number): Partial<Case> {
  const tolerance =
    settings.hybrid?.indicator === 'relative'
      ? settings.hybrid.tolerance / Math.max(LEAST_GAIN, gain)
      : 0;
  return tolerance < LEAST_HYBRID_TOLERANCE || input.hybrid?.kineticWhere !== undefined
    ? { model: 'kinetic', hybrid: undefined }
    : { hybrid: { ...input.hybrid, tolerance: Number(brief(tolerance, 2)) } };
}

/** `isStuck` says that the last level gained little, so its choice of cells is not to be trusted. */
export function refine(
  input: Case,
  problem: Problem,
  diagnosis: Diagnosis,
  goal: number,
  isStuck: boolean,
): Case {
  const { settings } = problem;
  const gains = gainsFor(diagnosis.estimate, goal);
  const [ofModel, ofStep] = [gains.get('model'), gains.get('step')];
  const { finerGrid } = diagnosis;
  // A fixed step would not be stable on the next level.
  const time = { ...input.time, step: undefined };
  return {
    ...input,
    mesh: refineMesh(problem, diagnosis, gains, isStuck),
    ...(finerGrid && gains.has('velocity') && { velocity: settingsOf(finerGrid) }),
    ...(ofModel && refineModel(problem, input, ofModel)),
    ...(!isSwept(settings) && { time: ofStep ? shortened(time, 0.5) : time }),
    ...(settings.steady && {
      steady: {
        ...settings.steady,
        tolerance: Math.min(settings.steady.tolerance, DEFAULT_TOLERANCE),
      },
    }),
  };
}
