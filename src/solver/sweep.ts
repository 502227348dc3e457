// Plans the sweep over the kinetic cells. They are updated in place, one after another, so each
// leaves its old traces in buffers for the neighbours that come after it. Across a cut between two
// parts, which threads sweep at once, the traces are shared before the sweep begins.
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../grid/mesh.js';
import { NO_SOLID } from '../grid/solids.js';
import { partCount } from '../runtime/partition.js';
import type { Storage } from './storage.js';

// Beside the update of the cell, which costs 1.
const MIXED_SIDE_COST = 0.2;
// Narrow enough that the row behind the sweep is still in cache when the next one needs it.
const STRIP_COLUMNS = 12;
// A smaller state stays in cache by itself.
const CACHED_BYTES = 2e6;

/** Strips of columns, and each strip row by row. */
export function sweepOrder({ cells, columns, rows, solids }: Mesh): Int32Array {
  const order = new Int32Array(cells);
  let count = 0;
  for (let first = 0; first < columns; first += STRIP_COLUMNS) {
    const last = Math.min(columns, first + STRIP_COLUMNS);
    for (let row = 0; row < rows; row++) {
      for (let column = first; column < last; column++) order[count++] = row * columns + column;
    }
  }
  return order.filter((cell) => solids[cell] === NO_SOLID);
}

/** A front is a column and a row of a strip, twice over on a periodic mesh. A part has three. */
export function mostTraceBuffers({ cells, rows, dimensions }: Mesh, threads: number): number {
  const front = dimensions === 1 ? 2 : 2 * (rows + STRIP_COLUMNS + 1);
  return Math.min(cells * SIDES, 3 * front * partCount(threads));
}

function planPart({ neighbours }: Mesh, storage: Storage, start: number, end: number): boolean {
  const { pool, lists, sweepIndices } = storage;
  const tracesIn = storage.tracesIn.values;
  const tracesOut = storage.tracesOut.values;
  const distributions = storage.distributions.values;
  const { items } = lists.kinetic;
  const lookAhead = lists.kinetic.length * pool.slotBytes > CACHED_BYTES ? STRIP_COLUMNS : Infinity;
  // By axis, because the two use different quadrants of a buffer.
  const spare: number[][] = [[], []];
  for (let index = start; index < end; index++) {
    const cell = items[index];
    storage.lookAhead.values[cell] =
      index + lookAhead < end ? distributions[items[index + lookAhead]] : 0;
    let spentSides = 0;
    for (let side = 0; side < SIDES; side++) {
      const neighbour = neighbours[cell * SIDES + side];
      tracesOut[cell * SIDES + side] = 0;
      if (neighbour === NO_NEIGHBOUR || !distributions[neighbour]) continue;
      const other = sweepIndices[neighbour];
      const facing = neighbour * SIDES + (side ^ 1);
      if (other < start || other >= end) {
        tracesIn[facing] = pool.takeBuffer();
        if (!tracesIn[facing]) return false;
        lists.sharedSides.push(cell * SIDES + side);
      } else if (other > index) {
        tracesOut[cell * SIDES + side] = tracesIn[facing] =
          spare[side >> 1].pop() ?? pool.takeBuffer();
        if (!tracesIn[facing]) return false;
      } else {
        tracesIn[facing] = 0;
        if (other < index) spentSides |= 1 << side;
      }
    }
    for (let side = 0; side < SIDES; side++) {
      if ((spentSides >> side) & 1) spare[side >> 1].push(tracesIn[cell * SIDES + side]);
    }
  }
  return true;
}

/** After the list of kinetic cells has changed. False if the buffers do not fit. */
export function planSweep(mesh: Mesh, storage: Storage): boolean {
  const { neighbours } = mesh;
  const distributions = storage.distributions.values;
  storage.lists.kinetic.weigh((cell) => {
    let cost = 1;
    for (let at = cell * SIDES; at < (cell + 1) * SIDES; at++) {
      if (neighbours[at] !== NO_NEIGHBOUR && !distributions[neighbours[at]])
        cost += MIXED_SIDE_COST;
    }
    return cost;
  });
  const { items, length, bounds } = storage.lists.kinetic;
  for (let index = 0; index < length; index++) storage.sweepIndices[items[index]] = index;
  storage.lists.sharedSides.clear();
  storage.pool.giveAllBuffers();
  for (let part = 0; part + 1 < bounds.length; part++) {
    if (!planPart(mesh, storage, bounds[part], bounds[part + 1])) return false;
  }
  return true;
}
