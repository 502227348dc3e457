// What the host calls. Kernels allocate nothing and keep nothing between calls, so any number of
// instances can work on one shared memory.
import { Domain } from './domain';
import { advanceFluidCell } from './fluid/advance';
import { writeSideFluxes } from './fluid/faces';
import { computeGradient, interpolateCentre } from './fluid/gradient';
import { fluidRate } from './fluid/stability';
import { CONSERVED_BYTES } from './gas';
import { breakdown, departure } from './indicators';
import { startAtEquilibrium, startKineticCell } from './kinetic/start';
import { advanceKineticCell, shareTrace } from './kinetic/advance';
import { SIDES } from './mesh';
import { observeCell } from './observe';
import { Span } from './span';
import { Failure, Workspace } from './workspace';

export * from './math/elementary';

export enum Task {
  Gradients,
  Breakdown,
  Departure,
  FluidRate,
  StartKinetic,
  StartAtEquilibrium,
  /** Its items are sides of cells, cell × 4 + side; every other task's are cells. */
  ShareTraces,
  AdvanceKinetic,
  FluidFluxes,
  AdvanceFluid,
  Observe,
}

function perform(task: Task, domain: Domain, work: Workspace, cell: i32): void {
  switch (task) {
    case Task.Gradients:
      computeGradient(domain, cell);
      interpolateCentre(domain, domain.centreAt(cell), domain.conservedAt(cell), CONSERVED_BYTES);
      break;
    case Task.Breakdown:
      domain.measures[cell] = breakdown(domain, work, cell);
      break;
    case Task.Departure:
      domain.measures[cell] = departure(domain, work, cell);
      break;
    case Task.FluidRate:
      domain.measures[cell] = fluidRate(domain, work, cell);
      break;
    case Task.StartKinetic:
      startKineticCell(domain, work, cell);
      break;
    case Task.StartAtEquilibrium:
      startAtEquilibrium(domain, work, cell);
      break;
    case Task.ShareTraces:
      shareTrace(domain, cell / SIDES, cell % SIDES);
      break;
    case Task.AdvanceKinetic:
      advanceKineticCell(domain, work, cell);
      break;
    case Task.FluidFluxes:
      for (let side = 0; side < 2 * domain.mesh.dimensions; side++) {
        writeSideFluxes(domain, work, cell, side);
      }
      break;
    case Task.AdvanceFluid:
      advanceFluidCell(domain, work, cell);
      break;
    case Task.Observe:
      observeCell(domain, work, cell);
      break;
  }
}

/** Performs a task on `count` items, and stops at the first that fails. */
export function run(
  task: Task,
  domain: Domain,
  work: Workspace,
  items: Span<i32>,
  count: i32,
): bool {
  for (let index = 0; index < count; index++) {
    perform(task, domain, work, items[index]);
    if (work.failure != Failure.None) {
      work.failedCell = items[index];
      return false;
    }
  }
  return true;
}
