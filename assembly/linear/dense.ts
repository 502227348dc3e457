// Small dense square blocks, stored column by column. Their size is a multiple of four.
import { addScaled, clearBlock, multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, plus, plusProduct } from '../math/pair';

const DOUBLE: usize = sizeof<f64>();

/** out += sign × block × vector, four rows at a time. */
export function addBlockTimesVector(
  out: usize,
  sign: f64,
  block: usize,
  vector: usize,
  size: i32,
): void {
  const columnBytes = <usize>size * DOUBLE;
  for (let row: usize = 0; row < columnBytes; row += 2 * PAIR_BYTES) {
    let evenTop = both(0),
      evenBottom = both(0),
      oddTop = both(0),
      oddBottom = both(0);
    let entry = block + row;
    let at = vector;
    do {
      const even = v128.load64_splat(at),
        odd = v128.load64_splat(at, DOUBLE);
      evenTop = plusProduct(evenTop, even, v128.load(entry));
      evenBottom = plusProduct(evenBottom, even, v128.load(entry, PAIR_BYTES));
      entry += columnBytes;
      oddTop = plusProduct(oddTop, odd, v128.load(entry));
      oddBottom = plusProduct(oddBottom, odd, v128.load(entry, PAIR_BYTES));
      entry += columnBytes;
    } while ((at += PAIR_BYTES) != vector + columnBytes);
    addToColumn(out + row, sign, plus(evenTop, oddTop), plus(evenBottom, oddBottom));
  }
}

function addToColumn(out: usize, sign: f64, top: v128, bottom: v128): void {
  v128.store(out, plusProduct(v128.load(out), both(sign), top));
  v128.store(out, plusProduct(v128.load(out, PAIR_BYTES), both(sign), bottom), PAIR_BYTES);
}

/** out += sign × a × b, in tiles of four by four that stay in registers. */
// prettier-ignore
export function addBlockProduct(out: usize, sign: f64, a: usize, b: usize, size: i32): void {
  const columnBytes = <usize>size * DOUBLE;
  for (let column: usize = 0; column < <usize>size * columnBytes; column += 4 * columnBytes) {
    for (let row: usize = 0; row < columnBytes; row += 2 * PAIR_BYTES) {
      let top0 = both(0), top1 = both(0), top2 = both(0), top3 = both(0);
      let low0 = both(0), low1 = both(0), low2 = both(0), low3 = both(0);
      let left = a + row, right = b + column;
      const end = right + columnBytes;
      do {
        const top = v128.load(left), low = v128.load(left, PAIR_BYTES);
        let factor = v128.load64_splat(right);
        top0 = plusProduct(top0, top, factor); low0 = plusProduct(low0, low, factor);
        factor = v128.load64_splat(right + columnBytes);
        top1 = plusProduct(top1, top, factor); low1 = plusProduct(low1, low, factor);
        factor = v128.load64_splat(right + 2 * columnBytes);
        top2 = plusProduct(top2, top, factor); low2 = plusProduct(low2, low, factor);
        factor = v128.load64_splat(right + 3 * columnBytes);
        top3 = plusProduct(top3, top, factor); low3 = plusProduct(low3, low, factor);
        left += columnBytes;
      } while ((right += DOUBLE) != end);
      const at = out + column + row;
      addToColumn(at, sign, top0, low0);
      addToColumn(at + columnBytes, sign, top1, low1);
      addToColumn(at + 2 * columnBytes, sign, top2, low2);
      addToColumn(at + 3 * columnBytes, sign, top3, low3);
    }
  }
}

function swap(one: usize, other: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES) {
    const held = v128.load(one + at);
    v128.store(one + at, v128.load(other + at));
    v128.store(other + at, held);
  }
}

/**
 * Gauss-Jordan elimination by columns, with pivoting. The column operations that turn `block` into the
 * identity are also done to `others`, which has `otherBytes` in a column, and so multiply it by the inverse.
 */
export function divideByBlock(others: usize, otherBytes: usize, block: usize, size: i32): void {
  const columnBytes = <usize>size * DOUBLE;
  for (let row: usize = 0; row < <usize>size; row++) {
    const entries = block + row * DOUBLE;
    let best = row;
    for (let column = row + 1; column < <usize>size; column++)
      if (
        Math.abs(load<f64>(entries + column * columnBytes)) >
        Math.abs(load<f64>(entries + best * columnBytes))
      )
        best = column;
    const pivot = block + row * columnBytes,
      otherPivot = others + row * otherBytes;
    if (best != row) {
      swap(pivot, block + best * columnBytes, columnBytes);
      swap(otherPivot, others + best * otherBytes, otherBytes);
    }
    const inverse = 1 / load<f64>(entries + row * columnBytes);
    // The rows above hold zeros in the pivot's column already.
    const done = (row & ~1) * DOUBLE;
    multiplyBlock(pivot + done, pivot + done, both(inverse), columnBytes - done);
    multiplyBlock(otherPivot, otherPivot, both(inverse), otherBytes);
    for (let column: usize = 0; column < <usize>size; column++) {
      const factor = -load<f64>(entries + column * columnBytes);
      if (column == row || factor == 0) continue;
      inline.always(
        addScaled(block + column * columnBytes + done, factor, pivot + done, columnBytes - done),
      );
      inline.always(addScaled(others + column * otherBytes, factor, otherPivot, otherBytes));
    }
  }
}

/** It uses up `block`. */
export function invertBlock(out: usize, block: usize, size: i32): void {
  const columnBytes = <usize>size * DOUBLE;
  clearBlock(out, <usize>size * columnBytes);
  for (let row: usize = 0; row < <usize>size; row++)
    store<f64>(out + row * (columnBytes + DOUBLE), 1);
  divideByBlock(out, columnBytes, block, size);
}
