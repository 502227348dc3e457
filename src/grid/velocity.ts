// Quadrature rules in velocity. Each axis is symmetric about zero, so only its positive half is kept.
import type { Rule } from './quadrature.js';

export interface VelocityAxisSettings {
  cutoff: number;
  points: number;
}

export interface VelocityGrid {
  rule: 'uniform';
  /** One or two. */
  axes: (VelocityAxisSettings & Rule)[];
}

/** The midpoint rule. */
function uniformRule({ cutoff, points }: VelocityAxisSettings): Rule {
  const spacing = (2 * cutoff) / points;
  const nodes = Array.from({ length: points / 2 }, (_, node) => (node + 0.5) * spacing);
  return { nodes, weights: nodes.map(() => spacing) };
}

export function createVelocityGrid(
  rule: VelocityGrid['rule'],
  axes: VelocityAxisSettings[],
): VelocityGrid {
  return { rule, axes: axes.map((axis) => ({ ...axis, ...uniformRule(axis) })) };
}

export function countVelocities(grid: VelocityGrid): number {
  return grid.axes.reduce((product, { points }) => product * points, 1);
}
