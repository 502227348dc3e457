// Between a level and the one below it. P takes a patch's functions to those of each of its rows.
import { CONSERVED_BYTES } from '../gas';
import { addScaled, clearBlock, weightedSum } from '../math/blocks';
import { PAIR_BYTES, plus, plusProduct } from '../math/pair';
import { Span } from '../span';
import { writeResidual } from './factors';
import { PATCH_FUNCTIONS, Level } from './level';

// A patch with few gas cells of degree 0 cannot tell all its functions apart.
const REGULARISATION: f64 = 1e-9;

function shapesOf(level: Level, row: i32): Span<f64> {
  return level.shapes.from(row * (level.size >> 2) * PATCH_FUNCTIONS);
}

/** coarse += Pᵀ fine, for one row's part of a vector. */
function addRestricted(level: Level, row: i32, coarse: usize, fine: usize): void {
  const shapes = shapesOf(level, row);
  for (let shape = 0; shape < PATCH_FUNCTIONS; shape++, coarse += CONSERVED_BYTES) {
    let front = v128.load(coarse),
      back = v128.load(coarse, PAIR_BYTES);
    for (let own = 0, at = fine; own < level.size >> 2; own++, at += CONSERVED_BYTES) {
      const weight = shapes.splat(own * PATCH_FUNCTIONS + shape);
      front = plusProduct(front, weight, v128.load(at));
      back = plusProduct(back, weight, v128.load(at, PAIR_BYTES));
    }
    v128.store(coarse, front);
    v128.store(coarse, back, PAIR_BYTES);
  }
}

/** One row of Galerkin's coarse matrix, Pᵀ A P. */
export function coarsenRow(level: Level, room: usize, parent: i32): void {
  const coarser = level.coarser;
  // Of the four columns that belong to one function.
  const bytes = level.rowBytes << 2;
  coarser.clearRow(parent);
  for (let child = level.childStarts[parent]; child < level.childStarts[parent + 1]; child++) {
    const row = level.children[child];
    for (let entry = level.starts[row]; entry < level.starts[row + 1]; entry++) {
      const shapes = shapesOf(level, level.columns[entry]);
      let out = coarser.blockAt(parent, level.parents[level.columns[entry]]);
      for (let shape = 0; shape < PATCH_FUNCTIONS; shape++) {
        clearBlock(room, bytes);
        for (let own = 0; own < level.size >> 2; own++)
          inline.always(
            addScaled(
              room,
              shapes[own * PATCH_FUNCTIONS + shape],
              level.block(entry) + <usize>own * bytes,
              bytes,
            ),
          );
        for (
          let column = room;
          column < room + bytes;
          column += level.rowBytes, out += coarser.rowBytes
        )
          addRestricted(level, row, out, column);
      }
    }
  }
  const own = changetype<Span<f64>>(coarser.block(coarser.diagonals[parent]));
  for (let unknown = 4; unknown < coarser.size; unknown++)
    own[unknown * (coarser.size + 1)] += REGULARISATION * own[(unknown & 3) * (coarser.size + 1)];
}

export function restrictResidual(level: Level, room: usize, parent: i32): void {
  const right = level.coarser.part(level.coarser.right, parent);
  clearBlock(right, level.coarser.rowBytes);
  for (let child = level.childStarts[parent]; child < level.childStarts[parent + 1]; child++) {
    writeResidual(level, room, level.children[child]);
    addRestricted(level, level.children[child], right, room);
  }
}

export function prolongSolution(level: Level, row: i32): void {
  const coarse = level.coarser.part(level.coarser.solution, level.parents[row]);
  const shapes = shapesOf(level, row);
  let out = level.part(level.solution, row);
  for (let own = 0; own < level.size >> 2; own++) {
    const weights = shapes.from(own * PATCH_FUNCTIONS);
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES, out += PAIR_BYTES)
      v128.store(
        out,
        plus(v128.load(out), weightedSum(PATCH_FUNCTIONS, weights, coarse + part, CONSERVED_BYTES)),
      );
  }
}
