// A Maxwellian times a cubic: Σ terms[a][b] × (polynomial a along x) × (polynomial b along y).
import { PAIR_BYTES, both, plus, plusProduct, scaled, times, total } from '../math/pair';
import { Span } from '../span';
import { Workspace } from '../workspace';
import { Gaussian } from './gaussian';
import { VelocityAxis, VelocityGrid, includes, windOf } from './grid';
import { fitMaxwellian } from './maxwellian';
import { assignFlux } from './moments';

export function term(a: i32, b: i32): i32 {
  return 4 * a + b;
}

/** Prepares the polynomials for the workspace's gas. The caller sets the terms with a + b ≤ 3. */
export function startExpansion(grid: VelocityGrid, work: Workspace): void {
  fitMaxwellian(grid, work);
  work.alongX.expand();
  if (grid.axes == 2) work.alongY.expand();
}

export function writeExpansion(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  quadrants: i32,
): void {
  const terms = work.terms;
  const alongY = work.alongY;
  const rowBytes = <usize>grid.x.count * PAIR_BYTES;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    if (!includes(quadrants, quadrant)) continue;
    const windY = windOf(quadrant, 1);
    const alongX = work.alongX.address(0, windOf(quadrant, 0));
    let target = out + grid.offsetOf(quadrant);
    let row = 0;
    do {
      const y0 = alongY.splat(0, row, windY),
        y1 = alongY.splat(1, row, windY);
      const y2 = alongY.splat(2, row, windY),
        y3 = alongY.splat(3, row, windY);
      const c0 = plus(
        plusProduct(times(terms[term(0, 0)], y0), terms[term(0, 1)], y1),
        plusProduct(times(terms[term(0, 2)], y2), terms[term(0, 3)], y3),
      );
      const c1 = plusProduct(
        plusProduct(times(terms[term(1, 0)], y0), terms[term(1, 1)], y1),
        terms[term(1, 2)],
        y2,
      );
      const c2 = plusProduct(times(terms[term(2, 0)], y0), terms[term(2, 1)], y1);
      const c3 = times(terms[term(3, 0)], y0);
      let x = alongX;
      do {
        const even = plusProduct(
          times(c0, v128.load64_splat(x)),
          c2,
          v128.load64_splat(x + 2 * rowBytes),
        );
        const odd = plusProduct(
          times(c1, v128.load64_splat(x + rowBytes)),
          c3,
          v128.load64_splat(x + 3 * rowBytes),
        );
        v128.store(target, plus(even, odd));
        target += PAIR_BYTES;
      } while ((x += PAIR_BYTES) != alongX + rowBytes);
    } while (++row < grid.y.count);
  }
}

/** sums[degree][power] = Σ v^power × that polynomial, over the winds whose lane of `winds` is 1. */
function sumAxis(sums: Span<f64>, factor: Gaussian, axis: VelocityAxis, winds: v128): void {
  const count = axis.count;
  const speeds = axis.speeds;
  for (let degree = 0; degree < 4; degree++) {
    const values = factor.values.from(degree * count);
    let sum0 = both(0),
      sum1 = both(0),
      sum2 = both(0),
      sum3 = both(0);
    let node = 0;
    do {
      const speed = speeds.splat(node);
      let value = values[node];
      sum0 = plus(sum0, value);
      sum1 = plus(sum1, (value = times(value, speed)));
      sum2 = plus(sum2, (value = times(value, speed)));
      sum3 = plusProduct(sum3, value, speed);
    } while (++node < count);
    const signs = times(winds, f64x2(-1, 1));
    sums[term(degree, 0)] = total(times(winds, sum0));
    sums[term(degree, 1)] = total(times(signs, sum1));
    sums[term(degree, 2)] = total(times(winds, sum2));
    sums[term(degree, 3)] = total(times(signs, sum3));
  }
}

/** As `measureFlux` of the written expansion, but from sums along each axis alone. */
export function measureExpansionFlux(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  towards: i32,
): void {
  const oneWind = towards & 1 ? f64x2(0, 1) : f64x2(1, 0);
  const sumsX = work.axisSums;
  const sumsY = work.axisSums.from(16);
  sumAxis(sumsX, work.alongX, grid.x, towards >> 1 == 0 ? oneWind : both(1));
  sumAxis(sumsY, work.alongY, grid.y, towards >> 1 == 1 || grid.axes == 1 ? oneWind : both(1));
  for (let powerY = 0; powerY < 4; powerY++) {
    for (let powerX = 0; powerX + powerY < 4; powerX++)
      work.moments[term(powerX, powerY)] = both(0);
    for (let a = 0; a < 4; a++) {
      let column = both(0);
      for (let b = 0; a + b < 4; b++)
        column = plusProduct(column, work.terms[term(a, b)], sumsY.splat(term(b, powerY)));
      for (let powerX = 0; powerX + powerY < 4; powerX++) {
        const at = term(powerX, powerY);
        work.moments[at] = plus(work.moments[at], scaled(sumsX[term(a, powerX)], column));
      }
    }
  }
  assignFlux(out, work.moments, towards >> 1);
}
