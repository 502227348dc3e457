// One iteration towards a steady state, or towards the end of an implicit stage: sweep, correct with a fluid solve, and extrapolate.
import type { EngineState } from '../checkpoint/schema.js';
import { sectionCellsOf } from '../engine/observe.js';
import { Task } from '../generated/layouts.js';
import { fillsEveryCell } from '../problem/size.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { makeKinetic } from '../state/kinetic-cells.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { Acceleration } from './acceleration.js';
import { correctionJobs, factorJobs, judgeCorrection, type Job } from './correction.js';
import {
  adjustPace,
  firstPace,
  flattensRestlessCells,
  holdBackFor,
  shouldHoldFlattening,
} from './pace.js';
import { shareQuadrants } from './quadrants.js';
import { countDown, firstRenewal, noteRenewal, residualOf, type Renewal } from './renewal.js';

type SavedSweeps = NonNullable<EngineState['sweeps']>;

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
    this.acceleration = new Acceleration(this.layout.anderson);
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
    const all = layout.cellList;
    const kept = fillsEveryCell(flow.problem.settings) ? all.listed : sectionCellsOf(flow.problem);
    for (const cell of layout.hasSwept ? [] : kept)
      if (!flow.isKinetic(cell)) makeKinetic(flow, cell);
    layout.struct.holdsFlattening = Number(this.pace.holdsFlattening);
    yield [Task.Prepare, all];
    yield [Task.OpenCuts, layout.cutList];
    for (const wavefront of layout.wavefronts) yield [Task.Sweep, wavefront];
    shareQuadrants(flow, layout);
    yield [Task.Gather, all];
    yield [Task.RememberOutflow, layout.cutList];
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
      noteRenewal(renewal, layout, pace);
    }
    yield* this.sweep();
    if (pace.isStale) {
      layout.struct.caution = pace.caution;
      layout.struct.frozenStepRate = layout.struct.stepRate;
      yield [Task.Freeze, all];
      yield* factorJobs(layout, all);
    }
    layout.struct.flattensRestlessCells = Number(flattensRestlessCells(pace));
    yield* correctionJobs(flow, layout);
    yield* acceleration.record(isSameProblem && !pace.isStale);
    const imbalance = acceleration.step;
    if (renewal?.change)
      acceleration.distrust(
        (2 * residualOf(renewal)) / Math.max(imbalance.largest, pace.changes.at(-1) ?? 0),
      );
    if (!Number.isFinite(imbalance.rootMeanSquare))
      throw flow.error(
        `the iteration has broken down; try a finer mesh or a higher degree, or ${layout.implicit ? 'time.method: explicit' : 'steady.method: marching'}`,
      );
    const remembers = adjustPace(pace, imbalance.largest, judgeCorrection(layout));
    if (!remembers) acceleration.stored = 0;
    yield* acceleration.extrapolate(remembers ? 0 : holdBackFor(pace));
    pace.changes = [
      ...pace.changes.slice(-3),
      Math.max(imbalance.largest, acceleration.step.largest),
    ];
  }

  save(): SavedSweeps {
    const { acceleration, pace, renewal } = this;
    const { anderson, frameStates, frames, unknowns, hasSwept, remainders } = this.layout;
    const sweeps = {
      next: anderson.next.values,
      pace,
      ...(renewal && { renewal, remainders: remainders.values }),
    };
    if (!hasSwept) return sweeps;
    const last = {
      point: anderson.point.values,
      residual: anderson.lastResidual.values,
      image: anderson.lastImage.values,
      changes: anderson.changes.values.subarray(0, 2 * acceleration.slotsInUse * unknowns.length),
      products: acceleration.products,
      stored: acceleration.stored,
      frameStates: frameStates.values,
      frames: frames.values,
    };
    return { ...sweeps, last };
  }

  async resume({ next, pace, last, renewal, remainders }: SavedSweeps): Promise<void> {
    const { layout, acceleration } = this;
    const { anderson } = layout;
    if (
      next.length !== layout.unknowns.length ||
      (remainders?.length ?? 0) !== layout.remainders.values.length
    )
      throw new Error('the iteration has another size than its case');
    anderson.next.values.set(next);
    layout.remainders.values.set(remainders ?? []);
    this.pace = pace;
    this.renewal &&= renewal ?? firstRenewal();
    if (!last) return;
    anderson.point.values.set(last.point);
    anderson.lastResidual.values.set(last.residual);
    anderson.lastImage.values.set(last.image);
    anderson.changes.values.set(last.changes);
    acceleration.products.set(last.products);
    acceleration.stored = last.stored;
    layout.frameStates.values.set(last.frameStates);
    layout.frames.values.set(last.frames);
    await this.perform(factorJobs(layout, layout.cellList));
  }
}
