// The vector work of Anderson's (1965) acceleration of an iteration x → g(x), in chunks. Earlier changes are
// kept in single precision, which is enough: the residual g(x) − x itself is always exact.
import { multiplyBlock } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  first,
  larger,
  minus,
  plus,
  plusProduct,
  second,
  smaller,
  total,
} from '../math/pair';
import { Span } from '../span';

// No entry is extrapolated further than this.
export const MOST_SHIFT: f64 = 0.5;

@unmanaged
export class Anderson {
  /** Of a vector, a multiple of four. Chunks are that too. */
  length: i32;
  chunkLength: i32;
  /** The leading entries, by which the size of a step is judged. */
  judgedLength: i32;
  point: usize;
  image: usize;
  next: usize;
  lastResidual: usize;
  lastImage: usize;
  /** [slot]: a change of the residual, then the change of the image that goes with it. */
  changes: usize;
  /** Slots in use, and the one for the newest change, or −1 if there is no last residual. */
  count: i32;
  slot: i32;
  /** [slot] */
  coefficients: Span<f64>;
  /** The share that is not taken of a residual that has changed its sign. */
  holdBack: f64;

  /** [slot]: no less than its two products, as the norms of the vectors have it. */
  bounds: Span<f64>;
  /** [chunk]: the largest judged entry, the squared norms of the newest change and the residual, then two products for each slot. */
  sums: Span<f64>;
  sumCount: i32;

  @inline
  change(slot: i32, which: i32): usize {
    return this.changes + <usize>(2 * slot + which) * <usize>this.length * sizeof<f32>();
  }
}

function widened(singles: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(singles));
}

function storeNarrowed(singles: usize, values: v128): void {
  v128.store64_lane(singles, f32x4.demote_f64x2_zero(values), 0);
}

export function startOf(anderson: Anderson, chunk: i32): usize {
  return <usize>(chunk * anderson.chunkLength) * sizeof<f64>();
}

export function endOf(anderson: Anderson, chunk: i32): usize {
  return <usize>min(anderson.length, (chunk + 1) * anderson.chunkLength) * sizeof<f64>();
}

/** Finds the largest judged gap between a vector and the point. */
function judgeStep(anderson: Anderson, chunk: i32, vector: usize): void {
  const end = min(endOf(anderson, chunk), <usize>anderson.judgedLength * sizeof<f64>());
  const point = anderson.point;
  let largest = both(0);
  for (let at = startOf(anderson, chunk); at < end; at += PAIR_BYTES)
    largest = larger(largest, f64x2.abs(minus(v128.load(vector + at), v128.load(point + at))));
  anderson.sums[chunk * anderson.sumCount] = Math.max(first(largest), second(largest));
}

/** Stores the newest change, and measures it and the residual. Leaves the reversed residuals in `next`. */
export function recordChange(anderson: Anderson, chunk: i32): void {
  const end = endOf(anderson, chunk);
  const residuals = anderson.lastResidual,
    images = anderson.lastImage;
  const hasLast = anderson.slot >= 0;
  const newest = anderson.change(anderson.slot, 0),
    newestImage = anderson.change(anderson.slot, 1);
  let changeSquares = both(0),
    residualSquares = both(0);
  judgeStep(anderson, chunk, anderson.image);
  for (let at = startOf(anderson, chunk); at < end; at += PAIR_BYTES) {
    const image = v128.load(anderson.image + at);
    const residual = minus(image, v128.load(anderson.point + at));
    if (hasLast) {
      const change = minus(residual, v128.load(residuals + at));
      changeSquares = plusProduct(changeSquares, change, change);
      storeNarrowed(newest + (at >> 1), change);
      storeNarrowed(newestImage + (at >> 1), minus(image, v128.load(images + at)));
    }
    residualSquares = plusProduct(residualSquares, residual, residual);
    const hasReversed = f64x2.lt(f64x2.mul(residual, v128.load(residuals + at)), both(0));
    v128.store(anderson.next + at, v128.and(residual, hasReversed));
    v128.store(residuals + at, residual);
    v128.store(images + at, image);
  }
  anderson.sums[chunk * anderson.sumCount + 1] = total(changeSquares);
  anderson.sums[chunk * anderson.sumCount + 2] = total(residualSquares);
}

/** Adding this and taking it off again rounds a term to a grid on which all sums up to the bound are exact. */
function rounderFor(bound: f64): v128 {
  const exponent: u64 = (<u64>0x7ff) << 52;
  return both(6 * reinterpret<f64>(reinterpret<u64>(bound) & exponent));
}

function addRounded(sum: v128, rounder: v128, one: v128, other: v128): v128 {
  return plus(sum, minus(plusProduct(rounder, one, other), rounder));
}

/** The products of every change with the newest and with the residual. They have the same bits however ranks share out the entries. */
export function multiplyChanges(anderson: Anderson, chunk: i32): void {
  const start = startOf(anderson, chunk),
    end = endOf(anderson, chunk);
  const residuals = anderson.lastResidual,
    newest = anderson.change(max(0, anderson.slot), 0);
  const sums = anderson.sums.from(chunk * anderson.sumCount + 3);
  for (let slot = 0; slot < anderson.count; slot++) {
    const change = anderson.change(slot, 0);
    const forNewest = rounderFor(anderson.bounds[2 * slot]),
      forResidual = rounderFor(anderson.bounds[2 * slot + 1]);
    let withNewest = both(0),
      withResidual = both(0);
    let at = start;
    do {
      const value = widened(change + (at >> 1));
      withNewest = inline.always(
        addRounded(withNewest, forNewest, value, widened(newest + (at >> 1))),
      );
      withResidual = inline.always(
        addRounded(withResidual, forResidual, value, v128.load(residuals + at)),
      );
    } while ((at += PAIR_BYTES) != end);
    sums[2 * slot] = total(withNewest);
    sums[2 * slot + 1] = total(withResidual);
  }
}

/** next = image − holdBack × the reversed residuals − Σ coefficient × the change of the image. */
export function extrapolate(anderson: Anderson, chunk: i32): void {
  const start = startOf(anderson, chunk),
    end = endOf(anderson, chunk);
  const next = anderson.next;
  multiplyBlock(next + start, next + start, both(-anderson.holdBack), end - start);
  for (let slot = 0; slot < anderson.count; slot++) {
    const change = anderson.change(slot, 1);
    const coefficient = both(-anderson.coefficients[slot]);
    let at = start;
    do
      v128.store(
        next + at,
        plusProduct(v128.load(next + at), coefficient, widened(change + (at >> 1))),
      );
    while ((at += PAIR_BYTES) != end);
  }
  const most = both(MOST_SHIFT),
    least = both(-MOST_SHIFT);
  for (let at = start; at < end; at += PAIR_BYTES)
    v128.store(
      next + at,
      plus(v128.load(anderson.image + at), larger(smaller(v128.load(next + at), most), least)),
    );
  judgeStep(anderson, chunk, next);
}
