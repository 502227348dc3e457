// Blocks of whole cells that hold no gas.
import type { Solid } from '../case/types.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { NO_SOLID } from '../mesh/mesh.js';
import { refuse } from '../messages/errors.js';
import { brief } from '../messages/phrases.js';

// Of the neighbouring cell's width: room for a coordinate such as 0.3333.
const EDGE_TOLERANCE = 1e-2;

function findEdge(key: string, edges: Float64Array, coordinate: number): number {
  const distance = (index: number): number => Math.abs(edges[index] - coordinate);
  const [nearest, next] = [...edges.keys()].sort((a, b) => distance(a) - distance(b));
  if (distance(nearest) <= EDGE_TOLERANCE * Math.abs(edges[next] - edges[nearest])) return nearest;
  refuse(
    key,
    `expected an edge of the mesh, such as ${brief(edges[nearest], 6)} or ${brief(edges[next], 6)}, got ${coordinate}`,
  );
}

/** For each cell, the index of its solid. Where two overlap, the later one has the cell. */
export function markSolids(solids: readonly Solid[], edges: readonly Float64Array[]): Int32Array {
  const [columns, rows] = edges.map(({ length }) => length - 1);
  const marks = new Int32Array(columns * rows).fill(NO_SOLID);
  for (const [index, solid] of solids.entries()) {
    const [[left, right], [bottom, top]] = AXIS_NAMES.map((name, axis) => {
      const key = `mesh.solids.${index}.${name}`;
      const [low, high] = solid[name]?.map((coordinate) =>
        findEdge(key, edges[axis], coordinate),
      ) ?? [0, 1];
      return low < high
        ? [low, high]
        : refuse(
            key,
            `expected a rising range of one cell or more, got [${solid[name]?.join(', ') ?? ''}]`,
          );
    });
    for (let row = bottom; row < top; row++)
      marks.fill(index, row * columns + left, row * columns + right);
  }
  if (!marks.includes(NO_SOLID))
    refuse('mesh.solids', 'expected some cells to be left for the gas, got none');
  return marks;
}
