// Moves a run onto another velocity grid.
import { CONSERVED } from '../case/initial.js';
import { withGrid } from '../case/problem.js';
import { CaseError } from '../errors.js';
import { countVelocities, type VelocityAxisSettings } from '../grid/velocity.js';
import { listRegions, makeKinetic } from './regions.js';
import { Remap } from './remap.js';
import { Solver } from './solver.js';

/** A solver on the new grid, with the old one's conserved variables and no kinetic cells. */
export async function solverFor(
  old: Solver,
  axes: readonly VelocityAxisSettings[],
): Promise<Solver> {
  const problem = withGrid(old.problem, axes);
  // No fixed grid repeats this run, so the case that it reports leaves the grid automatic.
  if (old.clock.steps > 0)
    problem.settings.velocity = { ...problem.givenVelocity, rule: problem.settings.velocity?.rule };
  const solver = await Solver.create(problem, old.wantedThreads, old.clock).catch(
    (error: unknown) => {
      if (!(error instanceof CaseError)) throw error;
      throw old.error(
        `the gas now needs ${countVelocities(problem.grid)} velocity points, and so ${error.problems[0].message}`,
      );
    },
  );
  solver.storage.conserved.values.set(old.storage.conserved.values);
  return solver;
}

/** The old solver is left as it was. */
export async function regrid(old: Solver, axes: readonly VelocityAxisSettings[]): Promise<Solver> {
  const solver = await solverFor(old, axes);
  const { problem } = solver;
  if (!old.problem.grid || !problem.grid) return solver;
  try {
    const remap = new Remap(old.problem.grid, problem.grid, problem.math);
    for (const cell of old.storage.lists.kinetic.items.subarray(
      0,
      old.storage.lists.kinetic.length,
    )) {
      makeKinetic(solver, cell);
      for (let node = 0; node < problem.mesh.nodes; node++) {
        const conserved = solver.storage.conserved.values.subarray(
          cell * solver.storage.cellStride + node * CONSERVED,
        );
        remap.apply(solver.distributionAt(cell, node), old.distributionAt(cell, node), conserved);
      }
    }
    listRegions(solver);
  } catch (error) {
    solver.dispose();
    throw error;
  }
  return solver;
}
