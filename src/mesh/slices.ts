// Orders of the gas cells, slice after slice, in which any run is a band across the mesh.
import type { Mesh } from './mesh.js';
import { dot } from './plane.js';
import { TensorMesh } from './tensor-mesh.js';

/** A cell's slice is its column and its row, weighted by these. */
export type Direction = readonly [number, number];

export const COLUMNS: Direction = [1, 0];
export const ROWS: Direction = [0, 1];

/** Shocks and layers mostly lie along the axes, and a diagonal then crosses them in few cells. */
export function directionsOf({ dimensions }: Mesh): Direction[] {
  return dimensions === 1 ? [COLUMNS] : [ROWS, COLUMNS, [1, 1], [-1, 1]];
}

/** A stable counting sort. Each cell has a key from 0 up to `keyCount`. */
export function sortByKey(cells: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (let index = 0; index < cells.length; index++) starts[keys[index] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const sorted = new Int32Array(cells.length);
  for (let index = 0; index < cells.length; index++) sorted[starts[keys[index]]++] = cells[index];
  return sorted;
}

export interface Slicing {
  order: Int32Array;
  /** [cell]: its index in that order. */
  indices: Int32Array;
}

/** An unstructured mesh has no columns, so the centres of its cells stand in for them. */
function sliceOrder(mesh: Mesh, [across, up]: Direction): Int32Array {
  const { gasCells } = mesh;
  if (!(mesh instanceof TensorMesh)) {
    const heights = Float64Array.from(gasCells, (cell) =>
      dot(mesh.centre(cell), { x: across, y: up }),
    );
    return gasCells.slice().sort((a, b) => heights[a] - heights[b] || a - b);
  }
  const { columns, rows } = mesh;
  const slices = gasCells.map(
    (cell) => columns + across * (cell % columns) + up * Math.floor(cell / columns),
  );
  return sortByKey(gasCells, slices, 2 * columns + rows);
}

export const slice = (mesh: Mesh, direction: Direction): Slicing =>
  slicingOf(mesh, sliceOrder(mesh, direction));

export function slicingOf(mesh: Mesh, order: Int32Array): Slicing {
  const indices = new Int32Array(mesh.cells);
  for (let index = 0; index < order.length; index++) indices[order[index]] = index;
  return { order, indices };
}
