// Which cells are kinetic, and the lists that follow from that.
import { Halt } from './failures.js';
import type { Solver } from './solver.js';
import { describeBytes } from './storage.js';
import { planSweep } from './sweep.js';

function outOfMemory(solver: Solver): Error {
  const { distributions, pool } = solver.storage;
  const count = distributions.values.filter(
    (address, cell) => address && solver.ranks.owns(cell),
  ).length;
  const remedy =
    'use fewer cells or velocity points, or spread the run over more processes with mpiexec';
  return solver.error(
    `WebAssembly's 4 GiB are full at ${count} kinetic cells of ${describeBytes(pool.slotBytes)}; ${remedy}`,
    undefined,
    Halt,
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
  const { sweepOrder, lists } = solver.storage;
  const { all, kinetic, bordering, fluid } = lists;
  for (const list of [kinetic, bordering, fluid]) list.clear();
  for (const cell of sweepOrder) {
    if (solver.ranks.owns(cell) && solver.isKinetic(cell))
      (solver.halo.isOnBorder[cell] ? bordering : kinetic).push(cell);
  }
  for (let index = 0; index < all.length; index++)
    if (!solver.isKinetic(all.items[index])) fluid.push(all.items[index]);
  if (!planSweep(solver.problem.mesh, solver.storage)) throw outOfMemory(solver);
}
