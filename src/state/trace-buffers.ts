// Kinetic cells are updated in place, one after another, so each leaves its old traces in buffers for
// the neighbours that come after it. Between two ranges of cells, which two threads update at once, the
// traces are shared before the stage begins.
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { ELSEWHERE } from './part.js';
import type { Storage } from './storage.js';
import { STRIP_COLUMNS, updateCost } from './update-order.js';

// A smaller state stays in cache by itself.
const CACHED_BYTES = 2e6;

/** A thread's range begins at `start` in the whole order, in which the waiting cells follow all the others. */
function planRange(storage: Storage, cells: Int32Array, start: number): boolean {
  const { pool, lists, updateIndices } = storage;
  const neighbours = storage.geometry.neighbours.values;
  const facings = storage.geometry.facings.values;
  const tracesIn = storage.tracesIn.values;
  const tracesOut = storage.tracesOut.values;
  const distributions = storage.distributions.values;
  const count = lists.kinetic.length + lists.waiting.length;
  const lookAhead = count * pool.slotBytes > CACHED_BYTES ? STRIP_COLUMNS : Infinity;
  const isOurs = (cell: number): boolean =>
    cell !== NO_NEIGHBOUR && distributions[cell] > ELSEWHERE;
  const waits = (index: number): boolean => index >= lists.kinetic.length;
  const isAtOnce = (index: number): boolean =>
    (index < start || index >= start + cells.length) && waits(index) === waits(start);
  // Free buffers, by the side through which their trace came. The opposite side can reuse one in place.
  // A mapped cell writes its traces last, so any of its sides can.
  const spare = facings.length > 0 ? new Array<number[]>(SIDES).fill([]) : [[], [], [], []];
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    storage.lookAhead.values[cell] =
      index + lookAhead < cells.length ? distributions[cells[index + lookAhead]] : 0;
    for (let side = 0; side < SIDES; side++) {
      const neighbour = neighbours[cell * SIDES + side];
      if (
        isOurs(neighbour) &&
        updateIndices[neighbour] < start + index &&
        !isAtOnce(updateIndices[neighbour])
      )
        spare[side].push(tracesIn[cell * SIDES + side]);
    }
    for (let side = 0; side < SIDES; side++) {
      const own = cell * SIDES + side;
      const neighbour = neighbours[own];
      tracesOut[own] = 0;
      if (!isOurs(neighbour)) continue;
      const facing = neighbour * SIDES + (facings.length > 0 ? facings[own] : side ^ 1);
      if (isAtOnce(updateIndices[neighbour])) {
        if (!(tracesIn[facing] = pool.takeBuffer())) return false;
        lists.sharedSides.push(own);
      } else if (updateIndices[neighbour] > start + index) {
        if (!(tracesOut[own] = tracesIn[facing] = spare[side ^ 1].pop() ?? pool.takeBuffer()))
          return false;
      } else tracesIn[facing] = 0;
    }
  }
  return true;
}

/** After the lists of kinetic cells have changed. False if the buffers do not fit. */
export function planTraceBuffers(storage: Storage): boolean {
  const neighbours = storage.geometry.neighbours.values;
  const { kinetic, waiting, sharedSides } = storage.lists;
  let count = 0;
  for (const list of [kinetic, waiting]) {
    list.weigh((cell) => updateCost(neighbours, cell, storage.distributions.values));
    for (const cell of list.listed) storage.updateIndices[cell] = count++;
  }
  sharedSides.clear();
  storage.pool.giveAllBuffers();
  return [kinetic, waiting].every(({ items, bounds }) =>
    bounds.subarray(1).every((end, part) => {
      const cells = items.subarray(bounds[part], end);
      return cells.length === 0 || planRange(storage, cells, storage.updateIndices[cells[0]]);
    }),
  );
}
