// Nested dissection of a rectangle of cells: its two halves, then the line between them. Eliminating in
// that order keeps the fill small, and the halves can be worked on at once.

export interface Lattice {
  columns: number;
  rows: number;
  periodic: readonly boolean[];
  /** Whether a place, counted x fastest, holds a row of the matrix. */
  has(place: number): boolean;
}

export interface Dissection {
  /** The places, in the order of elimination. */
  order: number[];
  /** Where each range of that order begins, and then its length. */
  ranges: number[];
  /** The ranges of a phase depend only on those of earlier phases. */
  phases: number[][];
}

// Sixteen ranges keep a good many threads busy.
const DEEPEST_PHASE = 4;

/** A rectangle of `leafSize` places or fewer is taken row by row. */
export function dissect(lattice: Lattice, leafSize: number): Dissection {
  const { columns, rows, periodic } = lattice;
  const order: number[] = [];
  const ranges = [0];
  const byDepth = Array.from({ length: DEEPEST_PHASE + 2 }, (): number[] => []);
  const append = (left: number, right: number, bottom: number, top: number): void => {
    for (let row = bottom; row < top; row++)
      for (let place = row * columns + left; place < row * columns + right; place++)
        if (lattice.has(place)) order.push(place);
  };
  const endRange = (depth: number): void => {
    if (order.length > ranges[ranges.length - 1])
      byDepth[depth + 1].push(ranges.push(order.length) - 2);
  };
  const split = (left: number, right: number, bottom: number, top: number, depth: number): void => {
    const [width, height] = [right - left, top - bottom];
    const [column, row] = [(left + right) >> 1, (bottom + top) >> 1];
    if (Math.min(width, height) <= 1 || width * height <= leafSize)
      append(left, right, bottom, top);
    else if (width > height) {
      split(left, column, bottom, top, depth + 1);
      split(column + 1, right, bottom, top, depth + 1);
      append(column, column + 1, bottom, top);
    } else {
      split(left, right, bottom, row, depth + 1);
      split(left, right, row + 1, top, depth + 1);
      append(left, right, row, row + 1);
    }
    if (depth <= DEEPEST_PHASE) endRange(depth);
  };
  // A periodic seam is one more line that separates.
  const [left, bottom] = periodic.map(Number);
  split(left, columns, bottom, rows, 0);
  append(0, left, bottom, rows);
  append(0, columns, 0, bottom);
  endRange(-1);
  return { order, ranges, phases: byDepth.filter(({ length }) => length > 0).reverse() };
}
