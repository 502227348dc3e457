// The velocities of a round flow are (vx, w cos φ, w sin φ): along the axis, the radius and round it. f is even in φ.
// A quadrant's rows are [angle][speed w], by rising |cos φ|, and each is a velocity of its own. So g1 is f itself,
// and g2 is its energy of swirl, vθ²/2 × g1, plus any internal energy. Moments and fluxes are then as in a plane.
import { both, firsts, plusProduct, times } from '../math/pair';
import { Span } from '../span';

/** All the velocities of one angle. Free flight turns them from φ = π to 0, which is the order of the levels. */
@unmanaged
export class AngleLevel {
  /** Of a quadrant's first layer. */
  firstRow: i32;
  wind: i32;
  cosine: f64;
  /** Its quadrature weight, inverted. */
  perAngle: f64;
  /** vθ²/2 over vy² */
  swirl: f64;
  /** The flux on to the next level is w/y times this, times f at the edge between them. */
  passing: f64;
  /** From its own cos φ to that edge's, over the way from the level before, and to the next. */
  ofLast: f64;
  ofNext: f64;
  /** For sweeps: f at that edge is f + `diamond` × (f − f at the edge before). */
  diamond: f64;
  /** For sweeps, over |vy|/y: the rate at which f leaves, and that at which the edge before feeds it. */
  leaving: f64;
  entering: f64;
}

@unmanaged
export class Rings {
  /** In a quadrant. */
  angles: i32;
  speedCount: i32;
  speeds: Span<f64>;
  /** [row]: vθ²/2 */
  swirls: Span<f64>;
  levels: Span<AngleLevel>;
}

/** Adds `energy` times g1 to g2. */
export function withSwirl(values: v128, energy: v128): v128 {
  return plusProduct(values, firsts(both(0), energy), firsts(values, values));
}

/** Of a row, given the address of the rows' energies, or 0. */
export function withSwirlOf(values: v128, swirls: usize, row: i32): v128 {
  return swirls
    ? withSwirl(values, v128.load64_splat(swirls + <usize>row * sizeof<f64>()))
    : values;
}

/** Of a level's velocities with this |vy|. */
export function swirlAt(swirl: v128, speed: v128): v128 {
  return times(swirl, times(speed, speed));
}
