// Quadrature rules in velocity. Each axis is symmetric about zero, so only its positive half is kept.
import type { Elementary } from '../math/elementary.js';
import { gaussRule, type Rule } from '../math/quadrature.js';
import type { PerAxis } from '../mesh/axes.js';

export const MOST_POINTS = 4096;

export type VelocityRule = 'uniform' | 'half-range';

export interface VelocitySettings {
  rule?: PerAxis<VelocityRule>;
  cutoff?: PerAxis;
  /** Over a whole axis, so an even number. */
  points?: PerAxis;
}

export interface VelocityAxisSettings {
  rule: VelocityRule;
  cutoff: number;
  points: number;
}

export type VelocityAxis = VelocityAxisSettings & Rule;

export interface VelocityGrid {
  /** One or two. */
  axes: VelocityAxis[];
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

export function createVelocityGrid(
  axes: readonly VelocityAxisSettings[],
  math: Elementary,
): VelocityGrid {
  return {
    axes: axes.map((axis) => ({
      ...axis,
      ...(axis.rule === 'uniform' ? uniformRule(axis) : halfRangeRule(axis, math)),
    })),
  };
}

export function countVelocities(grid: VelocityGrid): number {
  return grid.axes.reduce((product, { points }) => product * points, 1);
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
