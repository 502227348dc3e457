// Sine and cosine transforms along one axis of an array, as small matrices. At 8 to 24 coefficients a
// matrix that uses the symmetries costs about what an FFT does, and it takes any size and any nodes.
// The slowest index goes in and the fastest comes out, so three transforms bring an array back into order.
import { QUAD_BYTES, add, addProduct, multiply, subtract } from '../math/quad';
import { Matrix } from './box';

/** Between the four kinds of coefficient and the values at four mirror images. Twice over, it multiplies by four. */
export function mixMirrors(values: v128): v128 {
  const alongY = add(
    f32x4.shuffle(values, values, 1, 0, 3, 2),
    v128.xor(values, f32x4(0, -0.0, 0, -0.0)),
  );
  return add(f32x4.shuffle(alongY, alongY, 2, 3, 0, 1), v128.xor(alongY, f32x4(0, 0, -0.0, -0.0)));
}

export enum Way {
  /** out[line][row] = Σ matrix[row][column] × from[column][line] */
  Forwards,
  /** The same by the transpose. */
  Backwards,
  /** out[row][line] */
  InOrder,
}

/** For four lines or more. */
// prettier-ignore
export function transform(out: usize, from: usize, matrix: Matrix, lines: i32, way: Way): void {
  const isBackwards = way == Way.Backwards, rowBytes = <usize>matrix.columns * QUAD_BYTES;
  const outputs = <usize>(isBackwards ? matrix.columns : matrix.rows), inputs = <usize>(isBackwards ? matrix.rows : matrix.columns);
  const nextOutput = isBackwards ? QUAD_BYTES : rowBytes, nextInput = isBackwards ? rowBytes : QUAD_BYTES;
  const stride = <usize>lines * QUAD_BYTES;
  const lineStep = way == Way.InOrder ? QUAD_BYTES : outputs * QUAD_BYTES, outputStep = way == Way.InOrder ? stride : QUAD_BYTES;
  for (let block = 0; block < lines; block += 4) {
    // The last block may overlap the one before.
    const line = <usize>min(block, lines - 4), start = from + line * QUAD_BYTES, end = start + inputs * stride;
    for (let output: usize = 0; output < outputs; output++) {
      let entry = matrix.entries.address(0) + output * nextOutput, at = start;
      let a = f32x4.splat(0), b = a, c = a, d = a;
      do {
        const weight = v128.load(entry);
        a = addProduct(a, weight, v128.load(at)); b = addProduct(b, weight, v128.load(at, 16));
        c = addProduct(c, weight, v128.load(at, 32)); d = addProduct(d, weight, v128.load(at, 48));
        entry += nextInput;
      } while ((at += stride) != end);
      const to = out + line * lineStep + output * outputStep;
      v128.store(to, a); v128.store(to + lineStep, b); v128.store(to + 2 * lineStep, c); v128.store(to + 3 * lineStep, d);
    }
  }
}

/**
 * `transform` onto the box's own nodes. Half a period on, the odd waves have changed sign and the even
 * ones have not, so `entries` has only the first half of the rows, and each gives two nodes.
 */
// prettier-ignore
export function synthesise(out: usize, from: usize, entries: usize, count: i32): void {
  const lineBytes = <usize>count * QUAD_BYTES, half = lineBytes >> 1, stride = <usize>count * lineBytes;
  for (let start = from; start != from + stride; start += 4 * QUAD_BYTES, out += 4 * lineBytes) {
    let entry = entries, to = out;
    do {
      const end = entry + lineBytes;
      let at = start, weight = v128.load(entry);
      let even0 = multiply(weight, v128.load(at)), even1 = multiply(weight, v128.load(at, 16));
      let even2 = multiply(weight, v128.load(at, 32)), even3 = multiply(weight, v128.load(at, 48));
      weight = v128.load(entry, 16); at += stride;
      let odd0 = multiply(weight, v128.load(at)), odd1 = multiply(weight, v128.load(at, 16));
      let odd2 = multiply(weight, v128.load(at, 32)), odd3 = multiply(weight, v128.load(at, 48));
      entry += 2 * QUAD_BYTES;
      do {
        weight = v128.load(entry); at += stride;
        even0 = addProduct(even0, weight, v128.load(at)); even1 = addProduct(even1, weight, v128.load(at, 16));
        even2 = addProduct(even2, weight, v128.load(at, 32)); even3 = addProduct(even3, weight, v128.load(at, 48));
        weight = v128.load(entry, 16); at += stride;
        odd0 = addProduct(odd0, weight, v128.load(at)); odd1 = addProduct(odd1, weight, v128.load(at, 16));
        odd2 = addProduct(odd2, weight, v128.load(at, 32)); odd3 = addProduct(odd3, weight, v128.load(at, 48));
      } while ((entry += 2 * QUAD_BYTES) != end);
      at = to;
      v128.store(at, add(even0, odd0)); v128.store(at + half, subtract(even0, odd0)); at += lineBytes;
      v128.store(at, add(even1, odd1)); v128.store(at + half, subtract(even1, odd1)); at += lineBytes;
      v128.store(at, add(even2, odd2)); v128.store(at + half, subtract(even2, odd2)); at += lineBytes;
      v128.store(at, add(even3, odd3)); v128.store(at + half, subtract(even3, odd3));
    } while ((to += QUAD_BYTES) != out + half);
  }
}
