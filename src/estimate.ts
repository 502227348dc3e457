// What a case would take to run, found without running it.
import type { Problem } from './case/problem.js';
import { countVelocities } from './grid/velocity.js';
import { Marcher } from './solver/marcher.js';
import { Solver } from './solver/solver.js';

export interface Estimate {
  /** The first step. */
  step: number;
  kineticCells: number;
  /** Bytes at the start, and if every cell that can turns kinetic. */
  bytes: number;
  mostBytes: number;
  /** Velocity nodes that one kinetic cell updates in a step. */
  cellUpdates: number;
}

export async function estimate(problem: Problem): Promise<Estimate> {
  const marcher = new Marcher(await Solver.create(problem, 1));
  try {
    await marcher.start();
    const { solver, wantedStep } = marcher;
    const { plan, pool, lists, tableau } = solver.storage;
    const bytes = plan.bytes - pool.untouchedBytes;
    return {
      step: wantedStep,
      kineticCells: lists.kinetic.length,
      bytes,
      mostBytes: Math.min(plan.bytes, bytes + lists.fluid.length * pool.slotBytes),
      cellUpdates: problem.grid
        ? tableau.transport.length * problem.mesh.nodes * countVelocities(problem.grid)
        : 0,
    };
  } finally {
    marcher.dispose();
  }
}
