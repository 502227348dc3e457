// Arithmetic on four singles in one SIMD register.

export const QUAD_BYTES: usize = 16;

export function quad(a: f64, b: f64, c: f64, d: f64): v128 {
  return f32x4(<f32>a, <f32>b, <f32>c, <f32>d);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function subtract(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function multiply(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** sum + a b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Two pairs of doubles as singles. */
export function narrow(low: v128, high: v128): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

export function lowPair(values: v128): v128 {
  return f64x2.promote_low_f32x4(values);
}

export function highPair(values: v128): v128 {
  return f64x2.promote_low_f32x4(i64x2.shuffle(values, values, 1, 1));
}
