// The next level on the way to a goal: the case with more of whatever its error comes from.
import { DEFAULT_TOLERANCE, degreesOf, isImplicit, isSwept } from '../case/defaults.js';
import { MOST_SPOTS } from '../case/read/limits.js';
import type { Case, MeshSettings } from '../case/types.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { EQUILATERAL_AREA } from '../meshing/mesher.js';
import type { Spot } from '../meshing/sizes.js';
import { brief } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import { wholePoints, type VelocityAxisSettings, type VelocitySettings } from '../velocity/grid.js';
import { combine, isField, type Estimate } from './bars.js';
import { cutMesh, isTensor } from './cutting.js';
import { richerVelocity, shortened, splitOnceMore, stepShare, type ErrorSource } from './richer.js';

// A level aims a little below the goal. It gains at least so much, to be worth a run, and at most so
// much, because the places that need cells change as they get them.
const AIM = 0.7;
const [LEAST_GAIN, MOST_GAIN] = [3, 8];
const MOST_PARTS = 4;
// By the mesh's dimensions. Beyond these, cells are cheaper than degrees.
const HIGHEST_DEGREES = [3, 2];

const LEAST_HYBRID_TOLERANCE = 2e-5;

export interface Diagnosis {
  estimate: Estimate;
  /** [axis]: see detail.ts. */
  details: number[][];
  /** Whether the sweeps had to flatten any cell, as at a shock. */
  isSteep: boolean;
  /** The grid that the estimate tried. */
  finerGrid: VelocityAxisSettings[] | undefined;
}

/** By what factor the error from a source must fall, and whether for a load or only for the fields. */
interface Need {
  gain: number;
  isForLoads: boolean;
}

/** A source that is left out can stay. */
function needsOf({ contributions }: Estimate, goal: number): Map<ErrorSource, Need> {
  const needs = new Map<ErrorSource, Need>();
  const bars = combine(contributions);
  for (const [at, bar] of bars.entries()) {
    if (bar <= goal) continue;
    const parts = contributions.map(({ sizes }) => sizes[at]);
    const largest = Math.max(...parts);
    // Each source gets an equal allowance, such that together they meet the aim.
    const rivals = parts.filter((part) => part > 0.2 * Math.min(goal, largest)).length;
    const allowance = (AIM * goal) / (isField(at, bars) ? Math.sqrt(rivals) : rivals);
    for (const [index, { source }] of contributions.entries()) {
      if (parts[index] < largest && parts[index] < Math.max(allowance, largest / MOST_GAIN))
        continue;
      const { gain = 0, isForLoads = false } = needs.get(source) ?? {};
      needs.set(source, {
        gain: Math.max(gain, parts[index] / allowance),
        isForLoads: isForLoads || !isField(at, bars),
      });
    }
  }
  return needs;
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

/** A smooth steady flow that is far from its goal gains most from a higher degree. Corners are then graded at that degree. */
function higherDegree(
  { mesh, settings }: Problem,
  { isSteep }: Diagnosis,
  gain: number,
): number | undefined {
  const degree = Math.min(...degreesOf(settings).slice(0, mesh.dimensions));
  const isWorthIt =
    isSwept(settings) &&
    !isSteep &&
    gain > MOST_GAIN &&
    degree < HIGHEST_DEGREES[mesh.dimensions - 1];
  return degree === 0 || isWorthIt ? degree + 1 : undefined;
}

/** A shape gets a spot in each cell that is to be cut. A file's cells, or too many of them, are all split. */
function remesh({ mesh, settings }: Problem, parts: readonly number[]): MeshSettings {
  const { outline, spots = [], split = 0 } = settings.mesh;
  const added = parts.flatMap((count, cell): Spot[] => {
    const { x, y } = mesh.centre(cell);
    const edge = Math.sqrt(mesh.area(cell) / EQUILATERAL_AREA) * (1 << split);
    // Sizes grow away from a spot, so it asks for a little less.
    return count > 1 ? [[x, y, Number(brief((0.8 * edge) / count, 3))]] : [];
  });
  const isSpotted =
    outline && added.length < parts.length && spots.length + added.length <= MOST_SPOTS;
  return isSpotted
    ? { ...settings.mesh, spots: [...spots, ...added] }
    : splitOnceMore(settings.mesh);
}

function refineMesh(
  problem: Problem,
  diagnosis: Diagnosis,
  needs: Map<ErrorSource, Need>,
  isStuck: boolean,
): MeshSettings {
  const { settings, mesh } = problem;
  const most = Math.max(...AXIS_NAMES.map((name) => needs.get(name)?.gain ?? 0));
  const degree = most > 0 ? higherDegree(problem, diagnosis, most) : undefined;
  if (degree) return { ...settings.mesh, degree: Math.max(degree, ...degreesOf(settings)) };
  const parts = diagnosis.details.map((details, axis) => {
    const need = needs.get(AXIS_NAMES[axis]);
    if (!need) return details.map(() => 1);
    // A transient's error was made wherever its waves have been, and its step follows the smallest cell.
    if (!settings.steady) return details.map(() => 2);
    const { edges } = mesh.axes[axis];
    const widths = details.map((_, index) =>
      isTensor(problem) ? edges[index + 1] - edges[index] : Math.sqrt(mesh.area(index)),
    );
    // Then the error is in a quiet part of the flow, where the cells are still wide.
    if (isStuck) {
      const widest = widths.reduce((most, width) => Math.max(most, width));
      return widths.map((width) => (width > widest / 3 ? 2 : 1));
    }
    // A load depends on gradients, so for it a thin cell's detail counts for more.
    const weighted = details.map((detail, index) => detail / (need.isForLoads ? widths[index] : 1));
    return partsFor(weighted, Math.max(LEAST_GAIN, Math.min(MOST_GAIN, need.gain)));
  });
  return isTensor(problem) ? cutMesh(problem, parts) : remesh(problem, parts[0]);
}

/** The grid that the estimate tried, or for a large gain a finer one still. */
function refineGrid(
  problem: Problem,
  tried: readonly VelocityAxisSettings[],
  gain: number,
): VelocitySettings {
  const more = gain > LEAST_GAIN ? 1.3 : 1;
  return richerVelocity(
    problem,
    tried.map((axis) => ({
      ...axis,
      points: wholePoints(more * axis.points, axis),
    })),
  );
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
  const needs = needsOf(diagnosis.estimate, goal);
  const [ofVelocity, ofModel, ofStep] = (['velocity', 'model', 'step'] as const).map(
    (source) => needs.get(source)?.gain,
  );
  const { finerGrid } = diagnosis;
  const mesh = refineMesh(problem, diagnosis, needs, isStuck && !ofVelocity);
  // A fixed step must stay stable. A higher degree, or a steady case's cuts, may need a quarter of it.
  const narrowing =
    settings.steady || mesh.degree !== settings.mesh.degree ? 1 / MOST_PARTS : 1 / 2;
  const stableShare =
    (needs.has('x') || needs.has('y') ? stepShare(problem, narrowing) : 1) / (ofVelocity ? 1.5 : 1);
  const share = Math.min(
    ofStep ? 0.5 : 1,
    settings.time.step === undefined || isImplicit(settings) ? 1 : stableShare,
  );
  return {
    ...input,
    mesh,
    ...(finerGrid && ofVelocity && { velocity: refineGrid(problem, finerGrid, ofVelocity) }),
    ...(ofModel && refineModel(problem, input, ofModel)),
    ...(!isSwept(settings) && share < 1 && { time: shortened(input.time, share) }),
    ...(settings.steady && {
      steady: {
        ...settings.steady,
        tolerance: Math.min(settings.steady.tolerance, DEFAULT_TOLERANCE),
      },
    }),
  };
}
