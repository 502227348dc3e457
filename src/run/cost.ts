// What a case would take to run, found without running it.
import { operationsOf } from '../boltzmann/resolution.js';
import type { Case } from '../case/types.js';
import type { Problem } from '../problem/problem.js';
import { countVelocities } from '../velocity/grid.js';
import { startRun } from './run.js';

export interface Cost {
  problem: Problem;
  /** The first step; none for a case that is swept. */
  step: number | undefined;
  kineticCells: number;
  /** Bytes at the start, and if every cell that can turns kinetic. */
  bytes: number;
  mostBytes: number;
  /** Velocity nodes that one kinetic cell updates in a step or a sweep. */
  cellUpdates: number;
  /** Evaluations of the Boltzmann operator in the same, at most, and the arithmetic of each. */
  collisions?: { evaluations: number; operations: number };
}

export async function costOf(input: Case): Promise<Cost> {
  const { engine, flow } = await startRun(input, { threads: 1 }, { isUnattended: true });
  const { problem } = flow;
  const { plan, pool, lists, tableau } = flow.storage;
  const bytes = plan.bytes - pool.untouchedBytes;
  flow.dispose();
  return {
    problem,
    step: engine.timeStep,
    kineticCells: Math.round(flow.kineticShare * lists.all.length),
    bytes,
    mostBytes: Math.min(plan.bytes, bytes + lists.fluid.length * pool.slotBytes),
    collisions: problem.grid &&
      problem.resolution && {
        evaluations: tableau.transport.length * problem.mesh.nodes,
        operations: operationsOf(problem.resolution, problem.grid.axes.length),
      },
    cellUpdates: problem.grid
      ? tableau.transport.length * problem.mesh.nodes * countVelocities(problem.grid)
      : 0,
  };
}
