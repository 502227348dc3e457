// Plans the sweep over the kinetic cells. They are updated in place, one after another, so each
// leaves its old traces in buffers for the neighbours that come after it.
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../grid/mesh.js';
import type { Storage } from './storage.js';

/** A row of faces behind the sweep and a row across a periodic side. */
export function mostTraceBuffers(mesh: Mesh, threads: number): number {
  return threads * (mesh.dimensions === 1 ? 4 : 2 * mesh.columns + 4);
}

export function planSweep(mesh: Mesh, storage: Storage): void {
  const { traceBuffers, lists } = storage;
  const tracesIn = storage.tracesIn.values.fill(0);
  const tracesOut = storage.tracesOut.values.fill(0);
  const distributions = storage.distributions.values;
  traceBuffers.reset();
  for (let index = 0; index < lists.kinetic.length; index++) {
    const cell = lists.kinetic.items[index];
    for (let side = 0; side < SIDES; side++) {
      const neighbour = mesh.neighbours[cell * SIDES + side];
      if (neighbour === NO_NEIGHBOUR || neighbour <= cell || !distributions[neighbour]) continue;
      tracesOut[cell * SIDES + side] = tracesIn[neighbour * SIDES + (side ^ 1)] =
        traceBuffers.take();
    }
    for (let at = cell * SIDES; at < (cell + 1) * SIDES; at++)
      if (tracesIn[at]) traceBuffers.give(tracesIn[at]);
  }
}
