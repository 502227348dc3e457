// The Lagrange basis at the Gauss points of the cell (−1/2, 1/2), and the DG operators on it.
import type { Elementary } from '../math/elementary.js';
import { basisAt, slopeAt } from '../math/lagrange.js';
import { gaussRule, type Rule } from '../math/quadrature.js';

/** assembly/mesh.ts defines the matrices. */
export interface Basis extends Rule {
  degree: number;
  ends: number[][];
  volume: number[][];
  lift: number[][];
  upwind: number[][][];
  checks: number[][];
  slopeWeights: number[];
}

/**
 * The mean is a Gauss-Lobatto sum of the two ends and the inside. If all three are positive, a
 * short enough step leaves the mean positive.
 */
function checksOf(degree: number, weights: readonly number[], ends: number[][]): number[][] {
  if (degree < 2) return degree === 0 ? [] : ends;
  const endWeight = degree < 4 ? 1 / 6 : 1 / 12;
  return [
    ...ends,
    weights.map(
      (weight, l) => (weight - endWeight * (ends[0][l] + ends[1][l])) / (1 - 2 * endWeight),
    ),
  ];
}

export function createBasis(degree: number, math: Elementary): Basis {
  const { nodes, weights } = gaussRule(degree + 1, math);
  const ends = [basisAt(nodes, -0.5), basisAt(nodes, 0.5)];
  const volume = nodes.map((_, k) =>
    nodes.map((x, l) => (weights[l] * slopeAt(nodes, k, x)) / weights[k]),
  );
  const lift = ends.map((values, end) =>
    values.map((value, k) => ((1 - 2 * end) * value) / weights[k]),
  );
  const upwind = [0, 1].map((wind) =>
    volume.map((row, k) =>
      row.map((inside, l) => (2 * wind - 1) * (inside + lift[wind][k] * ends[wind][l])),
    ),
  );
  const slopeWeights = nodes.map((x, l) => 12 * x * weights[l]);
  return {
    degree,
    slopeWeights,
    nodes,
    weights,
    ends,
    volume,
    lift,
    upwind,
    checks: checksOf(degree, weights, ends),
  };
}
