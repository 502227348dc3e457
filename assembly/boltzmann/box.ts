// The periodic box of velocities in which the Boltzmann operator is a sum of convolutions. It moves with
// the gas, and its unit is the gas's thermal speed, so its tables serve every node.
//
// f is real, and even along z. So it is a series in cos kz z, times cos or sin along x and y, over one
// octant of wave numbers. A SIMD register holds those four kinds of coefficient, in the order
// cos cos, cos sin, sin cos, sin sin; or the values at (x, y), (x, −y), (−x, y), (−x, −y).
// Every array is [z][y][x] of such registers. The host's boltzmann/ folder makes the tables.
import { Gas } from '../gas';
import { dot, pair } from '../math/pair';
import { Span } from '../span';

/** Of registers, by rows. */
@unmanaged
export class Matrix {
  rows: i32;
  columns: i32;
  entries: Span<v128>;
}

/** One of the two fields of a term: f convolved with a line through the origin, or with a disc across it. */
@unmanaged
export class Factor {
  /** Two singles for each wave number: for the lanes that are even along y, and for the odd ones. */
  multipliers: usize;
  /** The field that the gas's Maxwellian has. */
  ofMaxwellian: usize;
}

@unmanaged
export class Term {
  line: Factor;
  disc: Factor;
  /** [z, y, x]: from coefficients to nodes. See `synthesise`. */
  syntheses: Span<usize>;
}

@unmanaged
export class Box {
  /** Half the modes along an axis. It is even. */
  count: i32;
  halfWidth: f64;
  /** The last is the loss. */
  terms: Span<Term>;
  termCount: i32;
  /** The spectrum of the Maxwellian. */
  maxwellian: usize;
  /** From the nodes to the coefficients, in that order: z, y and x, or on one axis the rings and x. */
  analyses: Span<Matrix>;
  /** [wave]: the transverse wave numbers. On one axis they are those of a Fourier-Bessel series. */
  waveNumbers: Span<f64>;
  /** On one axis: from that series to the spectrum in y and z; and J₀. */
  ringsToPlane: Matrix;
  bessel: Table;
  /** Against a molecule's speed through a Maxwellian: the three rates of rates.ts, and the share of the box's gain that is kept. */
  rates: Table;
  /** Arrays of weights over the nodes, for each stress and heat flux of a `Gas`. */
  momentWeights: usize;

  /** Of one array. */
  @inline
  get bytes(): usize {
    return <usize>(this.count * this.count * this.count) * sizeof<v128>();
  }
}

/** Functions from 0 on, by straight pieces. The last goes on for ever. */
@unmanaged
class Table {
  perStep: f64;
  last: f64;
  /** [piece][function]: its value at 0, and its slope. */
  pieces: usize;
  pieceBytes: usize;

  @inline
  pieceAt(x: f64): Span<v128> {
    const index = <usize>(<i32>Math.min(x * this.perStep, this.last));
    return changetype<Span<v128>>(this.pieces + index * this.pieceBytes);
  }

  /** Of the first function. */
  at(x: f64): f64 {
    return dot(this.pieceAt(x)[0], pair(1, x));
  }
}

/** What joins one axis of the velocity grid to the box. */
@unmanaged
export class Bridge {
  /** [wave][node] */
  waves: Matrix;
  /** [node]: 1 within the box and 0 outside it; and that times the node's weight in the box's units. */
  windows: Span<v128>;
  weights: Span<v128>;
  /** [wave]: the cosine and the sine of its phase at the gas's velocity. */
  phases: Span<v128>;
}

/** One thread's scratch memory. */
@unmanaged
export class BoxRoom {
  /** [x, y, transverse] */
  bridges: Span<Bridge>;
  /** Arrays, each large enough for the box or the grid. */
  spectrum: usize;
  spare: usize;
  line: usize;
  disc: usize;
  sum: usize;
  /** The part of the sum that is Q(d, d). */
  squares: usize;
  /** Distributions. */
  remainder: usize;
  lossRates: usize;
  /** The stress and the heat flux that the remainder should have. */
  wanted: Gas;
}
