import { weightedSum } from '../math/blocks';
import { minus, plusProduct } from '../math/pair';
import { Basis } from '../mesh';

/** −h times the DG derivative at one node of a line, given the values on its two faces. */
export function inflowAt(
  basis: Basis,
  count: i32,
  node: i32,
  line: usize,
  stride: usize,
  low: v128,
  high: v128,
): v128 {
  if (count == 1) return minus(low, high);
  const weights = basis.volume.from(node * count);
  const inside = inline.always(weightedSum(count, weights, line, stride));
  const lift = basis.lift;
  return plusProduct(plusProduct(inside, lift.splat(node), low), lift.splat(count + node), high);
}
