// Moves a run onto another velocity grid.
import { CONSERVED } from '../gas/variables.js';
import { CaseError } from '../messages/errors.js';
import { withGrid } from '../problem/problem.js';
import { Subdomain } from '../ranks/subdomain.js';
import { refreshLists } from '../ranks/work-lists.js';
import { OutOfMemory } from '../state/failures.js';
import { makeKinetic } from '../state/kinetic-cells.js';
import { countVelocities, type VelocityAxisSettings } from '../velocity/grid.js';
import { Remap } from '../velocity/remap.js';

/** A flow on the new grid, with the old one's conserved variables and no kinetic cells. */
export async function flowOnGrid(
  old: Subdomain,
  axes: readonly VelocityAxisSettings[],
): Promise<Subdomain> {
  const problem = withGrid({ ...old.problem, hasRegridded: old.clock.steps > 0 }, axes);
  const flow = await Subdomain.create(problem, old.resources, old.clock, () => old.division).catch(
    (error: unknown) => {
      if (!(error instanceof CaseError)) throw error;
      throw old.error(
        `the gas now needs ${countVelocities(problem.grid)} velocity points, and so ${error.problems[0].message}`,
        undefined,
        OutOfMemory,
      );
    },
  );
  const { conserved, cellStride } = old.storage;
  flow.storage.conserved.values.set(
    conserved.values.subarray(0, old.part.places.length * cellStride),
  );
  return flow;
}

/** The old flow is left as it was. */
export async function regrid(
  old: Subdomain,
  axes: readonly VelocityAxisSettings[],
): Promise<Subdomain> {
  const flow = await flowOnGrid(old, axes);
  const { problem } = flow;
  if (!old.problem.grid || !problem.grid) return flow;
  try {
    const remap = new Remap(old.problem.grid, problem.grid, problem.gas, problem.math);
    for (const cell of old.storage.lists.ordered.listed.filter((each) => old.isKinetic(each))) {
      makeKinetic(flow, cell);
      for (let node = 0; node < problem.mesh.nodes; node++) {
        const conserved = flow.storage.conserved.values.subarray(
          cell * flow.storage.cellStride + node * CONSERVED,
        );
        remap.apply(flow.distributionAt(cell, node), old.distributionAt(cell, node), conserved);
      }
    }
    if (!flow.storage.steady) refreshLists(flow);
  } catch (error) {
    flow.dispose();
    throw error;
  }
  return flow;
}
