// Linear algebra on blocks of pairs. A block is a distribution or a set of conserved variables.
import { Span } from '../span';
import { PAIR_BYTES, both, plusProduct, times } from './pair';

export function copyBlock(out: usize, from: usize, bytes: usize): void {
  // Not memory.copy: on shared memory, engines copy a word at a time.
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES) v128.store(out + at, v128.load(from + at));
}

/** out = a x + b y + c z, where out may be any of the three. */
export function combineBlocks(
  out: usize,
  bytes: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
  c: f64,
  z: usize,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES) {
    const sum = plusProduct(times(both(a), v128.load(x + at)), both(b), v128.load(y + at));
    v128.store(out + at, plusProduct(sum, both(c), v128.load(z + at)));
  }
}

/** Σ weights[l] × the pair at from + l × stride, over one to five nodes of a line. */
export function weightedSum(count: i32, weights: Span<f64>, from: usize, stride: usize): v128 {
  let sum = times(weights.splat(0), v128.load(from));
  if (count > 1) {
    sum = plusProduct(sum, weights.splat(1), v128.load(from + stride));
    if (count > 2) {
      sum = plusProduct(sum, weights.splat(2), v128.load(from + 2 * stride));
      if (count > 3) sum = plusProduct(sum, weights.splat(3), v128.load(from + 3 * stride));
      if (count > 4) sum = plusProduct(sum, weights.splat(4), v128.load(from + 4 * stride));
    }
  }
  return sum;
}

/** `weightedSum` for every pair of a block. */
export function interpolateBlock(
  out: usize,
  bytes: usize,
  count: i32,
  weights: Span<f64>,
  from: usize,
  stride: usize,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES) {
    v128.store(out + at, inline.always(weightedSum(count, weights, from + at, stride)));
  }
}
