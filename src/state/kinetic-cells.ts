// Gives a cell room for distributions, or takes it back.
import { describeBytes } from '../messages/phrases.js';
import { OutOfMemory } from './failures.js';
import type { FlowState } from './flow-state.js';

export function outOfMemory(flow: FlowState): Error {
  const { lists, pool } = flow.storage;
  const count = lists.all.listed.filter((cell) => flow.isKinetic(cell)).length;
  const remedy =
    'use fewer cells or velocity points, or spread the run over more processes with mpiexec';
  return flow.error(
    `WebAssembly's 4 GiB are full at ${count} kinetic cells of ${describeBytes(pool.slotBytes)}; ${remedy}`,
    undefined,
    OutOfMemory,
  );
}

/** Gives a cell room for its distributions, which a kernel must then fill. */
export function makeKinetic(flow: FlowState, cell: number): void {
  flow.storage.distributions.values[cell] = flow.storage.pool.takeSlot();
  if (!flow.isKinetic(cell)) throw outOfMemory(flow);
  // The memory may have served another run, and a sweep of mapped cells skips the padding of a row.
  if (flow.storage.steady) flow.distributionsOf(cell).fill(0);
}

/** The cell keeps its moments, so nothing that is conserved changes. */
export function makeFluid(flow: FlowState, cell: number): void {
  const { distributions, pool } = flow.storage;
  pool.giveSlot(distributions.values[cell]);
  distributions.values[cell] = 0;
}
