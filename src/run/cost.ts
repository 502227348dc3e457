// What a case would take to run, found without running it.
import { operationsOf } from '../boltzmann/resolution.js';
import { isImplicit } from '../case/defaults.js';
import type { Case } from '../case/types.js';
import type { Problem } from '../problem/problem.js';
import { countVelocities } from '../velocity/grid.js';
import { startRun } from './run.js';

// Two stages, of about two iterations each.
const SWEEPS_IN_A_STEP = 4;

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
  const stages = tableau.transport.length;
  flow.dispose();
  return {
    problem,
    step: engine.timeStep,
    kineticCells: Math.round(flow.kineticShare * lists.all.length),
    bytes,
    mostBytes: Math.min(plan.bytes, bytes + lists.fluid.length * pool.slotBytes),
    collisions: problem.grid &&
      problem.resolution && {
        evaluations: stages * problem.mesh.nodes,
        operations: operationsOf(problem.resolution, problem.grid.axes.length),
      },
    cellUpdates: problem.grid
      ? (isImplicit(problem.settings) ? SWEEPS_IN_A_STEP : stages) *
        problem.mesh.nodes *
        countVelocities(problem.grid)
      : 0,
  };
}
