// What the steady solver keeps between sweeps: moments at the nodes, and a little on each cut.
//
// A cut is a side of a cell through which a sweep cannot get its inflow from a cell before it: the
// boundary, and the seam of a periodic mesh. A chord is a row or a column of cells from one cut to another.
import { Anderson } from '../linear/anderson';
import { Level } from '../linear/level';
import { Front } from '../mapped/sector';
import { Span } from '../span';

export const NO_CUT = -1;

/** How much of what crossed a cut in the last sweep the next one needs. */
export enum Memory {
  /** A reservoir emits the same whatever arrives, and an outflow is solved with its cell. */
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
  /** Where its memory lies among the unknowns, in bytes. See cuts.ts. */
  offset: usize;
  /** [point]: what the last sweep took in, and then how much more the next will. */
  inflows: usize;
  /** Of a mapped cell: the cells along the normal, the way through each, and 1 if it ends at an opening. */
  chordCount: i32;
  chordCells: Span<i32>;
  chordLengths: Span<f64>;
  escapes: i32;
}

/** A node's collision target, fitted once for all quadrants. Its terms and factors follow it. */
@unmanaged
export class NodeTarget {
  /** Of collisions, plus the inertia. */
  rate: f64;
  /** Under a force: the rate at which f is drawn to what it was before the sweep. */
  inertia: f64;
  density: f64;
  temperature: f64;
  /** Of the degrees of freedom that the reduction integrates out. */
  hiddenTemperature: f64;
  excess: f64;
  kind: i32;
}

/** What the correction's matrix depends on, beside the gas at the nodes. */
@unmanaged
class CellFrame {
  flatteningX: f64;
  flatteningY: f64;
  /** The inverse of its step in pseudo time. */
  decay: f64;
  /** The sum of squares by which its state has drifted since. */
  drift: f64;
}

/** See implicit/stages.ts. */
@unmanaged
class Implicit {
  /** The unknowns at the end of the stage before the last, and how far to go on along the line from there. */
  earlier: usize;
  reach: f64;
  /** [gas cell][node]: the conserved variables at t = 0. */
  initial: usize;
  /** [cell]: two sets of squares, integrated over it. See implicit/norms.ts. */
  squares: Span<f64>;
  /** [cell]: see implicit/balance.ts. */
  balances: usize;
}

@unmanaged
export class Steady {
  cuts: Span<Cut>;
  /** [cell][side] */
  cutAt: Span<i32>;
  /** [cell][axis]: the traces that pass along the cell's row, and along its column. */
  lanes: Span<usize>;
  /** This rank's gas cells, and then their neighbours on other ranks. Tables by gas cell have that order. */
  cells: Span<i32>;
  ownCount: i32;
  heldCount: i32;
  /** [cell]: its place in `cells`, or −1. */
  ordinals: Span<i32>;
  columns: i32;
  /** [tile][side]: the column or row at which it begins or ends. A tile is swept by one thread. */
  tiles: Span<i32>;
  /** [gas cell][node] */
  targets: usize;
  targetBytes: usize;
  /** [gas cell][node][group]: the raw moments that each group of velocities found. */
  partials: usize;
  /** [gas cell][node]: see round/edges.ts. */
  edges: usize;
  /** The quadrants, or for mapped cells their halves. */
  groups: i32;
  /** For mapped cells: the `Ray`s of each layer, and on rings of each level, by angle within their groups, and where each group begins; then their count. */
  rays: usize;
  groupStarts: Span<i32>;
  /** [group]: only among ranks. Otherwise each thread has one. */
  fronts: Span<Front>;
  /** [cell][axis]: see flattening.ts. */
  flattenings: Span<f64>;

  /** The point that a sweep starts from, and its image. See unknowns.ts. */
  anderson: Anderson;
  /** Where the stress or heat flux, and the departures under a force, begin among the unknowns. */
  momentsOffset: usize;
  momentCount: i32;
  flatteningsOffset: usize;
  departuresOffset: usize;
  /** [gas cell][node]: see remainder.ts. [cell]: by how much its last renewal changed that, and the size of f − M. */
  remainders: usize;
  renewals: Span<v128>;
  /** In a stage of an implicit step, the inverse of its length, and otherwise 0. The same when the matrix was built. */
  stepRate: f64;
  frozenStepRate: f64;
  /** Only for implicit steps. */
  implicit: Implicit;
  /** The units of the unknowns and of the correction. */
  density: f64;
  speed: f64;

  /** The finest level of the correction, and the one that the next task is for. */
  finest: Level;
  level: Level;
  /** [cell]: its row on the finest level. */
  rowOf: Span<i32>;
  /** [gas cell][node]: the state about which the correction is linearised, as unknowns. */
  frameStates: usize;
  /** [gas cell][node]: the same with its transport coefficients. */
  backgrounds: usize;
  /** [cell] */
  frames: usize;
  /** [cell]: the shorter of its two chords. */
  gaps: Span<f64>;
  /** [cell]: the inverse of the distance that a molecule flies before it meets the gas or a wall. */
  stoppings: Span<f64>;
  /** The longer side of the mesh. */
  length: f64;
  /** A rate that keeps the matrix of a closed region regular. */
  leastDecay: f64;
  /** The inverse of the Courant number of the step in pseudo time. */
  caution: f64;
  /** 1 if the gas never collides, so that a negative distribution does no harm. */
  isFreeFlight: i32;
  /** 1 once flattening may only grow. */
  holdsFlattening: i32;
  flattensRestlessCells: i32;
  /** [cell]: the largest entry of its correction, before that was clipped. */
  corrections: Span<f64>;
  /** [cell]: its mass, momentum and energy after the correction. */
  totals: usize;
  /** [cell]: its region. In a steady run only the closed ones count, and the others are −1. */
  regions: Span<i32>;
  /** [region]: what gives it back its totals: a change of the state at every node. */
  shifts: usize;

  @inline
  owns(cell: i32): bool {
    return <u32>this.ordinals[cell] < <u32>this.ownCount;
  }

  @inline
  frame(cell: i32): CellFrame {
    return changetype<CellFrame>(this.frames + <usize>cell * offsetof<CellFrame>());
  }
}
