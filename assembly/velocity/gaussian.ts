// One factor of the discrete Maxwellian (Mieussens, 2000): w exp(a z + b z²), z = (v − u)/√T,
// with a and b such that the sums of 1, z and z² over the grid are exactly 1, 0 and 1.
// The two lanes hold a node's mirror image and the node itself, so the lane is the wind.
import { exponential } from '../math/exponential';
import {
  PAIR_BYTES,
  both,
  minus,
  pair,
  plus,
  plusProduct,
  scaled,
  times,
  total,
} from '../math/pair';
import { Span } from '../span';
import { VelocityAxis } from './grid';

// The last Newton step is taken as a polynomial, which leaves an error of its square in the shape.
export const TOLERANCE: f64 = 1e-5;
export const MOST_PASSES = 80;
// In thermal speeds from v = 0. Farther out, the value at v = 0 is lost in the floor of the tails.
const FARTHEST_PEAK: f64 = 10;
const FLOOR: f64 = 1e-61;

@unmanaged
export class Gaussian {
  /** [node]: z */
  peculiar: Span<v128>;
  /** [degree][node]: the factor times a polynomial of degree 0 to 3. See `expand`. */
  values: Span<v128>;
  count: i32;
  /** Σ z³ and Σ z⁴ × the factor, once it is expanded. */
  skewness: f64;
  kurtosis: f64;
  /** 1/T, of a factor over rings. */
  coldness: f64;
  /** Σ zⁿ × the factor, before it is normalised. */
  sum0: f64;
  sum1: f64;
  sum2: f64;
  sum3: f64;
  sum4: f64;

  /** The value for one wind, in both lanes. */
  @inline
  splat(degree: i32, node: i32, wind: i32): v128 {
    return v128.load64_splat(this.address(degree, wind) + <usize>node * PAIR_BYTES);
  }

  @inline
  address(degree: i32, wind: i32): usize {
    return this.values.address(degree * this.count) + <usize>wind * sizeof<f64>();
  }

  /** False if the grid holds no such factor. */
  fit(axis: VelocityAxis, mean: f64, temperature: f64): bool {
    const scale = 1 / Math.sqrt(temperature);
    const shift = mean * scale;
    const isEven = axis.spacing > 0 && Math.abs(shift) < FARTHEST_PEAK;
    let a: f64 = 0,
      b: f64 = -0.5,
      stepA: f64 = 0,
      stepB: f64 = 0;
    let best: f64 = Infinity;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      if (isEven) inline.always(this.sample(axis, scale, shift, a, b, true));
      else inline.always(this.sample(axis, scale, shift, a, b, false));
      const norm = 1 / this.sum0;
      const m1 = this.sum1 * norm;
      const m2 = this.sum2 * norm;
      const residual = Math.abs(m1) + Math.abs(m2 - 1);
      if (!(residual < best)) {
        // Newton overshot, which it does on a grid that only just holds the gas.
        a -= stepA *= 0.5;
        b -= stepB *= 0.5;
        continue;
      }
      best = residual;
      const j11 = m2 - m1 * m1;
      const j12 = this.sum3 * norm - m1 * m2;
      const j22 = this.sum4 * norm - m2 * m2;
      const inverse = 1 / (j11 * j22 - j12 * j12);
      stepA = (j12 * (m2 - 1) - j22 * m1) * inverse;
      stepB = (j12 * m1 - j11 * (m2 - 1)) * inverse;
      if (residual < TOLERANCE) {
        this.multiply(norm * (1 - stepA * m1 - stepB * m2), norm * stepA, norm * stepB);
        return Math.abs(stepA) + Math.abs(stepB) < 1;
      }
      a += stepA;
      b += stepB;
    }
    return false;
  }

  /** On evenly spaced nodes, the ratios of neighbouring values are a geometric series. */
  private sample(axis: VelocityAxis, scale: f64, shift: f64, a: f64, b: f64, isEven: bool): void {
    const count = this.count;
    const values = this.values;
    const peculiar = this.peculiar;
    const speeds = axis.speeds;
    const weights = axis.weights;
    const directions = pair(-scale, scale);
    let shape = both(0),
      ratio = both(0),
      curve = both(0);
    if (isEven) {
      const z = minus(times(directions, speeds.splat(0)), both(shift));
      const stride = scaled(axis.spacing, directions);
      const bend = scaled(b, times(stride, stride));
      shape = exponential(times(z, plusProduct(both(a), both(b), z)));
      ratio = exponential(plusProduct(bend, stride, plusProduct(both(a), both(2 * b), z)));
      curve = exponential(plus(bend, bend));
    }
    let sum0 = both(0),
      sum1 = both(0),
      sum2 = both(0),
      sum3 = both(0),
      sum4 = both(0);
    let node = 0;
    do {
      const z = minus(times(directions, speeds.splat(node)), both(shift));
      if (!isEven) shape = exponential(times(z, plusProduct(both(a), both(b), z)));
      const value = times(weights.splat(node), shape);
      peculiar[node] = z;
      values[node] = value;
      let term = value;
      sum0 = plus(sum0, term);
      sum1 = plus(sum1, (term = times(term, z)));
      sum2 = plus(sum2, (term = times(term, z)));
      sum3 = plus(sum3, (term = times(term, z)));
      sum4 = plusProduct(sum4, term, z);
      shape = f64x2.pmax(times(shape, ratio), both(FLOOR));
      ratio = f64x2.pmax(times(ratio, curve), both(FLOOR));
    } while (++node < count);
    this.sum0 = total(sum0);
    this.sum1 = total(sum1);
    this.sum2 = total(sum2);
    this.sum3 = total(sum3);
    this.sum4 = total(sum4);
  }

  private multiply(constant: f64, linear: f64, quadratic: f64): void {
    const values = this.values;
    const peculiar = this.peculiar;
    const count = this.count;
    let node = 0;
    do {
      const z = peculiar[node];
      const factor = plusProduct(both(constant), z, plusProduct(both(linear), z, both(quadratic)));
      values[node] = times(values[node], factor);
    } while (++node < count);
  }

  /**
   * Tabulates the fitted factor times the grid's own versions of the Hermite polynomials z, z² − 1
   * and z³ − 3z. They are orthogonal in the discrete sum, as Hermite's are in the integral, so a
   * stress or heat flux built from them adds no mass, momentum or energy on any grid.
   */
  expand(): void {
    const count = this.count;
    const values = this.values;
    const peculiar = this.peculiar;
    let sum3 = both(0),
      sum4 = both(0),
      sum5 = both(0),
      sum6 = both(0);
    for (let node = 0; node < count; node++) {
      const z = peculiar[node];
      const z2 = times(z, z);
      const cubed = times(times(values[node], z), z2);
      sum3 = plus(sum3, cubed);
      sum4 = plusProduct(sum4, cubed, z);
      sum5 = plusProduct(sum5, cubed, z2);
      sum6 = plusProduct(sum6, cubed, times(z2, z));
    }
    const m3 = (this.skewness = total(sum3));
    const m4 = (this.kurtosis = total(sum4));
    const inverseNorm = 1 / (m4 - m3 * m3 - 1);
    const shared = total(sum5) - m3 * m4 - m3;
    const overlap = shared * inverseNorm;
    // Gas on only three nodes has no cubic to scale up.
    const cubicScale = 6 / Math.max(1, total(sum6) - m4 * m4 - m3 * m3 - overlap * shared);
    for (let node = 0; node < count; node++) {
      const z = peculiar[node];
      const quadratic = minus(times(z, minus(z, both(m3))), both(1));
      const cubic = minus(times(z, minus(times(z, z), both(m4))), both(m3));
      const value = values[node];
      values[count + node] = times(value, z);
      values[2 * count + node] = times(value, times(both(2 * inverseNorm), quadratic));
      values[3 * count + node] = times(
        scaled(cubicScale, value),
        plusProduct(cubic, both(-overlap), quadratic),
      );
    }
  }
}
