// Moves a distribution between the kernels' layout and a plain table of values, vx fastest.
import { tensorProduct } from '../math/lagrange.js';
import type { Rule } from '../math/quadrature.js';
import type { VelocityGrid } from './grid.js';
import { halfAxesOf, layerBytes, nodeOffsets } from './layout.js';

/** Both halves of an axis, in rising order. */
function wholeAxis({ nodes, weights }: Rule): Rule {
  return {
    nodes: [...nodes.map((node) => -node).reverse(), ...nodes],
    weights: [...[...weights].reverse(), ...weights],
  };
}

export class DistributionTable {
  /** A grid with one axis has the single node 0 along y. */
  readonly axes: readonly Rule[];
  readonly weights: Float64Array;
  /** Where each entry's g1 lies in the kernels' layout; g2 follows it. */
  private readonly places: Int32Array;
  /** What each part adds to those places, and the transverse weight that it holds. */
  private readonly parts: { offset: number; weight: number }[];

  constructor(grid: VelocityGrid) {
    const [x, y] = (this.axes = [0, 1].map((axis) =>
      axis < grid.axes.length ? wholeAxis(grid.axes[axis]) : halfAxesOf(grid)[axis],
    ));
    const [columns, rows] = nodeOffsets(grid);
    this.weights = Float64Array.from(tensorProduct(x.weights, y.weights));
    this.parts = [1, 1, ...(grid.isMolecular ? [1] : (grid.transverse?.weights ?? []))].map(
      (weight, part) => ({
        offset: ((part >> 1) * layerBytes(grid)) / Float64Array.BYTES_PER_ELEMENT + (part & 1),
        weight,
      }),
    );
    this.places = Int32Array.from(
      rows.flatMap((row) =>
        columns.map((column) => (row + column) / Float64Array.BYTES_PER_ELEMENT),
      ),
    );
  }

  /** g1, g2 and then g3, or f at each transverse node, without their quadrature weights. */
  read(distribution: Float64Array): Float64Array[] {
    return this.parts.map(({ offset, weight }) =>
      this.weights.map(
        (each, entry) => distribution[this.places[entry] + offset] / (each * weight),
      ),
    );
  }

  write(distribution: Float64Array, parts: readonly Float64Array[]): void {
    for (const [part, values] of parts.entries()) {
      const { offset, weight } = this.parts[part];
      this.weights.forEach(
        (each, entry) =>
          (distribution[this.places[entry] + offset] = each * weight * values[entry]),
      );
    }
  }
}
