// One level of a multigrid hierarchy: a sparse matrix of dense blocks, and its vectors.
// Rows are numbered in the order of elimination. A rank has entries only in the rows that it works on or reads.
import { clearBlock } from '../math/blocks';
import { Span } from '../span';

/** A coarse row stands for a patch of cells, and has the functions 1, x, y and xy on it. */
export const PATCH_FUNCTIONS = 4;

@unmanaged
export class Level {
  /** Unknowns in a row: four for each function. */
  size: i32;
  /** Whether the pattern holds all the fill of an exact factorisation. */
  isExact: i32;
  /** [row]: where its entries begin; then their count. */
  starts: Span<i32>;
  /** [row]: its diagonal entry. */
  diagonals: Span<i32>;
  /** [entry]: rising along a row. */
  columns: Span<i32>;
  /** [entry] */
  blocks: usize;
  /** [slot]: the inverse of a row's pivot. [row]: its slot. */
  inverses: usize;
  slots: Span<i32>;
  /** [range]: where it begins in `rows`; then their count. A range is a task's item. */
  ranges: Span<i32>;
  rows: Span<i32>;
  /** [row] */
  right: usize;
  solution: usize;
  change: usize;
  /** The level below, or 0. */
  coarser: Level;
  /** [row]: its row on the level below. */
  parents: Span<i32>;
  /** [row][function][function of the parent]: the parent's functions in terms of its own. */
  shapes: Span<f64>;
  /** [row of the level below]: where its rows on this level begin in `children`; then their count. */
  childStarts: Span<i32>;
  children: Span<i32>;

  @inline
  get rowBytes(): usize {
    return <usize>this.size * sizeof<f64>();
  }

  @inline
  get blockBytes(): usize {
    return <usize>this.size * this.rowBytes;
  }

  @inline
  block(entry: i32): usize {
    return this.blocks + <usize>entry * this.blockBytes;
  }

  @inline
  inverse(row: i32): usize {
    return this.inverses + <usize>this.slots[row] * this.blockBytes;
  }

  /** A row's part of a vector. */
  @inline
  part(vector: usize, row: i32): usize {
    return vector + <usize>row * this.rowBytes;
  }

  /** The pattern must have it. */
  blockAt(row: i32, column: i32): usize {
    let entry = this.starts[row];
    while (this.columns[entry] != column) entry++;
    return this.block(entry);
  }

  clearRow(row: i32): void {
    clearBlock(
      this.block(this.starts[row]),
      <usize>(this.starts[row + 1] - this.starts[row]) * this.blockBytes,
    );
  }
}
