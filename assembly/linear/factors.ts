// Block factors (D + L) D⁻¹ (D + U) of a level's matrix, and solves with them. On an exact level they
// take the matrix's place. On the others only D differs from it, which for five-point stencils is ILU(0).
// `room` has space for two blocks.
import { addScaled, clearBlock, copyBlock } from '../math/blocks';
import { addBlockProduct, addBlockTimesVector, invertBlock } from './dense';
import { Level } from './level';

export function factorRange(level: Level, room: usize, range: i32): void {
  const size = level.size;
  const bytes = level.blockBytes;
  const pivot = room + bytes;
  for (let index = level.ranges[range]; index < level.ranges[range + 1]; index++) {
    const row = level.rows[index];
    const diagonal = level.diagonals[row];
    copyBlock(pivot, level.block(diagonal), bytes);
    for (let entry = level.starts[row]; entry < diagonal; entry++) {
      const earlier = level.columns[entry];
      clearBlock(room, bytes);
      addBlockProduct(room, 1, level.block(entry), level.inverse(earlier), size);
      let own = entry;
      for (let upper = level.diagonals[earlier] + 1; upper < level.starts[earlier + 1]; upper++) {
        const column = level.columns[upper];
        if (column == row) addBlockProduct(pivot, -1, room, level.block(upper), size);
        else if (level.isExact) {
          while (level.columns[own] != column) own++;
          addBlockProduct(level.block(own), -1, room, level.block(upper), size);
        }
      }
    }
    invertBlock(level.inverse(row), pivot, size);
  }
}

/** out −= the blocks of some entries times a vector. */
function subtractEntries(level: Level, out: usize, from: i32, to: i32, vector: usize): void {
  for (let entry = from; entry < to; entry++)
    addBlockTimesVector(
      out,
      -1,
      level.block(entry),
      level.part(vector, level.columns[entry]),
      level.size,
    );
}

export function writeResidual(level: Level, out: usize, row: i32): void {
  copyBlock(out, level.part(level.right, row), level.rowBytes);
  subtractEntries(level, out, level.starts[row], level.starts[row + 1], level.solution);
}

/** The first half of a step: change = (D + L)⁻¹ × the residual. With `isFresh`, the solution counts as zero. */
export function substituteForwards(level: Level, room: usize, range: i32, isFresh: bool): void {
  for (let index = level.ranges[range]; index < level.ranges[range + 1]; index++) {
    const row = level.rows[index];
    const change = level.part(level.change, row);
    if (isFresh) copyBlock(room, level.part(level.right, row), level.rowBytes);
    else writeResidual(level, room, row);
    subtractEntries(level, room, level.starts[row], level.diagonals[row], level.change);
    clearBlock(change, level.rowBytes);
    addBlockTimesVector(change, 1, level.inverse(row), room, level.size);
  }
}

/** The second half, which adds the change to the solution. */
export function substituteBackwards(level: Level, room: usize, range: i32, isFresh: bool): void {
  for (let index = level.ranges[range + 1] - 1; index >= level.ranges[range]; index--) {
    const row = level.rows[index];
    const change = level.part(level.change, row);
    const solution = level.part(level.solution, row);
    clearBlock(room, level.rowBytes);
    subtractEntries(level, room, level.diagonals[row] + 1, level.starts[row + 1], level.change);
    addBlockTimesVector(change, 1, level.inverse(row), room, level.size);
    if (isFresh) copyBlock(solution, change, level.rowBytes);
    else addScaled(solution, 1, change, level.rowBytes);
  }
}
