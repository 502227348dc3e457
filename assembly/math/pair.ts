// Arithmetic on a pair of doubles in one SIMD register. Nothing here fuses a multiplication with
// an addition, so results are the same on every processor.

export const PAIR_BYTES: usize = 16;

export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function first(values: v128): f64 {
  return f64x2.extract_lane(values, 0);
}

export function second(values: v128): f64 {
  return f64x2.extract_lane(values, 1);
}

export function firsts(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}

export function total(values: v128): f64 {
  return first(values) + second(values);
}

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function scaled(factor: f64, values: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), values);
}

/** sum + a b */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function smaller(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

export function larger(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

export function square(x: f64): f64 {
  return x * x;
}

/** Of two vectors in the plane. */
export function dot(a: v128, b: v128): f64 {
  return total(times(a, b));
}

export function lengthOf(vector: v128): f64 {
  return Math.sqrt(dot(vector, vector));
}

/** A quarter turn anticlockwise. */
export function perpendicular(vector: v128): v128 {
  return pair(-second(vector), first(vector));
}
