// The velocity grid, and how a distribution lies on it.
//
// A distribution is a run of (g1, g2) pairs, each already multiplied by its quadrature weight, in
// the order [quadrant][|vy|][|vx|]. Bit 0 of the quadrant is the wind along x (1 for vx > 0), and
// bit 1 the wind along y. So upwinding never branches within a quadrant, and a mirror image is
// just another quadrant. With one axis there are two quadrants of one row, at vy = 0.
//
// A quadrant may go on with more layers of the same rows, which transport moves alike and moments
// do not read. For a molecular gas, g2 includes the internal energy, and a second layer holds (g3, 0),
// where g3 is that energy alone. For the Boltzmann operator, see transverse.ts.
//
// On a round mesh the rows lie on rings about the vx axis. See round/rings.ts.
import { Rings } from '../round/rings';
import { Span } from '../span';
import { VelocityDerivative } from './derivative';

export const ALL_QUADRANTS = 0b1111;
// In thermal speeds. Not far beyond these, a grid has no Maxwellian.
export const LEAST_REACH: f64 = 2;
export const MOST_COARSENESS: f64 = 1.8;

/** The positive half of an axis, which is symmetric about zero. */
@unmanaged
export class VelocityAxis {
  count: i32;
  /** Of the whole axis. */
  points: i32;
  cutoff: f64;
  /** Of evenly spaced nodes, or else 0. */
  spacing: f64;
  speeds: Span<f64>;
  /** The same for each velocity of a quadrant. */
  quadrantSpeeds: Span<f64>;
  weights: Span<f64>;
  inverseWeights: Span<f64>;
  derivative: VelocityDerivative;

  /** The least thermal speed that it resolves near a velocity. The host's velocity/grid.ts has the same spacing. */
  leastThermal(speed: f64, thermal: f64): f64 {
    if (this.spacing > 0) return this.spacing / MOST_COARSENESS;
    const flank = Math.min(Math.abs(speed) + 2 * thermal, 0.5 * this.cutoff);
    return (
      (2 * Math.PI * Math.sqrt(flank * (this.cutoff - flank))) /
      (<f64>(this.points + 1) * MOST_COARSENESS)
    );
  }
}

@unmanaged
export class VelocityGrid {
  axes: i32;
  x: VelocityAxis;
  y: VelocityAxis;
  isMolecular: i32;
  /** Only on a round mesh. */
  rings: Rings;
  /** Only for the Boltzmann operator. */
  transverse: VelocityAxis;
  layers: i32;
  /** Of a quadrant, over all its layers; and the |vy| of each. */
  rows: i32;
  rowSpeeds: Span<f64>;
  layerBytes: usize;
  quadrantBytes: usize;
  bytes: usize;
  /** (vx, vy), laid out as a distribution. */
  velocities: usize;

  @inline
  get quadrants(): i32 {
    return 2 * this.axes;
  }

  @inline
  get allQuadrants(): i32 {
    return (1 << this.quadrants) - 1;
  }

  /** g2/(T g1) at equilibrium, without the internal energy: a half for each direction that the reduction integrates out. */
  @inline
  get hiddenEnergy(): f64 {
    return this.isRound ? 0 : 0.5 * <f64>(3 - this.axes);
  }

  @inline
  get isRound(): bool {
    return changetype<usize>(this.rings) != 0;
  }

  /** The address of each row's vθ²/2, if a layer's g2 includes that; or else 0. */
  @inline
  swirlsIn(layer: i32): usize {
    return this.isRound && layer == 0 ? this.rings.swirls.address(0) : 0;
  }

  @inline
  offsetOf(quadrant: i32): usize {
    return <usize>quadrant * this.quadrantBytes;
  }
}

export function windOf(quadrant: i32, axis: i32): i32 {
  return (quadrant >> axis) & 1;
}

export function signOf(wind: i32): f64 {
  return <f64>(2 * wind - 1);
}

/** The set of quadrants whose molecules leave a cell through a side, one bit for each. */
export function leaving(side: i32): i32 {
  return (0xc3a5 >> (4 * side)) & ALL_QUADRANTS;
}

export function entering(side: i32): i32 {
  return leaving(side ^ 1);
}

export function includes(quadrants: i32, quadrant: i32): bool {
  return ((quadrants >> quadrant) & 1) != 0;
}
