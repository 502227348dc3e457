// −∂/∂v on a whole velocity axis, for values that include their quadrature weights. Nothing crosses
// the ends, so mass is kept, and low moments come out exact for gas that stays clear of them.
import { basisAt } from '../math/lagrange.js';
import type { VelocityAxis } from './grid.js';

/** d(value[target])/dt = weight × value[source] for a unit acceleration; nodes count from −cutoff. */
export interface Entry {
  target: number;
  source: number;
  weight: number;
}

/** Central fluxes of sixth order, and of lower order next to the ends. */
function uniformEntries({ points, weights: [spacing] }: VelocityAxis): Entry[] {
  const stencils = [[1 / 2], [7 / 12, -1 / 12], [37 / 60, -8 / 60, 1 / 60]];
  const entries: Entry[] = [];
  for (let edge = 1; edge < points; edge++) {
    for (const [offset, share] of stencils[Math.min(3, edge, points - edge) - 1].entries()) {
      for (const source of [edge - 1 - offset, edge + offset]) {
        entries.push(
          { target: edge - 1, source, weight: -share / spacing },
          { target: edge, source, weight: share / spacing },
        );
      }
    }
  }
  return entries;
}

/** φ_k' at node l, where all but one term of the product rule vanish. */
function slopeAtNode(nodes: readonly number[], k: number, l: number): number {
  if (k === l)
    return nodes.reduce((sum, node, m) => (m === k ? sum : sum + 1 / (nodes[k] - node)), 0);
  return nodes.reduce(
    (product, node, m) =>
      m === k ? product : (product * (m === l ? 1 : nodes[l] - node)) / (nodes[k] - node),
    1,
  );
}

/** Each half is one DG element, and the two meet at zero with a central flux. */
function halfRangeEntries({ nodes, weights }: VelocityAxis): Entry[] {
  const half = nodes.length;
  const slopes = nodes.map((_, to) => nodes.map((_, from) => slopeAtNode(nodes, to, from)));
  const atZero = basisAt(nodes, 0);
  const indexOf = (sign: number, node: number): number =>
    sign > 0 ? half + node : half - 1 - node;
  return [-1, 1].flatMap((sign) =>
    nodes.flatMap((_, to) =>
      nodes.flatMap((_, from) => {
        const crossing = (sign * atZero[to] * atZero[from]) / (2 * weights[from]);
        const target = indexOf(sign, to);
        return [
          {
            target,
            source: indexOf(sign, from),
            weight: sign * slopes[to][from] + crossing,
          },
          { target, source: indexOf(-sign, from), weight: crossing },
        ];
      }),
    ),
  );
}

export function accelerationEntries(axis: VelocityAxis): Entry[] {
  const merged = new Map<number, Entry>();
  for (const entry of axis.rule === 'uniform' ? uniformEntries(axis) : halfRangeEntries(axis)) {
    const key = entry.target * axis.points + entry.source;
    merged.set(key, { ...entry, weight: entry.weight + (merged.get(key)?.weight ?? 0) });
  }
  return [...merged.values()].filter(({ weight }) => weight !== 0);
}

/** The inverse of the longest step at which a unit acceleration is safely stable. */
export function accelerationRate({ weights }: VelocityAxis): number {
  return 4 / Math.min(...weights);
}

/** The weights of the positive half's nodes in the value at the cutoff. */
export function cutoffWeights({ rule, nodes, cutoff }: VelocityAxis): number[] {
  return rule === 'uniform'
    ? nodes.map((_, node) => Number(node === nodes.length - 1))
    : basisAt(nodes, cutoff);
}
