// What the steady solver keeps between sweeps: moments at the nodes, and a little on each cut.
//
// A cut is a side of a cell through which a sweep cannot get its inflow from a cell before it: the
// boundary, and the seam of a periodic mesh.
import { Gas } from '../gas';
import { Span } from '../span';

export const NO_CUT = -1;

/** How much of what crossed a cut in the last sweep the next one needs. */
export enum Memory {
  /** A reservoir emits the same whatever arrives. */
  Nothing,
  /** A diffuse wall needs the mass that arrives. */
  Mass,
  Distribution,
}

@unmanaged
export class Cut {
  cell: i32;
  side: i32;
  /** The cut whose outflow makes this one's inflow: itself, or its partner across a seam. */
  source: i32;
  memory: Memory;
  /** [point]: the distributions on the face. */
  face: usize;
  /**
   * [point]: what it remembers, less the same for the Maxwellian of the gas there. A correction of
   * the moments then carries over to the cut by itself.
   */
  excess: usize;
}

@unmanaged
export class Steady {
  cuts: Span<Cut>;
  /** [cell][side] */
  cutAt: Span<i32>;
  /** [cell][axis]: the traces that pass along the cell's row, and along its column. */
  lanes: Span<usize>;
  /** [quadrant][axis][node]: a row of the upwind matrix over the cell's nodes, then the inflow's weight. */
  operators: Span<f64>;
  /** [cell][node]: the gas that a sweep starts from, and then the gas that it finds. */
  gases: usize;
  /** [cell][node][quadrant]: the raw moments that each quadrant found. */
  partials: usize;

  @inline
  gasAt(index: i32): usize {
    return this.gases + <usize>index * offsetof<Gas>();
  }
}
