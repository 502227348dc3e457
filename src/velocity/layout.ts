// Where each velocity lies within a distribution. assembly/velocity/grid.ts describes the order.
import type { Rule } from '../math/quadrature.js';
import type { VelocityGrid } from './grid.js';

export const PAIR_BYTES = 16;
/** As in assembly/velocity/expansion.ts. */
export const TERMS_BYTES = 18 * PAIR_BYTES;

/** Stands in for an axis that the grid does not have. */
const AT_REST: Rule = { nodes: [0], weights: [1] };

/** The positive halves of the two axes. Kernels take two nodes of a row at a time. */
export function halfAxesOf(grid: VelocityGrid | undefined): [Rule, Rule] {
  const { nodes, weights } = grid?.axes[0] ?? AT_REST;
  const padding = nodes.length % 2 === 1 ? [0] : [];
  return [
    { nodes: [...nodes, ...padding], weights: [...weights, ...padding] },
    grid?.axes.at(1) ?? AT_REST,
  ];
}

export function layerBytes(grid: VelocityGrid | undefined): number {
  return halfAxesOf(grid).reduce((bytes, { nodes }) => bytes * nodes.length, PAIR_BYTES);
}

/** The first holds g1 and g2, and each other one g3, or two transverse nodes. */
export function countLayers(grid: VelocityGrid | undefined): number {
  if (grid?.isMolecular) return 2;
  return 1 + (grid?.transverse?.nodes.length ?? 0) / 2;
}

/** What a layer has, once for each layer. */
export function inEachLayer<Value>(
  grid: VelocityGrid | undefined,
  of: (layer: number) => Value[],
): Value[] {
  return Array.from({ length: countLayers(grid) }, (_, layer) => of(layer)).flat();
}

export function quadrantBytes(grid: VelocityGrid | undefined): number {
  return countLayers(grid) * layerBytes(grid);
}

export function distributionBytes(grid: VelocityGrid | undefined): number {
  return grid ? 2 * grid.axes.length * quadrantBytes(grid) : 0;
}

/** For each axis, what each of its nodes, in rising order, adds to the offset within a distribution. */
export function nodeOffsets(grid: VelocityGrid): number[][] {
  const rowBytes = halfAxesOf(grid)[0].nodes.length * PAIR_BYTES;
  return [0, 1].map((axis) => {
    const half = grid.axes
      .at(axis)
      ?.nodes.map((_, node) => node * (axis === 0 ? PAIR_BYTES : rowBytes));
    return half
      ? [...[...half].reverse(), ...half.map((offset) => offset + (axis + 1) * quadrantBytes(grid))]
      : [0];
  });
}

/** [vx, vy] for each place in a distribution on two axes. */
export function velocitiesOf(grid: VelocityGrid | undefined): number[][] {
  const [alongX, alongY] = halfAxesOf(grid);
  return [-1, 1].flatMap((signY) =>
    [-1, 1].flatMap((signX) =>
      inEachLayer(grid, () => alongY.nodes).flatMap((y) =>
        alongX.nodes.map((x) => [signX * x, signY * y]),
      ),
    ),
  );
}
