// Nested dissection of a set of cells: its two halves, then the line between them. Eliminating in
// that order keeps the fill small, and the halves can be worked on at once.
import { AXIS_NAMES } from './axes.js';
import type { Position } from './plane.js';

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

class Ordering {
  readonly order: number[] = [];
  private readonly ranges = [0];
  private readonly byDepth = Array.from({ length: DEEPEST_PHASE + 2 }, (): number[] => []);

  /** The places since the last range make one, unless they lie too deep in the dissection. */
  endRange(depth: number): void {
    const { order, ranges } = this;
    if (depth <= DEEPEST_PHASE && order.length > ranges[ranges.length - 1])
      this.byDepth[depth + 1].push(ranges.push(order.length) - 2);
  }

  get dissection(): Dissection {
    return {
      order: this.order,
      ranges: this.ranges,
      phases: this.byDepth.filter(({ length }) => length > 0).reverse(),
    };
  }
}

/** Halves at the median along x or y, whichever gives the shorter line. That is the first half's neighbours of the second. */
export function dissectGraph(
  centres: readonly Position[],
  neighboursOf: (place: number) => number[],
  leafSize: number,
): Dissection {
  const ordering = new Ordering();
  const marks = new Int32Array(centres.length);
  let mark = 0;
  const split = (places: number[], depth: number): void => {
    let last = places;
    if (places.length > Math.max(2, leafSize)) {
      const cuts = AXIS_NAMES.map((name) => {
        const sorted = [...places].sort((a, b) => centres[a][name] - centres[b][name]);
        const second = sorted.splice(sorted.length >> 1);
        mark++;
        for (const place of second) marks[place] = mark;
        const line = new Set(
          sorted.filter((place) => neighboursOf(place).some((other) => marks[other] === mark)),
        );
        return { halves: [sorted.filter((place) => !line.has(place)), second], line };
      });
      const { halves, line } = cuts[Number(cuts[1].line.size < cuts[0].line.size)];
      for (const half of halves) split(half, depth + 1);
      last = [...line];
    }
    for (const place of last.sort((a, b) => a - b)) ordering.order.push(place);
    ordering.endRange(depth);
  };
  split([...centres.keys()], 0);
  return ordering.dissection;
}

/** A rectangle of `leafSize` places or fewer is taken row by row. */
export function dissect(lattice: Lattice, leafSize: number): Dissection {
  const { columns, rows, periodic } = lattice;
  const ordering = new Ordering();
  const { order } = ordering;
  const append = (left: number, right: number, bottom: number, top: number): void => {
    for (let row = bottom; row < top; row++)
      for (let place = row * columns + left; place < row * columns + right; place++)
        if (lattice.has(place)) order.push(place);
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
    ordering.endRange(depth);
  };
  // A periodic seam is one more line that separates.
  const [left, bottom] = periodic.map(Number);
  split(left, columns, bottom, rows, 0);
  append(0, left, bottom, rows);
  append(0, columns, 0, bottom);
  ordering.endRange(-1);
  return ordering.dissection;
}
