// Finds points in a mesh.
import { basisAt, tensorProduct } from '../math/lagrange.js';
import { describeValue } from '../messages/phrases.js';
import { AXIS_NAMES } from './axes.js';
import { CellMap } from './cell-map.js';
import { NO_SOLID, type Geometry } from './mesh.js';
import type { Tessellation } from './tessellation.js';

const maps = new WeakMap<Tessellation, CellMap>();

function findInTessellation(
  mesh: Geometry,
  tessellation: Tessellation,
  [x, y]: readonly (number | undefined)[],
) {
  const map = maps.get(tessellation) ?? new CellMap(tessellation, mesh.axes[0].basis.degree);
  maps.set(tessellation, map);
  const isPoint = typeof x === 'number' && typeof y === 'number' && Number.isFinite(x + y);
  const found = isPoint ? map.nearest({ x, y }) : undefined;
  if (!found?.isInside)
    throw new RangeError(
      `expected a point in the gas, got (${describeValue(x)}, ${describeValue(y)})`,
    );
  return { cell: found.cell, weights: weightsAt(mesh, found.offsets) };
}

/** The cell that holds x, or −1. An edge belongs to the cell above it. */
export function cellAlong(edges: Float64Array, x: number): number {
  let [low, high] = [0, edges.length - 1];
  if (!(x >= edges[low] && x <= edges[high])) return -1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x >= edges[middle]) low = middle;
    else high = middle;
  }
  return low;
}

/** The weights of a cell's nodes at a point, given its offsets from the centre as shares of the widths. */
export function weightsAt({ axes }: Pick<Geometry, 'axes'>, offsets: readonly number[]): number[] {
  const [alongX, alongY] = axes.map(({ basis }, axis) => basisAt(basis.nodes, offsets[axis]));
  return tensorProduct(alongX, alongY);
}

/** The gas cell that holds a point, and the weights of its nodes there. */
export function findPoint(
  mesh: Geometry,
  point: readonly (number | undefined)[],
): { cell: number; weights: number[] } {
  if (mesh.tessellation) return findInTessellation(mesh, mesh.tessellation, point);
  const [columns, rows] = mesh.axes.map(({ edges }, axis) => {
    const coordinate = axis < mesh.dimensions ? point[axis] : 0;
    const above = typeof coordinate === 'number' ? cellAlong(edges, coordinate) : -1;
    if (coordinate === undefined || above < 0) {
      const range = `${AXIS_NAMES[axis]} from ${edges[0]} to ${edges[edges.length - 1]}`;
      throw new RangeError(`expected ${range}, got ${describeValue(coordinate)}`);
    }
    // A point on the surface of a solid belongs to the gas.
    return [above, above - 1, above + 1]
      .map((index) => ({
        index,
        offset: (coordinate - edges[index]) / (edges[index + 1] - edges[index]) - 0.5,
      }))
      .filter(({ offset }) => Math.abs(offset) < 0.5 + 1e-9);
  });
  for (const row of rows) {
    for (const column of columns) {
      const cell = row.index * (mesh.axes[0].edges.length - 1) + column.index;
      if (mesh.solids[cell] === NO_SOLID)
        return { cell, weights: weightsAt(mesh, [column.offset, row.offset]) };
    }
  }
  throw new RangeError(
    `expected a point in the gas, got (${point.join(', ')}), which is in a solid`,
  );
}
