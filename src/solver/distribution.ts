// Moves a distribution between the kernels' layout and a plain table of values, vx fastest.
import type { Rule } from '../grid/quadrature.js';
import type { VelocityGrid } from '../grid/velocity.js';
import { halfAxesOf } from './constants.js';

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

  constructor(grid: VelocityGrid) {
    const [paddedX, halfY] = halfAxesOf(grid);
    const [x, y] = (this.axes = [
      wholeAxis(grid.axes[0]),
      grid.axes.length === 2 ? wholeAxis(halfY) : halfY,
    ]);
    const split = (index: number, half: number) =>
      index < half ? [0, half - 1 - index] : [1, index - half];
    this.weights = Float64Array.from(
      y.weights.flatMap((alongY) => x.weights.map((alongX) => alongX * alongY)),
    );
    this.places = Int32Array.from(this.weights, (_, entry) => {
      const [windX, column] = split(entry % x.nodes.length, x.nodes.length / 2);
      const [windY, row] = split(Math.floor(entry / x.nodes.length), halfY.nodes.length);
      return 2 * (((windX + 2 * windY) * halfY.nodes.length + row) * paddedX.nodes.length + column);
    });
  }

  /** g1 and g2, without their quadrature weights. */
  read(distribution: Float64Array): Float64Array[] {
    return [0, 1].map((part) =>
      this.weights.map((weight, entry) => distribution[this.places[entry] + part] / weight),
    );
  }

  write(distribution: Float64Array, parts: readonly Float64Array[]): void {
    for (const [part, values] of parts.entries()) {
      this.weights.forEach(
        (weight, entry) => (distribution[this.places[entry] + part] = weight * values[entry]),
      );
    }
  }
}
