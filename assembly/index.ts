// What the host calls. Kernels allocate nothing and keep nothing between calls, so any number of
// instances can work on one shared memory.
import { Domain, Indicator } from './domain';
import { advanceFluidCell } from './fluid/advance';
import { writeFaceFluxes } from './fluid/faces';
import { computeGradient } from './fluid/gradient';
import { fluidRate } from './fluid/stability';
import { describeCentre } from './indicators/centres';
import { breakdown, departure } from './indicators/paper';
import { eigenvalueShift } from './indicators/realizability';
import { estimatedRisk, measureGridError, measuredRisk } from './indicators/relative';
import { advanceKineticCell, shareTrace } from './kinetic/advance';
import { startAtEquilibrium, startKineticCell } from './kinetic/start';
import { limitCell } from './limiters/limit';
import { outlineCell } from './limiters/outline';
import { observeCell, probeCell } from './observe';
import { Span } from './span';
import { fillInflow, rememberOutflow } from './steady/cuts';
import { gatherCell, prepareForce, sweepCell } from './steady/sweep';
import { Failure, Workspace } from './workspace';

export * from './math/elementary';

/** A task's items are cells, unless it says otherwise. */
export enum Task {
  Gradients,
  GradientsAndCentres,
  Centres,
  BreakdownAndRate,
  Departure,
  /** It takes any one item. */
  GridError,
  FluidRate,
  StartKinetic,
  StartAtEquilibrium,
  /** Its items are cell × 4 + side. */
  ShareTraces,
  AdvanceKinetic,
  FluidFluxes,
  AdvanceFluid,
  Outline,
  Limit,
  Observe,
  Probe,
  /** The items of these two are cuts. */
  FillInflow,
  RememberOutflow,
  PrepareForce,
  /** Its items are cell × 4 + quadrant. */
  Sweep,
  Gather,
}

function fluidMeasure(domain: Domain, work: Workspace, cell: i32): f64 {
  const kind = domain.indicators.kind;
  if (kind == Indicator.Relative) return estimatedRisk(domain, work, cell);
  return kind == Indicator.Breakdown
    ? breakdown(domain, work, cell)
    : eigenvalueShift(domain, work, cell);
}

function perform(task: Task, domain: Domain, work: Workspace, item: i32): void {
  switch (task) {
    case Task.Gradients:
      computeGradient(domain, item);
      break;
    case Task.GradientsAndCentres:
      computeGradient(domain, item);
      describeCentre(domain, work, item);
      break;
    case Task.Centres:
      describeCentre(domain, work, item);
      break;
    case Task.BreakdownAndRate:
      domain.measures[item] = fluidMeasure(domain, work, item);
      domain.rates[item] = fluidRate(domain, work, item);
      break;
    case Task.Departure:
      domain.measures[item] =
        domain.indicators.kind == Indicator.Relative
          ? measuredRisk(domain, work, item)
          : departure(domain, work, item);
      break;
    case Task.GridError:
      measureGridError(domain, work);
      break;
    case Task.FluidRate:
      domain.rates[item] = fluidRate(domain, work, item);
      break;
    case Task.StartKinetic:
      startKineticCell(domain, work, item);
      break;
    case Task.StartAtEquilibrium:
      startAtEquilibrium(domain, work, item);
      break;
    case Task.ShareTraces:
      shareTrace(domain, item >> 2, item & 3);
      break;
    case Task.AdvanceKinetic:
      advanceKineticCell(domain, work, item);
      break;
    case Task.FluidFluxes:
      writeFaceFluxes(domain, work, item);
      break;
    case Task.AdvanceFluid:
      advanceFluidCell(domain, work, item);
      break;
    case Task.Outline:
      outlineCell(domain, item);
      break;
    case Task.Limit:
      limitCell(domain, work, item);
      break;
    case Task.Observe:
      observeCell(domain, work, item);
      break;
    case Task.Probe:
      probeCell(domain, work, item);
      break;
    case Task.FillInflow:
      fillInflow(domain, work, domain.steady.cuts[item]);
      break;
    case Task.RememberOutflow:
      rememberOutflow(domain, work, domain.steady.cuts[item]);
      break;
    case Task.PrepareForce:
      prepareForce(domain, work, item);
      break;
    case Task.Sweep:
      sweepCell(domain, work, item >> 2, item & 3);
      break;
    case Task.Gather:
      gatherCell(domain, work, item);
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
      work.failedItem = items[index];
      return false;
    }
  }
  return true;
}
