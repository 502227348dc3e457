// Copies the present state out of the kernels' memory.
import { Task } from '../generated/layouts.js';
import { gatherBoundaryFluxes, gatherCells, gatherConserved, shareKinds } from '../ranks/gather.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { writeForcing } from '../state/forcing.js';
import { GAS_VALUES } from '../state/gas-values.js';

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

/** Changes nothing that a later step reads. All ranks take part, and only the first gets it. */
export function observe(flow: Subdomain): Observation | undefined {
  const { mesh } = flow.problem;
  const { storage } = flow;
  writeForcing(flow, flow.clock.time);
  // A sweep has left all of this in storage already.
  if (!storage.steady?.hasSwept) flow.runHere(Task.Observe, storage.lists.all);
  flow.agree();
  const gas = gatherCells(flow, storage.observations.values, mesh.nodes * GAS_VALUES);
  const conserved = gatherConserved(flow);
  const halfFluxes = gatherBoundaryFluxes(flow);
  const kinds = shareKinds(flow);
  if (!gas || !conserved) return undefined;
  return {
    conserved,
    gas,
    kinetic: Float64Array.from(storage.steady ? kinds.fill(1) : kinds),
    halfFluxes,
    boundaryValues: storage.boundaryValues.values.slice(),
  };
}
