// From the changes that richer runs made to the error bars, and to what is said of them.
import { ALTERNATIVES } from '../case/rules.js';
import { withError } from '../messages/uncertainty.js';
import type { Errors } from '../output/types.js';
import type { Problem } from '../problem/problem.js';
import { withLoads, type Measured } from './answer.js';
import type { ErrorSource } from './richer.js';
import { FIELDS, type Quantity, type Scales } from './scales.js';

// A change is only part of the error. Halving the cells or the step removes half of an error of the first
// order, which corners and shocks give at any degree. docs/validation.md has the coverage.
const LOAD_SAFETY = { x: 2.5, y: 2.5, velocity: 2.5, step: 2.5, model: 1.5 };
// A norm cannot be small by chance, and two grids' rays fall in different places, so their gap shows all of the error.
const FIELD_SAFETY = { ...LOAD_SAFETY, x: 2.2, y: 2.2, velocity: 1.7 };

export const isField = (at: number, { length }: ArrayLike<unknown>): boolean =>
  at >= length - FIELDS.length;

/** From the size of a change in each quantity to that of the error that it shows. */
export function withSafety(source: ErrorSource, changes: Float64Array): number[] {
  return Array.from(
    changes,
    (change, at) => change * (isField(at, changes) ? FIELD_SAFETY : LOAD_SAFETY)[source],
  );
}

/** The parts of a load's error may all have one sign. Those of a field's have different shapes, and add as squares. */
export function combine(contributions: readonly Contribution[]): number[] {
  return contributions[0].sizes.map((_, at, all) => {
    const parts = contributions.map(({ sizes }) => sizes[at]);
    return isField(at, all) ? Math.sqrt(sum(parts.map((part) => part * part))) : sum(parts);
  });
}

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
  worst: { label: string; share: number; index: number };
  /** [quantity] */
  bars: number[];
  /** As shares of each quantity's scale. */
  contributions: Contribution[];
}

const MOST_NAMED = 2;
// Of the sum of the relative errors.
const NEGLIGIBLE = 1e-8;

const sum = (values: readonly number[]): number =>
  values.reduce((total, value) => total + value, 0);

function adviceFor(
  { settings, mesh, resolution }: Problem,
  shareOf: (source: ErrorSource) => number,
): string {
  const [x, y] = [shareOf('x'), shareOf('y')];
  const keys =
    mesh.dimensions === 1 || x > 2 * y ? 'mesh.x' : y > 2 * x ? 'mesh.y' : 'mesh.x and mesh.y';
  const hybrid = settings.hybrid?.indicator === 'relative' ? 'tolerance' : 'toKinetic';
  const finer = settings.mesh.outline
    ? 'lower mesh.size, or that of a shape'
    : settings.mesh.x
      ? `give ${keys} more cells`
      : 'raise mesh.split';
  const remedies: [number, string][] = [
    [x + y, `the mesh: ${finer}, or raise mesh.degree`],
    [
      shareOf('velocity'),
      `the velocity grid: raise ${resolution ? 'velocity.modes, or ' : ''}velocity.points, and velocity.cutoff with it`,
    ],
    [
      shareOf('step'),
      `the step: lower time.${ALTERNATIVES.time.find((name) => settings.time[name] !== undefined) ?? 'step'}`,
    ],
    [shareOf('model'), `the hybrid's fluid cells: lower hybrid.${hybrid}, or use model: kinetic`],
  ];
  const [share, remedy] = remedies.reduce((most, other) => (other[0] > most[0] ? other : most));
  return `The error comes mainly (${Math.round(100 * share)}%) from ${remedy}.`;
}

function unresolvedWarnings(quantities: readonly Quantity[], bars: readonly number[]): string[] {
  const unresolved = quantities.flatMap(({ label, value, scale, mainSize }, at) =>
    bars[at] > Math.max(scale, mainSize) ? `${label} is ${withError(value, bars[at])}` : [],
  );
  if (unresolved.length === 0) return [];
  const others =
    unresolved.length > MOST_NAMED
      ? `, and ${unresolved.length - MOST_NAMED} more loads are like that`
      : '';
  return [
    `Not resolved: ${unresolved.slice(0, MOST_NAMED).join('; ')}${others}. With an error larger than the value, even the sign may be wrong. Refine, or set accuracy to a share such as 0.1.`,
  ];
}

export function estimateFrom(
  problem: Problem,
  measured: Measured,
  { quantities }: Scales,
  absolute: readonly Contribution[],
): Estimate {
  // What is left of a zero is all error.
  const bars = combine(absolute).map((bar, at) =>
    Math.max(bar, quantities[at].isZero ? Math.abs(quantities[at].value) : 0),
  );
  const contributions = absolute.map(({ source, sizes }) => ({
    source,
    sizes: sizes.map((size, at) => size / quantities[at].scale),
  }));
  const whole = sum(contributions.flatMap(({ sizes }) => sizes));
  const shareOf = (wanted: ErrorSource): number =>
    sum(contributions.find(({ source }) => source === wanted)?.sizes ?? []) / (whole || 1);
  const [density, velocity, temperature] = bars.slice(-FIELDS.length);
  return {
    errors: {
      ...withLoads(measured, bars),
      fields: { density, velocity, temperature },
      sources: {
        mesh: shareOf('x') + shareOf('y'),
        velocity: shareOf('velocity'),
        step: shareOf('step'),
        model: shareOf('model'),
      },
      advice:
        whole > NEGLIGIBLE ? adviceFor(problem, shareOf) : 'No refinement changes the result.',
    },
    warnings: unresolvedWarnings(quantities, bars),
    worst: quantities
      .map(({ label, scale }, at) => ({ label, share: bars[at] / scale, index: at }))
      .reduce((worst, other) => (other.share > worst.share ? other : worst)),
    bars,
    contributions,
  };
}
