import { both, first, pair, plusProduct, second, times } from './pair';

const INVERSE_ROOT_TWO_PI: f64 = 0.3989422804014327;
const SHIFT: f64 = 5;

// (x + 5) × Mills' ratio in powers of t = (x − 5)/(x + 5), interpolated at 16 Chebyshev points of
// 0 ≤ x ≤ 8.5. The relative error is 7e-15 there; beyond, the density itself is below 1e-16.
const MILLS = memory.data<f64>(
  [
    1.9280810471531487, -1.6678665951887481, 1.2415470615783872, -0.7859110755757435,
    0.41364471531984404, -0.1732547334720107, 0.05212551633420228, -0.0075032660043418044,
    -0.002000133538086297, 0.0013652837888805049, -0.00014878792713057608, -0.00012120061776508592,
    5.003500907267009e-5, 1.8693522983518297e-5, -3.027019158741866e-6, -1.3661204898146011e-6,
  ],
  16,
);

/** The standard normal density. */
export function normalDensity(x: f64): f64 {
  return INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * x * x);
}

/** Four terms of the polynomial: its even powers in one lane, its odd ones in the other. */
function fourTerms(group: usize, t2: v128): v128 {
  return plusProduct(v128.load(MILLS + 32 * group), t2, v128.load(MILLS + 32 * group + 16));
}

/** The probabilities of a standard normal value above x and below x, given the density at x. */
export function normalProbabilities(x: f64, density: f64): v128 {
  const inverse = 1 / (Math.abs(x) + SHIFT);
  const t = (Math.abs(x) - SHIFT) * inverse;
  const t2 = both(t * t);
  const t4 = times(t2, t2);
  const low = plusProduct(fourTerms(0, t2), t4, fourTerms(1, t2));
  const high = plusProduct(fourTerms(2, t2), t4, fourTerms(3, t2));
  const sum = plusProduct(low, times(t4, t4), high);
  const tail = density * inverse * (first(sum) + t * second(sum));
  return x < 0 ? pair(1 - tail, tail) : pair(tail, 1 - tail);
}
