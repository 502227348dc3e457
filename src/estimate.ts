// What a case would take to run, found without running it.
import type { Problem } from './case/problem.js';
import type { Case } from './case/types.js';
import { countVelocities } from './grid/velocity.js';
import { startCourse } from './course.js';
import { Marcher } from './solver/marcher.js';

export interface Estimate {
  problem: Problem;
  /** The first step; none for a case that is swept. */
  step: number | undefined;
  kineticCells: number;
  /** Bytes at the start, and if every cell that can turns kinetic. */
  bytes: number;
  mostBytes: number;
  /** Velocity nodes that one kinetic cell updates in a step or a sweep. */
  cellUpdates: number;
}

export async function estimate(input: Case): Promise<Estimate> {
  const { engine, solver } = await startCourse(input, { threads: 1 });
  const { problem } = solver;
  const { plan, pool, lists, tableau } = solver.storage;
  const bytes =
    plan.bytes - pool.untouchedBytes + (engine instanceof Marcher ? 0 : engine.hostBytes);
  engine.dispose();
  return {
    problem,
    step: engine instanceof Marcher ? engine.wantedStep : undefined,
    kineticCells: Math.round(solver.kineticShare * lists.all.length),
    bytes,
    mostBytes: Math.min(plan.bytes, bytes + lists.fluid.length * pool.slotBytes),
    cellUpdates: problem.grid
      ? tableau.transport.length * problem.mesh.nodes * countVelocities(problem.grid)
      : 0,
  };
}
