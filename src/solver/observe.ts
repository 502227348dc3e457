// Copies the present state out of the kernels' memory.
import { CONSERVED } from '../case/initial.js';
import { Task } from '../generated/layouts.js';
import { writeDrive } from './drive.js';
import type { Solver } from './solver.js';
import { GAS_VALUES } from './gas-values.js';

export interface Observation {
  /** [cell][node] */
  conserved: Float64Array;
  /** [cell][node]: as assembly/gas.ts lays out a `Gas`. */
  gas: Float64Array;
  /** [cell]: 0 or 1. */
  kinetic: Float64Array;
  /** [boundary face][point][wind] */
  halfFluxes: Float64Array;
  /** [boundary face][point]: what a boundary emits. */
  boundaryValues: Float64Array;
}

/** A copy without the other registers: [cell][node]. */
export function conservedOf({ problem: { mesh }, storage }: Solver): Float64Array {
  const size = mesh.nodes * CONSERVED;
  const conserved = new Float64Array(mesh.cells * size);
  for (const cell of mesh.gasCells) {
    const start = cell * storage.cellStride;
    conserved.set(storage.conserved.values.subarray(start, start + size), cell * size);
  }
  return conserved;
}

/** Changes nothing that a later step reads. A sweep has left all of this in storage already. */
export function observe(solver: Solver): Observation {
  const { mesh } = solver.problem;
  const { storage } = solver;
  writeDrive(solver.problem, storage, solver.clock.time);
  solver.shareState();
  if (!storage.steady?.hasSwept) solver.runHere(Task.Observe, storage.lists.all);
  solver.agree();
  const facesBefore = (cell: number): number =>
    mesh.boundaryFaces.filter((face) => face.cell < cell).length;
  solver.ranks.share(storage.observations.values, (cell) => cell * mesh.nodes * GAS_VALUES);
  solver.ranks.share(
    storage.halfFluxes.values,
    (cell) => 2 * facesBefore(cell) * mesh.facePoints * CONSERVED,
  );
  return {
    conserved: conservedOf(solver),
    gas: storage.observations.values.slice(),
    kinetic: Float64Array.from(storage.distributions.values, (address) =>
      storage.steady ? 1 : Math.sign(address),
    ),
    halfFluxes: storage.halfFluxes.values.slice(
      0,
      2 * mesh.boundaryFaces.length * mesh.facePoints * CONSERVED,
    ),
    boundaryValues: storage.boundaryValues.values.slice(),
  };
}
