// From the changes that richer runs made to the error bars, and to what is said of them.
import { listOf } from '../messages/phrases.js';
import { withError } from '../messages/uncertainty.js';
import type { Errors, Summary } from '../output/types.js';
import type { Problem } from '../problem/problem.js';
import { withLoads } from './answer.js';
import type { ErrorSource } from './richer.js';
import { FIELDS, type Quantity, type Scales } from './scales.js';

/**
 * A change is only part of the error. Halving the cells or the step removes half of an error of the
 * first order, which corners and shocks give at any degree. docs/validation.md has the coverage.
 */
export const SAFETY: Record<ErrorSource, number> = {
  x: 2,
  y: 2,
  velocity: 2.5,
  step: 2,
  model: 1.5,
};

/** One source's part of each quantity's bar. */
export interface Contribution {
  source: ErrorSource;
  sizes: number[];
}

/** Plain data, which the first rank sends to the others. */
export interface Estimate {
  errors: Errors;
  warnings: string[];
  /** The quantity that is furthest from its scale. */
  worst: { label: string; share: number };
  /** As shares of each quantity's scale. */
  contributions: Contribution[];
}

const sum = (values: readonly number[]): number =>
  values.reduce((total, value) => total + value, 0);

function adviceFor({ settings, mesh }: Problem, shareOf: (source: ErrorSource) => number): string {
  const [x, y] = [shareOf('x'), shareOf('y')];
  const keys =
    mesh.dimensions === 1 || x > 2 * y ? 'mesh.x' : y > 2 * x ? 'mesh.y' : 'mesh.x and mesh.y';
  const hybrid = settings.hybrid?.indicator === 'relative' ? 'tolerance' : 'toKinetic';
  const remedies: [number, string][] = [
    [x + y, `the mesh: give ${keys} more cells, or raise mesh.degree`],
    [shareOf('velocity'), 'the velocity grid: raise velocity.points, and velocity.cutoff with it'],
    [shareOf('step'), `the step: lower time.${settings.time.step === undefined ? 'cfl' : 'step'}`],
    [shareOf('model'), `the hybrid's fluid cells: lower hybrid.${hybrid}, or use model: kinetic`],
  ];
  const [share, remedy] = remedies.reduce((most, other) => (other[0] > most[0] ? other : most));
  return share > 0
    ? `The error comes mainly (${Math.round(100 * share)}%) from ${remedy}.`
    : 'No refinement changes the result.';
}

function unresolvedWarnings(quantities: readonly Quantity[], bars: readonly number[]): string[] {
  const unresolved = quantities.flatMap(({ label, value, scale, isMain }, at) =>
    isMain && bars[at] > scale ? `${label} (${withError(value, bars[at])})` : [],
  );
  if (unresolved.length === 0) return [];
  const isOne = unresolved.length === 1;
  return [
    `Not resolved: ${listOf(unresolved, 'and')} ${isOne ? 'is smaller than its error' : 'are smaller than their errors'}, so even the sign may be wrong. Refine, or set accuracy to a share such as 0.1.`,
  ];
}

export function estimateFrom(
  problem: Problem,
  boundaries: Summary['boundaries'],
  { quantities }: Scales,
  absolute: readonly Contribution[],
): Estimate {
  // What is left of a zero is all error.
  const bars = quantities.map(({ value, isZero }, at) =>
    Math.max(isZero ? Math.abs(value) : 0, sum(absolute.map(({ sizes }) => sizes[at]))),
  );
  const contributions = absolute.map(({ source, sizes }) => ({
    source,
    sizes: sizes.map((size, at) => size / quantities[at].scale),
  }));
  const whole = sum(contributions.flatMap(({ sizes }) => sizes)) || 1;
  const shareOf = (wanted: ErrorSource): number =>
    sum(contributions.find(({ source }) => source === wanted)?.sizes ?? []) / whole;
  const [density, velocity, temperature] = bars.slice(-FIELDS.length);
  return {
    errors: {
      boundaries: withLoads(boundaries, bars),
      fields: { density, velocity, temperature },
      sources: {
        mesh: shareOf('x') + shareOf('y'),
        velocity: shareOf('velocity'),
        step: shareOf('step'),
        model: shareOf('model'),
      },
      advice: adviceFor(problem, shareOf),
    },
    warnings: unresolvedWarnings(quantities, bars),
    worst: quantities
      .map(({ label, scale }, at) => ({ label, share: bars[at] / scale }))
      .reduce((worst, other) => (other.share > worst.share ? other : worst)),
    contributions,
  };
}
