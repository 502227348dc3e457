// A Maxwellian times a polynomial: Σ terms[a][b] × (polynomial a along x) × (polynomial b along y).
import {
  PAIR_BYTES,
  both,
  firsts,
  pair,
  plus,
  plusProduct,
  scaled,
  seconds,
  times,
  total,
} from '../math/pair';
import { expandRings } from '../round/gaussian';
import { withSwirlOf } from '../round/rings';
import { Span } from '../span';
import { Workspace } from '../workspace';
import { Gaussian } from './gaussian';
import { VelocityAxis, VelocityGrid } from './grid';
import { assignFlux } from './moments';

// After the sixteen terms: the internal energy that each unit of mass carries, and what its own flux adds along x and y.
const CARRIED = 16;
const CONDUCTED = 17;
export const TERMS_BYTES: usize = 18 * PAIR_BYTES;

export function term(a: i32, b: i32): i32 {
  return 4 * a + b;
}

/** Prepares the polynomials for the fitted factors, and sets every term to zero. `stress` and `heat` are for `expandRings`. */
export function startExpansion(
  grid: VelocityGrid,
  work: Workspace,
  stress: f64 = 0,
  heat: f64 = 0,
): void {
  work.alongX.expand();
  if (grid.isRound) expandRings(grid, work.alongY, stress, heat);
  else if (grid.axes == 2) work.alongY.expand();
  for (let index = 0; index <= CONDUCTED; index++) work.terms[index] = both(0);
}

/** Gives terms that are those of translation the gas's internal energy, and a flux of that over the thermal speed. */
export function addInternalEnergy(work: Workspace, conductedX: f64, conductedY: f64): void {
  const terms = work.terms,
    carried = pair(0, work.gas.internalEnergy);
  for (let index = 0; index < 16; index++)
    terms[index] = plusProduct(terms[index], carried, firsts(terms[index], terms[index]));
  terms[term(1, 0)] = plus(terms[term(1, 0)], pair(0, conductedX));
  terms[term(0, 1)] = plus(terms[term(0, 1)], pair(0, conductedY));
  terms[CARRIED] = pair(work.gas.internalEnergy, 0);
  terms[CONDUCTED] = pair(conductedX, conductedY);
}

function writeInternalTerms(out: Span<v128>, terms: Span<v128>): void {
  for (let index = 0; index < 16; index++) out[index] = times(terms[CARRIED], terms[index]);
  out[term(1, 0)] = plus(out[term(1, 0)], firsts(terms[CONDUCTED], both(0)));
  out[term(0, 1)] = plus(out[term(0, 1)], seconds(terms[CONDUCTED], both(0)));
}

/** Valid until the next call. */
export function termsInLayer(grid: VelocityGrid, work: Workspace, layer: i32): Span<v128> {
  if (layer == 0) return work.terms;
  if (grid.isMolecular) writeInternalTerms(work.layerTerms, work.terms);
  else {
    work.shape.fit(grid, work.gas.temperature);
    for (let index = 0; index < 16; index++)
      work.layerTerms[index] = work.shape.inLayer(layer, work.terms[index]);
  }
  return work.layerTerms;
}

export function rowCoefficient(terms: Span<v128>, y0: v128, y1: v128, y2: v128, y3: v128): v128 {
  return plus(
    plusProduct(times(terms[0], y0), terms[1], y1),
    plusProduct(times(terms[2], y2), terms[3], y3),
  );
}

// prettier-ignore
function blendLayer(
  grid: VelocityGrid, work: Workspace, out: usize, quadrants: i32, from: usize, keep: f64, share: f64, terms0: Span<v128>, swirls: usize,
): void {
  const alongY = work.alongY;
  const terms1 = terms0.from(4), terms2 = terms0.from(8), terms3 = terms0.from(12);
  const rowBytes = <usize>grid.x.count * PAIR_BYTES;
  for (let windY = 0; windY < grid.axes; windY++) {
    for (let row = 0; row < grid.y.count && ((quadrants >> (2 * windY)) & 0b11) != 0; row++) {
      const y0 = scaled(share, alongY.splat(0, row, windY)), y1 = scaled(share, alongY.splat(1, row, windY));
      const y2 = scaled(share, alongY.splat(2, row, windY)), y3 = scaled(share, alongY.splat(3, row, windY));
      const c0 = withSwirlOf(inline.always(rowCoefficient(terms0, y0, y1, y2, y3)), swirls, row);
      const c1 = withSwirlOf(inline.always(rowCoefficient(terms1, y0, y1, y2, y3)), swirls, row);
      const c2 = withSwirlOf(inline.always(rowCoefficient(terms2, y0, y1, y2, y3)), swirls, row);
      const c3 = withSwirlOf(inline.always(rowCoefficient(terms3, y0, y1, y2, y3)), swirls, row);
      for (let left = (quadrants >> (2 * windY)) & 0b11; left != 0; left &= left - 1) {
        let at = grid.offsetOf(2 * windY + ctz(left)) + <usize>row * rowBytes;
        let x = work.alongX.address(0, ctz(left));
        const end = x + rowBytes;
        do {
          const even = plusProduct(times(c0, v128.load64_splat(x)), c2, v128.load64_splat(x + 2 * rowBytes));
          const odd = plusProduct(times(c1, v128.load64_splat(x + rowBytes)), c3, v128.load64_splat(x + 3 * rowBytes));
          const value = plus(even, odd);
          v128.store(out + at, from ? plusProduct(value, both(keep), v128.load(from + at)) : value);
          at += PAIR_BYTES;
        } while ((x += PAIR_BYTES) != end);
      }
    }
  }
}

/** out = keep × from + share × the expansion, in some quadrants. `from` may be 0. */
export function blendExpansion(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  quadrants: i32,
  from: usize,
  keep: f64,
  share: f64,
): void {
  for (let layer = 0; layer < grid.layers; layer++) {
    const at = <usize>layer * grid.layerBytes;
    const terms = termsInLayer(grid, work, layer),
      swirls = grid.swirlsIn(layer);
    if (from)
      inline.always(
        blendLayer(grid, work, out + at, quadrants, from + at, keep, share, terms, swirls),
      );
    else inline.always(blendLayer(grid, work, out + at, quadrants, 0, 0, share, terms, swirls));
  }
}

export function writeExpansion(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  quadrants: i32,
): void {
  blendExpansion(grid, work, out, quadrants, 0, 0, 1);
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
      for (let b = 0; b < 4; b++)
        column = plusProduct(column, work.terms[term(a, b)], sumsY.splat(term(b, powerY)));
      for (let powerX = 0; powerX + powerY < 4; powerX++) {
        const at = term(powerX, powerY);
        work.moments[at] = plus(work.moments[at], scaled(sumsX[term(a, powerX)], column));
      }
    }
  }
  assignFlux(out, work.moments, towards >> 1);
}
