// The Maxwellian's factor over the rings, and its polynomials, in place of those along y. With z = (vy − uy)/√T
// and s = z² + vθ²/T it is w exp(a z + b s), such that the sums of 1, z and s are exactly 1, 0 and 2.
import { exponential } from '../math/exponential';
import { both, minus, pair, plus, plusProduct, scaled, times, total } from '../math/pair';
import { MOST_PASSES, TOLERANCE, Gaussian } from '../velocity/gaussian';
import { VelocityGrid } from '../velocity/grid';

function squareAt(grid: VelocityGrid, factor: Gaussian, row: i32): v128 {
  const z = factor.peculiar[row];
  return plusProduct(both(2 * factor.coldness * grid.rings.swirls[row]), z, z);
}

/** By Newton's method, as in velocity/gaussian.ts. False if the grid holds no such factor. */
// prettier-ignore
export function fitRings(grid: VelocityGrid, factor: Gaussian, mean: f64, temperature: f64): bool {
  const axis = grid.y, values = factor.values, peculiar = factor.peculiar, scale = 1 / Math.sqrt(temperature);
  factor.coldness = scale * scale;
  for (let row = 0; row < axis.count; row++)
    peculiar[row] = minus(times(pair(-scale, scale), axis.speeds.splat(row)), both(mean * scale));
  let a: f64 = 0, b: f64 = -0.5, stepA: f64 = 0, stepB: f64 = 0, best: f64 = Infinity;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    let sum = both(0), sumZ = sum, sumS = sum, sumZZ = sum, sumZS = sum, sumSS = sum;
    for (let row = 0; row < axis.count; row++) {
      const z = peculiar[row], s = inline.always(squareAt(grid, factor, row));
      const value = times(axis.weights.splat(row), exponential(plusProduct(scaled(a, z), both(b), s)));
      const byZ = times(value, z), byS = times(value, s);
      values[row] = value;
      sum = plus(sum, value); sumZ = plus(sumZ, byZ); sumS = plus(sumS, byS);
      sumZZ = plusProduct(sumZZ, byZ, z); sumZS = plusProduct(sumZS, byZ, s); sumSS = plusProduct(sumSS, byS, s);
    }
    const norm = 1 / total(sum), meanZ = norm * total(sumZ), meanS = norm * total(sumS);
    const residual = Math.abs(meanZ) + Math.abs(meanS - 2);
    if (!(residual < best)) {
      a -= stepA *= 0.5; b -= stepB *= 0.5;
      continue;
    }
    best = residual;
    const zz = norm * total(sumZZ) - meanZ * meanZ, zs = norm * total(sumZS) - meanZ * meanS, ss = norm * total(sumSS) - meanS * meanS;
    stepA = (zs * (meanS - 2) - ss * meanZ) / (zz * ss - zs * zs);
    stepB = (zs * meanZ - zz * (meanS - 2)) / (zz * ss - zs * zs);
    if (residual < TOLERANCE) {
      const constant = both(norm * (1 - stepA * meanZ - stepB * meanS));
      for (let row = 0; row < axis.count; row++) {
        const linear = plusProduct(constant, both(norm * stepA), peculiar[row]);
        values[row] = times(values[row], plusProduct(linear, both(norm * stepB), inline.always(squareAt(grid, factor, row))));
      }
      return Math.abs(stepA) + Math.abs(stepB) < 1;
    }
    a += stepA; b += stepB;
  }
  return false;
}

/**
 * Tabulates the factor times z, times (s − 2)/2, and times `stress` (z² − vθ²/T) + `heat` z (s − 4), each made
 * orthogonal to those before it. The last two of those only ever multiply the plain Gaussian along x, so they share a place.
 */
// prettier-ignore
export function expandRings(grid: VelocityGrid, factor: Gaussian, stress: f64, heat: f64): void {
  const count = factor.count, values = factor.values, peculiar = factor.peculiar;
  let zz = both(0), zs = zz, ss = zz, quartic = zz, last = zz, lastZ = zz, lastS = zz;
  for (let row = 0; row < count; row++) {
    const z = peculiar[row], s = inline.always(squareAt(grid, factor, row)), square = times(z, z), value = values[row];
    const shape = plusProduct(scaled(stress, minus(plus(square, square), s)), scaled(heat, z), minus(s, both(4)));
    const byS = times(value, s), byShape = times(value, shape);
    values[3 * count + row] = shape;
    zz = plusProduct(zz, value, square); quartic = plusProduct(quartic, times(value, square), square);
    zs = plusProduct(zs, byS, z); ss = plusProduct(ss, byS, s);
    last = plus(last, byShape); lastZ = plusProduct(lastZ, byShape, z); lastS = plusProduct(lastS, byShape, s);
  }
  const perVariance = 1 / total(zz), slant = total(zs) * perVariance, perNorm = 1 / (total(ss) - 4 - slant * total(zs));
  const alongS = (total(lastS) - 2 * total(last) - slant * total(lastZ)) * perNorm;
  factor.skewness = total(zs);
  factor.kurtosis = total(quartic);
  for (let row = 0; row < count; row++) {
    const z = peculiar[row], value = values[row];
    const quadratic = minus(inline.always(squareAt(grid, factor, row)), plusProduct(both(2), both(slant), z));
    const held = plusProduct(plusProduct(both(total(last)), both(total(lastZ) * perVariance), z), both(alongS), quadratic);
    values[count + row] = times(value, scaled(perVariance, z));
    values[2 * count + row] = times(value, scaled(2 * perNorm, quadratic));
    values[3 * count + row] = times(value, minus(values[3 * count + row], held));
  }
}
