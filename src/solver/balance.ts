// Moves cells from rank to rank as the kinetic region moves.
import { NO_SOLID } from '../grid/solids.js';
import { countVelocities } from '../grid/velocity.js';
import { ELSEWHERE } from './halo.js';
import { listRegions, makeFluid, makeKinetic } from './regions.js';
import type { Solver } from './solver.js';
import { sweepCost } from './sweep.js';

// Moving cells costs less than a step, so a small gain is worth it.
const TOLERATED_EXCESS = 1.02;

// In velocity-node updates.
const FLUID_NODE_COST = 70;

function costOf(
  { problem: { mesh, grid } }: Solver,
  cell: number,
  isKinetic: (cell: number) => boolean,
): number {
  if (mesh.solids[cell] !== NO_SOLID) return 0;
  return (
    FLUID_NODE_COST +
    (grid && isKinetic(cell) ? countVelocities(grid) * sweepCost(mesh, cell, isKinetic) : 0)
  );
}

/** Gives each rank its cells. It moves no distributions. */
export function divide(
  solver: Solver,
  isKinetic: (cell: number) => boolean,
  bounds?: Int32Array,
): void {
  const { ranks, problem, storage, halo } = solver;
  if (ranks.dividesCells)
    ranks.bounds =
      bounds ?? ranks.balanced(problem.mesh.cells, (cell) => costOf(solver, cell, isKinetic));
  storage.lists.all.clear();
  for (const cell of problem.mesh.gasCells) if (ranks.owns(cell)) storage.lists.all.push(cell);
  halo.survey();
}

/** True if it moved any. The gradients and rates are then out of date. */
export function rebalance(solver: Solver): boolean {
  const { ranks, problem, storage } = solver;
  solver.shareState();
  const kinds = Uint8Array.from(storage.distributions.values, Math.sign);
  const isKinetic = (cell: number): boolean => kinds[cell] !== 0;
  const old = ranks.bounds;
  const loads = new Float64Array(ranks.size);
  for (let rank = 0; rank < ranks.size; rank++)
    for (let cell = old[rank]; cell < old[rank + 1]; cell++)
      loads[rank] += costOf(solver, cell, isKinetic);
  if (
    Math.max(...loads) <=
    (TOLERATED_EXCESS * loads.reduce((sum, load) => sum + load)) / ranks.size
  )
    return false;

  divide(solver, isKinetic);
  const leaving: number[] = [];
  const moves = Array.from(loads, (_, rank) => ({
    rank,
    sent: new Array<Float64Array>(),
    received: new Array<Float64Array>(),
  }));
  for (const cell of problem.mesh.gasCells.filter(isKinetic)) {
    const wasOwn = cell >= old[ranks.rank] && cell < old[ranks.rank + 1];
    if (wasOwn && !ranks.owns(cell)) {
      moves[ranks.ownerOf(cell)].sent.push(solver.distributionsOf(cell));
      leaving.push(cell);
    } else if (!wasOwn && ranks.owns(cell)) {
      makeKinetic(solver, cell);
      moves[ranks.ownerOf(cell, old)].received.push(solver.distributionsOf(cell));
    }
  }
  solver.halo.send(moves.filter(({ sent, received }) => sent.length + received.length > 0))();
  for (const cell of leaving) {
    makeFluid(solver, cell);
    storage.distributions.values[cell] = ELSEWHERE;
  }
  listRegions(solver);
  return true;
}
