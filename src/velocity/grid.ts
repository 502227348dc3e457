// Quadrature rules in velocity. Each axis is symmetric about zero, so only its positive half is kept.
import { bessel, besselZeros } from '../math/bessel.js';
import type { Elementary } from '../math/elementary.js';
import { gaussRule, type Rule } from '../math/quadrature.js';
import type { PerAxis } from '../mesh/axes.js';
import { createRings, type Rings } from './rings.js';

export const MOST_POINTS = 4096;

export type VelocityRule = 'uniform' | 'half-range';

export interface VelocitySettings {
  rule?: PerAxis<VelocityRule>;
  cutoff?: PerAxis;
  /** Over a whole axis, so an even number. */
  points?: PerAxis;
  /** The rest is for the Boltzmann operator. The axis of the speed that the other models integrate out. */
  transverse?: { cutoff?: number; points?: number };
  /** Fourier modes along each axis of its box. */
  modes?: number;
  directions?: number;
}

export type WholeVelocitySettings = VelocitySettings &
  Required<Pick<VelocitySettings, 'rule' | 'cutoff' | 'points'>>;

export interface VelocityAxisSettings {
  rule: VelocityRule;
  cutoff: number;
  points: number;
  /** Such an axis is uniform, comes last, and has a multiple of four points. */
  isTransverse?: true;
  /** Of such an axis: that of the hottest gas to the coldest, when it was sized. */
  temperatureRatio?: number;
}

export type VelocityAxis = VelocityAxisSettings & Rule;

export interface VelocityGrid {
  /** One or two. */
  axes: VelocityAxis[];
  /** Only for the Boltzmann operator. See assembly/velocity/transverse.ts. */
  transverse?: VelocityAxis;
  /** Whether each velocity carries an internal energy too. */
  isMolecular: boolean;
  /** On a round mesh. The nodes of the second axis are then its rows, and half its points are its speeds. */
  rings?: Rings;
}

/** The midpoint rule. */
function uniformRule({ cutoff, points }: VelocityAxisSettings): Rule {
  const spacing = (2 * cutoff) / points;
  const nodes = Array.from({ length: points / 2 }, (_, node) => (node + 0.5) * spacing);
  return { nodes, weights: nodes.map(() => spacing) };
}

/** Gauss-Legendre on each side of zero, where a wall puts a jump into the distribution. */
function halfRangeRule({ cutoff, points }: VelocityAxisSettings, math: Elementary): Rule {
  const { nodes, weights } = gaussRule(points / 2, math);
  return {
    nodes: nodes.map((node) => cutoff * (node + 0.5)),
    weights: weights.map((weight) => cutoff * weight),
  };
}

/**
 * For |vz|, the midpoint rule. Round a single axis it is that rule's twin for ∫ 2πr dr, whose nodes are the zeros
 * of J₀ (Frappier and Olivier, 1993). Both are exact for any function without waves shorter than their spacing.
 */
function transverseRule(settings: VelocityAxisSettings, isRound: boolean): Rule {
  const spacing = (2 * settings.cutoff) / settings.points;
  const { nodes, weights } = uniformRule(settings);
  if (!isRound) return { nodes, weights: weights.map((weight) => 2 * weight) };
  const zeros = besselZeros(nodes.length);
  return {
    nodes: zeros.map((zero) => (zero * spacing) / Math.PI),
    weights: zeros.map((zero) => {
      const width = (2 * spacing) / bessel(zero)[1];
      return (width * width) / Math.PI;
    }),
  };
}

export function createVelocityGrid(
  settings: readonly VelocityAxisSettings[],
  math: Elementary,
  { isMolecular = false, isRound = false } = {},
): VelocityGrid {
  const axes = settings
    .filter(({ isTransverse }) => !isTransverse)
    .map((axis) => ({
      ...axis,
      ...(axis.rule === 'uniform' ? uniformRule(axis) : halfRangeRule(axis, math)),
    }));
  if (isRound) {
    const [x, y] = axes;
    const weights = y.weights.map((weight, node) => 2 * Math.PI * y.nodes[node] * weight);
    const isEven = y.rule === 'uniform';
    const { rings, rows } = createRings(
      isEven ? transverseRule(y, true) : { nodes: y.nodes, weights },
      isEven,
      math,
    );
    return { axes: [x, { ...y, ...rows }], isMolecular, rings };
  }
  const last = settings.at(axes.length);
  return {
    axes,
    isMolecular,
    transverse: last && { ...last, ...transverseRule(last, axes.length === 1) },
  };
}

/** What `createVelocityGrid` makes it from. */
export function axisSettingsOf({ axes, transverse }: VelocityGrid): VelocityAxisSettings[] {
  const plain = ({ rule, cutoff, points }: VelocityAxis): VelocityAxisSettings => ({
    rule,
    cutoff,
    points,
  });
  if (!transverse) return axes.map(plain);
  const { isTransverse, temperatureRatio } = transverse;
  return [...axes.map(plain), { ...plain(transverse), isTransverse, temperatureRatio }];
}

export function isSameGrid(one: VelocityGrid, other: VelocityGrid): boolean {
  return JSON.stringify(axisSettingsOf(one)) === JSON.stringify(axisSettingsOf(other));
}

/** The fewest points that an axis can have, from that many on. */
export function wholePoints(
  points: number,
  { isTransverse }: Partial<VelocityAxisSettings>,
): number {
  const step = isTransverse ? 4 : 2;
  return Math.min(MOST_POINTS, step * Math.ceil(points / step));
}

/** Of the transverse axis only one half is stored. */
export function countPoints(axes: readonly VelocityAxisSettings[]): number {
  return axes.reduce(
    (product, { points, isTransverse }) => product * (isTransverse ? points / 2 : points),
    1,
  );
}

export function countVelocities(grid: VelocityGrid): number {
  return countPoints(axisSettingsOf(grid)) * (grid.rings ? grid.rings.levels.length / 2 : 1);
}

/** The spacing of the nodes that matter to a gas, in thermal speeds. Smaller is better. */
export function coarseness(
  { rule, cutoff, points }: VelocityAxisSettings,
  speed: number,
  thermal: number,
): number {
  if (rule === 'uniform') return (2 * cutoff) / (points * thermal);
  const flank = Math.min(Math.abs(speed) + 2 * thermal, cutoff / 2);
  return (2 * Math.PI * Math.sqrt(flank * (cutoff - flank))) / ((points + 1) * thermal);
}

/** How far the grid goes beyond a gas's velocity, in thermal speeds. Larger is better. */
export function reach({ cutoff }: VelocityAxisSettings, speed: number, thermal: number): number {
  return (cutoff - Math.abs(speed)) / thermal;
}
