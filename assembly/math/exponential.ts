import { both, minus, plus, plusProduct, times } from './pair';

// A floor of 1e-61 keeps the tails, and products of two tails, far from the subnormal numbers.
// Exact zeros would not: whatever relaxes towards zero passes through the subnormals on its way.
const SMALLEST_EXPONENT: f64 = -140;
const LARGEST_EXPONENT: f64 = 300;
// Adding 1.5 × 2^52 rounds to an integer and leaves it in the low bits; 1023 is the exponent's bias.
const ROUNDER: f64 = 6755399441055744 + 1023;

function linear(constant: f64, slope: f64, x: v128): v128 {
  return plusProduct(both(constant), both(slope), x);
}

/**
 * exp of both lanes to 3e-13, for the shape of a Maxwellian, whose moments are made exact later.
 * A Taylor polynomial on |r| ≤ ln 2 / 2, in Estrin's order so that its terms run side by side.
 */
export function exponential(exponent: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(exponent, both(SMALLEST_EXPONENT)), both(LARGEST_EXPONENT));
  const rounded = linear(ROUNDER, Math.LOG2E, x);
  const r = plusProduct(x, minus(rounded, both(ROUNDER)), both(-Math.LN2));
  const r2 = times(r, r);
  const r4 = times(r2, r2);
  const low = plusProduct(plus(both(1), r), r2, linear(1.0 / 2, 1.0 / 6, r));
  const middle = plusProduct(linear(1.0 / 24, 1.0 / 120, r), r2, linear(1.0 / 720, 1.0 / 5040, r));
  const high = plusProduct(linear(1.0 / 40320, 1.0 / 362880, r), r2, both(1.0 / 3628800));
  return times(plusProduct(low, r4, plusProduct(middle, r4, high)), i64x2.shl(rounded, 52));
}
