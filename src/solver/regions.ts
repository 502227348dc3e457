// Which cells are kinetic, and the lists that follow from that.
import { describeBytes } from './storage.js';
import type { Solver } from './solver.js';
import { planSweep } from './sweep.js';

function outOfMemory(solver: Solver): Error {
  const { distributions, pool } = solver.storage;
  const held = `${distributions.values.filter(Boolean).length} kinetic cells of ${describeBytes(pool.slotBytes)}`;
  return solver.error(
    `WebAssembly's 4 GiB are full at ${held}; use fewer cells or velocity points`,
  );
}

/** Gives a cell room for its distributions, which a kernel must then fill. */
export function makeKinetic(solver: Solver, cell: number): void {
  solver.storage.distributions.values[cell] = solver.storage.pool.takeSlot();
  if (!solver.isKinetic(cell)) throw outOfMemory(solver);
}

/** The cell keeps its moments, so nothing that is conserved changes. */
export function makeFluid(solver: Solver, cell: number): void {
  const { distributions, pool } = solver.storage;
  pool.giveSlot(distributions.values[cell]);
  distributions.values[cell] = 0;
}

export function listRegions(solver: Solver): void {
  const { mesh } = solver.problem;
  const { sweepOrder } = solver.storage;
  const { kinetic, fluid } = solver.storage.lists;
  kinetic.clear();
  fluid.clear();
  for (let index = 0; index < sweepOrder.length; index++) {
    if (solver.isKinetic(sweepOrder[index])) kinetic.push(sweepOrder[index]);
    if (!solver.isKinetic(mesh.gasCells[index])) fluid.push(mesh.gasCells[index]);
  }
  if (!planSweep(mesh, solver.storage)) throw outOfMemory(solver);
}
