// One iteration towards a steady state, or towards the end of an implicit stage: sweep, correct with a fluid solve, and extrapolate.
import { sectionCellsOf } from '../engine/observe.js';
import { Task } from '../generated/layouts.js';
import { fillsEveryCell } from '../problem/size.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { makeKinetic } from '../state/kinetic-cells.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { owns } from '../state/unknowns.js';
import { Acceleration } from './acceleration.js';
import { type Job, correctionJobs, factorJobs, judgeCorrection } from './correction.js';
import {
  adjustPace,
  firstPace,
  flattensRestlessCells,
  holdBackFor,
  shouldHoldFlattening,
} from './pace.js';
import { type Renewal, countDown, firstRenewal, noteRenewal, residualOf } from './renewal.js';
import { sweepInRounds } from './rounds.js';

/** It serves one velocity grid. */
export class Sweeper {
  readonly layout: SweepLayout;
  readonly acceleration: Acceleration;
  pace = firstPace();
  /** Only for the Boltzmann operator. */
  renewal: Renewal | undefined;

  constructor(readonly flow: Subdomain) {
    if (!flow.storage.steady) throw new Error('the memory was not laid out for sweeps');
    this.layout = flow.storage.steady;
    this.acceleration = new Acceleration(this.layout.anderson, flow.ranks);
    this.renewal = flow.problem.resolution && firstRenewal();
  }

  /** On a new grid it goes on from the moments. This one is disposed of. */
  moveTo(flow: Subdomain): Sweeper {
    const { anderson, unknowns } = this.layout;
    const next = new Sweeper(flow);
    next.layout.anderson.next.values.set(anderson.next.values.subarray(0, unknowns.portable));
    next.pace = { ...firstPace(), caution: this.pace.caution, isGentle: this.pace.isGentle };
    next.renewal = this.renewal && firstRenewal(this.renewal.count);
    this.flow.dispose();
    return next;
  }

  /** After it has run away from any gas. The caller seeds it again. */
  forget(): void {
    const { anderson, remainders } = this.layout;
    for (const { values } of [anderson.next, anderson.lastResidual, remainders]) values.fill(0);
    this.renewal &&= firstRenewal(this.renewal.count);
    this.acceleration.stored = 0;
    this.pace = firstPace();
  }

  async perform(jobs: Iterable<Job>): Promise<void> {
    for (const [task, list] of jobs) {
      const pending = this.flow.run(task, list);
      if (pending) await pending;
    }
  }

  /** From the point to its image. It leaves the gas that it found, and the loads, for output. */
  *sweep(): Generator<Job> {
    const { flow, layout } = this;
    const { cellList: all, routes, order, anderson } = layout;
    const kept = fillsEveryCell(flow.problem.settings) ? all.listed : sectionCellsOf(flow.problem);
    for (const cell of layout.hasSwept ? [] : kept)
      if (owns(layout.unknowns, cell) && !flow.isKinetic(cell)) makeKinetic(flow, cell);
    layout.struct.holdsFlattening = Number(this.pace.holdsFlattening);
    layout.chordInputs.values.fill(0);
    routes.unknowns.exchange(anderson.point.address);
    yield [Task.Prepare, all];
    yield [Task.OpenCuts, layout.cutList];
    for (const { items, traces } of order.wavefronts) {
      if (order.fronts) yield* sweepInRounds(flow, order.fronts, items, layout.guests);
      else yield [Task.Sweep, items];
      traces?.exchange();
    }
    yield [Task.Gather, all];
    yield [Task.RememberOutflow, layout.cutList];
    routes.unknowns.exchange(anderson.image.address);
    yield [Task.CloseCuts, layout.cutList];
    flow.agree();
    layout.hasSwept = true;
  }

  /** From the next point to the one after it. Without `isSameProblem`, the sources or the boundaries have changed since the last. */
  *iterate(isSameProblem = true): Generator<Job> {
    const { flow, layout, acceleration, pace, renewal } = this;
    const all = layout.cellList;
    layout.anderson.point.values.set(layout.anderson.next.values);
    pace.holdsFlattening = shouldHoldFlattening(pace);
    if (renewal && countDown(renewal, pace)) {
      yield [Task.RenewRemainder, all];
      noteRenewal(renewal, flow.ranks, layout, pace);
    }
    yield* this.sweep();
    if (pace.isStale) {
      layout.struct.caution = pace.caution;
      layout.struct.frozenStepRate = layout.struct.stepRate;
      yield [Task.Freeze, all];
      yield* factorJobs(layout);
    }
    layout.struct.flattensRestlessCells = Number(flattensRestlessCells(pace));
    yield* correctionJobs(flow, layout);
    flow.agree();
    // Guests would count twice.
    for (const { address } of [layout.anderson.point, layout.anderson.image])
      layout.routes.unknowns.clear(address);
    const isFinite = yield* acceleration.record(isSameProblem && !pace.isStale);
    const imbalance = acceleration.largestStep();
    if (renewal?.change)
      acceleration.distrust(
        (2 * residualOf(renewal)) / Math.max(imbalance, pace.changes.at(-1) ?? 0),
      );
    if (!isFinite)
      throw flow.error(
        `the iteration has broken down; try a finer mesh or a higher degree, or ${layout.implicit ? 'time.method: explicit' : 'steady.method: marching'}`,
      );
    const remembers = adjustPace(pace, imbalance, judgeCorrection(flow, layout));
    if (!remembers) acceleration.stored = 0;
    yield* acceleration.extrapolate(remembers ? 0 : holdBackFor(pace));
    pace.changes = [...pace.changes.slice(-3), Math.max(imbalance, acceleration.largestStep())];
  }
}
