// What the host calls. Kernels allocate nothing and keep nothing between calls, so any number of
// instances can work on one shared memory.
import { convolveMaxwellian } from './boltzmann/convolution';
import { Domain, Indicator } from './domain';
import { advanceFluidCell } from './fluid/advance';
import { computeGradient } from './fluid/gradient';
import { fluidRate } from './fluid/stability';
import { adoptState, endStage } from './implicit/balance';
import { measureIteration, measureStep } from './implicit/norms';
import { beginStage, predict, retractStep } from './implicit/stages';
import { describeCentre } from './indicators/centres';
import { breakdown, departure } from './indicators/paper';
import { eigenvalueShift } from './indicators/realizability';
import { estimatedRisk, measureGridError, measuredRisk } from './indicators/relative';
import { advanceKineticCell, shareTrace } from './kinetic/advance';
import { startAtEquilibrium, startKineticCell } from './kinetic/start';
import { limitCell } from './limiters/limit';
import { outlineCell } from './limiters/outline';
import { extrapolate, multiplyChanges, recordChange } from './linear/anderson';
import { factorRange, substituteBackwards, substituteForwards } from './linear/factors';
import { coarsenRow, prolongSolution, restrictResidual } from './linear/transfer';
import { depositAlongChord } from './mapped/chords';
import { writeFaceFluxes } from './mapped/fluid';
import { assembleMappedCell } from './mapped/linearised';
import { sweepGroup } from './mapped/order';
import { measureOutflows, observeCell, probeCell } from './observe';
import { Span } from './span';
import { correctCell, depositChord, freezeCell, shiftCell } from './steady/correction';
import { closeCut, openCut, rememberOutflow } from './steady/cuts';
import { gatherCell } from './steady/gather';
import { assembleCell, describeBackgrounds } from './steady/linearised';
import { renewRemainder } from './steady/remainder';
import { sweepTile } from './steady/sweep';
import { prepareCell } from './steady/targets';
import { seedCell } from './steady/unknowns';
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
  /** So does this. */
  ConvolveMaxwellian,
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
  Outflows,
  Probe,
  Seed,
  Prepare,
  Gather,
  RenewRemainder,
  Freeze,
  Backgrounds,
  Assemble,
  Correct,
  Shift,
  BeginStage,
  MeasureIteration,
  AdoptState,
  EndStage,
  MeasureStep,
  RetractStep,
  /** The items of these four are cuts. */
  OpenCuts,
  RememberOutflow,
  CloseCuts,
  DepositChords,
  /** Its items are tile × 4 + quadrant, or for mapped cells the groups of velocities. */
  Sweep,
  /** The items of these are ranges of rows, on the steady solver's level in hand. */
  Factor,
  FirstForwards,
  FirstBackwards,
  Forwards,
  Backwards,
  /** Of these, rows on the level below that one. */
  Coarsen,
  Restrict,
  /** Of this, rows on the level itself. */
  Prolong,
  /** And of these, chunks of the unknowns. */
  RecordChange,
  MultiplyChanges,
  Extrapolate,
  Predict,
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
    case Task.ConvolveMaxwellian:
      convolveMaxwellian(domain.box, work.boxRoom);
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
    case Task.Outflows:
      measureOutflows(domain, work, item);
      break;
    case Task.Probe:
      probeCell(domain, work, item);
      break;
    default:
      performSteady(task, domain, work, item);
  }
}

function performSteady(task: Task, domain: Domain, work: Workspace, item: i32): void {
  const steady = domain.steady;
  switch (task) {
    case Task.Seed:
      return seedCell(domain, work, item);
    case Task.Prepare:
      return prepareCell(domain, work, item);
    case Task.Gather:
      return gatherCell(domain, work, item);
    case Task.RenewRemainder:
      return renewRemainder(domain, work, item);
    case Task.Freeze:
      return freezeCell(domain, work, item);
    case Task.Backgrounds:
      return describeBackgrounds(domain, work, item);
    case Task.Assemble:
      return domain.mesh.isMapped
        ? assembleMappedCell(domain, work, item)
        : assembleCell(domain, work, item);
    case Task.Correct:
      return correctCell(domain, work, item);
    case Task.Shift:
      return shiftCell(domain, item);
    case Task.BeginStage:
      return beginStage(domain, item);
    case Task.MeasureIteration:
      return measureIteration(domain, work, item);
    case Task.AdoptState:
      return adoptState(domain, work, item);
    case Task.EndStage:
      return endStage(domain, work, item);
    case Task.MeasureStep:
      return measureStep(domain, work, item);
    case Task.RetractStep:
      return retractStep(domain, work, item);
    case Task.Predict:
      return predict(steady, item);
    case Task.OpenCuts:
      return openCut(domain, work, steady.cuts[item]);
    case Task.RememberOutflow:
      return rememberOutflow(domain, work, steady.cuts[item]);
    case Task.CloseCuts:
      return closeCut(domain, work, steady.cuts[item]);
    case Task.DepositChords:
      return domain.mesh.isMapped
        ? depositAlongChord(domain, work, steady.cuts[item])
        : depositChord(domain, steady.cuts[item]);
    case Task.Sweep:
      return domain.mesh.isMapped
        ? sweepGroup(domain, work, item)
        : sweepTile(domain, work, item >> 2, item & 3);
    case Task.Factor:
      return factorRange(steady.level, work.matrix, item);
    case Task.FirstForwards:
    case Task.Forwards:
      return substituteForwards(steady.level, work.matrix, item, task == Task.FirstForwards);
    case Task.FirstBackwards:
    case Task.Backwards:
      return substituteBackwards(steady.level, work.matrix, item, task == Task.FirstBackwards);
    case Task.Coarsen:
      return coarsenRow(steady.level, work.matrix, item);
    case Task.Restrict:
      return restrictResidual(steady.level, work.matrix, item);
    case Task.Prolong:
      return prolongSolution(steady.level, item);
    case Task.RecordChange:
      return recordChange(steady.anderson, item);
    case Task.MultiplyChanges:
      return multiplyChanges(steady.anderson, item);
    case Task.Extrapolate:
      return extrapolate(steady.anderson, item);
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
