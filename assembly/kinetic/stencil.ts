// Where transport finds what it needs for one node of a cell and one quadrant. The host works this
// out once, because it is the same in every cell. Offsets count from a cell's first distribution.
import { times } from '../math/pair';
import { Span } from '../span';

/** The node's line along one axis. The node itself is number 0. */
@unmanaged
export class Line {
  count: i32;
  /** The side through which this quadrant comes in, and the offset within that side's trace. */
  side: i32;
  trace: usize;
  offsets: Span<usize>;
  /** The node's row of the upwind matrix: df/dt = (|v|/h) Σ weight × (f − the incoming trace). */
  weights: Span<f64>;
  /** Of the velocity along the line. */
  sign: f64;

  // These two take the count as an argument so that a constant one removes the reads past it.

  @inline
  other(nodes: usize, count: i32, index: i32): usize {
    return index < count ? nodes + this.offsets[index] : 0;
  }

  @inline
  weight(scale: v128, count: i32, index: i32): v128 {
    return index < count ? times(scale, this.weights.splat(index)) : scale;
  }
}

@unmanaged
export class Stencil {
  node: i32;
  offset: usize;
  x: Line;
  y: Line;
}
