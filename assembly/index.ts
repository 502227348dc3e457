// What the host calls. Kernels allocate nothing and keep nothing between calls, so any number of
// instances can work on one shared memory.
import { Domain } from './domain';
import { advanceFluidCell } from './fluid/advance';
import { writeFaceFluxes } from './fluid/faces';
import { computeGradient } from './fluid/gradient';
import { fluidRate } from './fluid/stability';
import { breakdown, departure, describeCentre } from './indicators';
import { startAtEquilibrium, startKineticCell } from './kinetic/start';
import { advanceKineticCell, shareTrace } from './kinetic/advance';
import { limitCell } from './limiters/limit';
import { outlineCell } from './limiters/outline';
import { SIDES } from './mesh';
import { observeCell } from './observe';
import { Span } from './span';
import { Failure, Workspace } from './workspace';

export * from './math/elementary';

export enum Task {
  Gradients,
  GradientsAndCentres,
  BreakdownAndRate,
  Departure,
  FluidRate,
  StartKinetic,
  StartAtEquilibrium,
  /** Its items are sides of cells, cell × 4 + side; every other task's are cells. */
  ShareTraces,
  AdvanceKinetic,
  FluidFluxes,
  AdvanceFluid,
  Outline,
  Limit,
  Observe,
}

function perform(task: Task, domain: Domain, work: Workspace, cell: i32): void {
  switch (task) {
    case Task.Gradients:
      computeGradient(domain, cell);
      break;
    case Task.GradientsAndCentres:
      computeGradient(domain, cell);
      describeCentre(domain, work, cell);
      break;
    case Task.BreakdownAndRate:
      domain.measures[cell] = breakdown(domain, work, cell);
      domain.rates[cell] = fluidRate(domain, work, cell);
      break;
    case Task.Departure:
      domain.measures[cell] = departure(domain, work, cell);
      break;
    case Task.FluidRate:
      domain.rates[cell] = fluidRate(domain, work, cell);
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
      writeFaceFluxes(domain, work, cell);
      break;
    case Task.AdvanceFluid:
      advanceFluidCell(domain, work, cell);
      break;
    case Task.Outline:
      outlineCell(domain, cell);
      break;
    case Task.Limit:
      limitCell(domain, work, cell);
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
  if (work.failure != Failure.None) return false;
  for (let index = 0; index < count; index++) {
    perform(task, domain, work, items[index]);
    if (work.failure != Failure.None) {
      work.failedCell = items[index];
      return false;
    }
  }
  return true;
}
