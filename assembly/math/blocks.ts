// Linear algebra on blocks of pairs. A block is a distribution or a set of conserved variables.
import { Span } from '../span';
import { PAIR_BYTES, both, minus, plusProduct, times } from './pair';

export function copyBlock(out: usize, from: usize, bytes: usize): void {
  // Not memory.copy: on shared memory, engines copy a word at a time.
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES) v128.store(out + at, v128.load(from + at));
}

export function clearBlock(out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES) v128.store(out + at, both(0));
}

/** `out` may be `from`. */
export function multiplyBlock(out: usize, from: usize, factors: v128, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES)
    v128.store(out + at, times(factors, v128.load(from + at)));
}

/** out = from + share × (to − origin). `out` may be `from`. */
export function addChange(
  out: usize,
  bytes: usize,
  from: usize,
  share: f64,
  to: usize,
  origin: usize,
): void {
  const factor = both(share);
  let at: usize = 0;
  do {
    const one = minus(v128.load(to + at), v128.load(origin + at));
    const two = minus(v128.load(to + at + PAIR_BYTES), v128.load(origin + at + PAIR_BYTES));
    v128.store(out + at, plusProduct(v128.load(from + at), factor, one));
    v128.store(out + at + PAIR_BYTES, plusProduct(v128.load(from + at + PAIR_BYTES), factor, two));
  } while ((at += 2 * PAIR_BYTES) != bytes);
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

/** The same over any number of nodes. */
export function sumOverNodes(count: i32, weights: Span<f64>, from: usize, stride: usize): v128 {
  let sum = times(weights.splat(0), v128.load(from));
  for (let node = 1; node < count; node++)
    sum = plusProduct(sum, weights.splat(node), v128.load((from += stride)));
  return sum;
}

/** `weightedSum` for every pair of a block, which holds an even number of them. */
export function interpolateBlock(
  out: usize,
  bytes: usize,
  count: i32,
  weights: Span<f64>,
  from: usize,
  stride: usize,
): void {
  const end = from + bytes;
  const firstWeight = weights.splat(0);
  const secondWeight = weights.splat(1);
  do {
    let a = times(firstWeight, v128.load(from));
    let b = times(firstWeight, v128.load(from + PAIR_BYTES));
    if (count > 1) {
      a = plusProduct(a, secondWeight, v128.load(from + stride));
      b = plusProduct(b, secondWeight, v128.load(from + stride + PAIR_BYTES));
    }
    for (let node = 2, at = from + 2 * stride; node < count; node++, at += stride) {
      a = plusProduct(a, weights.splat(node), v128.load(at));
      b = plusProduct(b, weights.splat(node), v128.load(at + PAIR_BYTES));
    }
    v128.store(out, a);
    v128.store(out + PAIR_BYTES, b);
    out += 2 * PAIR_BYTES;
  } while ((from += 2 * PAIR_BYTES) != end);
}

const CACHE_LINE_BYTES: usize = 64;

/** Brings a block into the cache. WebAssembly has no hint for that, but one straight run is fastest. */
export function prefetchBlock(from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += CACHE_LINE_BYTES) load<u32>(from + at);
}

/** out += factor × from, over an even count of doubles. */
export function addScaled(out: usize, factor: f64, from: usize, bytes: usize): void {
  const scale = both(factor);
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES)
    v128.store(out + at, plusProduct(v128.load(out + at), scale, v128.load(from + at)));
}
