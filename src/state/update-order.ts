// The order in which a stage updates the kinetic cells, and what that order costs.
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import { sortByKey } from '../mesh/slices.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { sharesFor } from '../runtime/partition.js';
import type { Part } from './part.js';

// The cost of a face with a fluid cell, where the update of a cell costs 1.
const MIXED_SIDE_COST = 0.2;
// Narrow enough that one row is still in cache when the next one needs it.
export const STRIP_COLUMNS = 8;

/** Strips of columns, and each strip row by row. An unstructured mesh is numbered in a good order already. */
export function updateOrder(mesh: Mesh, { own, places }: Part): Int32Array {
  if (!(mesh instanceof TensorMesh))
    return sortByKey(
      own,
      own.map((cell) => places[cell]),
      mesh.cells,
    );
  const { columns, rows } = mesh;
  const byRow = sortByKey(
    own,
    own.map((cell) => places[cell] / columns),
    rows,
  );
  return sortByKey(
    byRow,
    byRow.map((cell) => (places[cell] % columns) / STRIP_COLUMNS),
    columns,
  );
}

/** Buffers wait along a column and a row of a strip, twice that if periodic. A thread's range has three such fronts. */
export function mostTraceBuffers(mesh: Mesh, threads: number): number {
  if (!(mesh instanceof TensorMesh)) return mesh.cells * SIDES;
  const { cells, rows, dimensions } = mesh;
  const front = dimensions === 1 ? 2 : 2 * (rows + STRIP_COLUMNS + 1);
  return Math.min(cells * SIDES, 3 * front * sharesFor(threads, 'coarse').length);
}

/** `kinds` is not 0 for a kinetic cell. */
export function updateCost(neighbours: Int32Array, cell: number, kinds: ArrayLike<number>): number {
  let cost = 1;
  for (let at = cell * SIDES; at < (cell + 1) * SIDES; at++) {
    if (neighbours[at] !== NO_NEIGHBOUR && !kinds[neighbours[at]]) cost += MIXED_SIDE_COST;
  }
  return cost;
}
