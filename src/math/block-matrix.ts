// A sparse matrix of dense square blocks, each stored row by row.

export type Block = Float32Array | Float64Array;

/** out[outAt..] += sign × block × vector[at..] */
export function addProduct(
  out: Float64Array,
  outAt: number,
  block: Block,
  vector: Float64Array,
  at: number,
  size: number,
  sign: number,
): void {
  for (let row = 0, entry = 0; row < size; row++) {
    let sum = 0;
    for (let column = 0; column < size; column++) sum += block[entry++] * vector[at + column];
    out[outAt + row] += sign * sum;
  }
}

/** out −= a b */
function subtractBlockProduct(out: Block, a: Block, b: Block, size: number): void {
  for (let row = 0; row < size * size; row += size) {
    for (let inner = 0; inner < size; inner++) {
      const factor = a[row + inner];
      if (factor === 0) continue;
      for (let column = 0, from = inner * size; column < size; column++)
        out[row + column] -= factor * b[from++];
    }
  }
}

/** Gauss-Jordan elimination with partial pivoting. */
function inverse(block: Block, size: number): Float64Array {
  const width = 2 * size;
  const both = new Float64Array(size * width);
  for (let row = 0; row < size; row++) {
    both.set(block.subarray(row * size, (row + 1) * size), row * width);
    both[row * width + size + row] = 1;
  }
  const pivots: number[] = [];
  const isTaken = new Uint8Array(size);
  for (let column = 0; column < size; column++) {
    let pivot = -1;
    for (let row = 0; row < size; row++) {
      if (
        !isTaken[row] &&
        (pivot < 0 || Math.abs(both[row * width + column]) > Math.abs(both[pivot * width + column]))
      )
        pivot = row;
    }
    isTaken[pivot] = 1;
    pivots.push(pivot);
    const scale = 1 / both[pivot * width + column];
    for (let at = column; at < width; at++) both[pivot * width + at] *= scale;
    for (let row = 0; row < size; row++) {
      const factor = both[row * width + column];
      if (row === pivot || factor === 0) continue;
      for (let at = column; at < width; at++)
        both[row * width + at] -= factor * both[pivot * width + at];
    }
  }
  const result = new Float64Array(size * size);
  for (const [row, pivot] of pivots.entries())
    result.set(both.subarray(pivot * width + size, (pivot + 1) * width), row * size);
  return result;
}

export class BlockMatrix {
  readonly rows: Map<number, Block>[];

  constructor(
    count: number,
    readonly size: number,
    private readonly Storage: new (length: number) => Block = Float64Array,
  ) {
    this.rows = Array.from({ length: count }, () => new Map<number, Block>());
  }

  /** Starts as zeros. */
  block(row: number, column: number): Block {
    let block = this.rows[row].get(column);
    if (!block) this.rows[row].set(column, (block = new this.Storage(this.size * this.size)));
    return block;
  }

  /** Replaces the diagonal blocks by their inverses. */
  invertDiagonal(row: number): Block {
    const block = this.block(row, row);
    block.set(inverse(block, this.size));
    return block;
  }
}

/** Block LU in place, in a given order of elimination. The pattern of blocks must be symmetric. */
export function factor(
  matrix: BlockMatrix,
  order: readonly number[],
): (values: Float64Array) => Float64Array {
  const { size, rows } = matrix;
  const rank = new Int32Array(rows.length);
  order.forEach((row, index) => (rank[row] = index));
  const later = order.map((): number[] => []);
  for (const [index, pivot] of order.entries()) {
    const inverted = matrix.invertDiagonal(pivot);
    later[index] = [...rows[pivot].keys()].filter((column) => rank[column] > index);
    for (const column of later[index]) {
      const upper = matrix.block(pivot, column);
      const negated = upper.map((value) => -value);
      subtractBlockProduct(upper.fill(0), inverted, negated, size);
      for (const row of later[index])
        subtractBlockProduct(matrix.block(row, column), matrix.block(row, pivot), upper, size);
    }
  }

  const held = new Float64Array(size);
  return (values) => {
    for (const [index, pivot] of order.entries()) {
      held.set(values.subarray(pivot * size, (pivot + 1) * size));
      addProduct(
        values.fill(0, pivot * size, (pivot + 1) * size),
        pivot * size,
        matrix.block(pivot, pivot),
        held,
        0,
        size,
        1,
      );
      for (const row of later[index])
        addProduct(values, row * size, matrix.block(row, pivot), values, pivot * size, size, -1);
    }
    for (let index = order.length - 1; index >= 0; index--) {
      const row = order[index];
      for (const column of later[index])
        addProduct(values, row * size, matrix.block(row, column), values, column * size, size, -1);
    }
    return values;
  };
}
