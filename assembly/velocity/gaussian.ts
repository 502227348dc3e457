// One factor of the discrete Maxwellian (Mieussens, 2000): w exp(a z + b z²), z = (v − u)/√T,
// with a and b such that the sums of 1, z and z² over the grid are exactly 1, 0 and 1.
// The two lanes hold a node's mirror image and the node itself, so the lane is the wind.
import { exponential } from '../math/exponential';
import { PAIR_BYTES, both, minus, pair, plus, plusProduct, times, total } from '../math/pair';
import { Span } from '../span';
import { VelocityAxis } from './grid';

// The last Newton step is taken as a polynomial, which leaves an error of its square in the shape.
const TOLERANCE: f64 = 1e-6;
const MOST_PASSES = 80;

@unmanaged
export class Gaussian {
  /** [node]: z */
  peculiar: Span<v128>;
  /** [degree][node]: the factor times a polynomial of degree 0 to 3. See `expand`. */
  values: Span<v128>;
  count: i32;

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
    const count = this.count;
    const values = this.values;
    const peculiar = this.peculiar;
    const weights = axis.weights;
    const scale = 1 / Math.sqrt(temperature);
    const directions = pair(-scale, scale);
    for (let node = 0; node < count; node++) {
      peculiar[node] = minus(times(directions, axis.speeds.splat(node)), both(mean * scale));
    }

    let a: f64 = 0,
      b: f64 = -0.5,
      stepA: f64 = 0,
      stepB: f64 = 0;
    let best: f64 = Infinity;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      for (let node = 0; node < count; node++) {
        const z = peculiar[node];
        const exponent = times(z, plusProduct(both(a), both(b), z));
        values[node] = times(weights.splat(node), inline.always(exponential(exponent)));
      }
      let sum0 = both(0),
        sum1 = both(0),
        sum2 = both(0),
        sum3 = both(0),
        sum4 = both(0);
      for (let node = 0; node < count; node++) {
        const z = peculiar[node];
        const z2 = times(z, z);
        const value = values[node];
        const weighted = times(value, z2);
        sum0 = plus(sum0, value);
        sum1 = plusProduct(sum1, value, z);
        sum2 = plus(sum2, weighted);
        sum3 = plusProduct(sum3, weighted, z);
        sum4 = plusProduct(sum4, weighted, z2);
      }
      const norm = 1 / total(sum0);
      const m1 = total(sum1) * norm;
      const m2 = total(sum2) * norm;
      const residual = Math.abs(m1) + Math.abs(m2 - 1);
      if (!(residual < best)) {
        // Newton overshot, which it does on a grid that only just holds the gas.
        a -= stepA *= 0.5;
        b -= stepB *= 0.5;
        continue;
      }
      best = residual;
      const j11 = m2 - m1 * m1;
      const j12 = total(sum3) * norm - m1 * m2;
      const j22 = total(sum4) * norm - m2 * m2;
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

  private multiply(constant: f64, linear: f64, quadratic: f64): void {
    const values = this.values;
    const peculiar = this.peculiar;
    for (let node = 0, count = this.count; node < count; node++) {
      const z = peculiar[node];
      const factor = plusProduct(both(constant), z, plusProduct(both(linear), z, both(quadratic)));
      values[node] = times(values[node], factor);
    }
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
      sum5 = both(0);
    for (let node = 0; node < count; node++) {
      const z = peculiar[node];
      const z2 = times(z, z);
      const cubed = times(times(values[node], z), z2);
      sum3 = plus(sum3, cubed);
      sum4 = plusProduct(sum4, cubed, z);
      sum5 = plusProduct(sum5, cubed, z2);
    }
    const m3 = total(sum3);
    const m4 = total(sum4);
    const inverseNorm = 1 / (m4 - m3 * m3 - 1);
    const overlap = (total(sum5) - m3 * m4 - m3) * inverseNorm;
    for (let node = 0; node < count; node++) {
      const z = peculiar[node];
      const quadratic = minus(times(z, minus(z, both(m3))), both(1));
      const cubic = minus(times(z, minus(times(z, z), both(m4))), both(m3));
      const value = values[node];
      values[count + node] = times(value, z);
      values[2 * count + node] = times(value, times(both(2 * inverseNorm), quadratic));
      values[3 * count + node] = times(value, plusProduct(cubic, both(-overlap), quadratic));
    }
  }
}
