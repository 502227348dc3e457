// The engine that solves for a steady state directly: sweep, correct with a fluid solve, and extrapolate.
import { DEFAULT_TOLERANCE, type FullSteadySettings } from '../case/defaults.js';
import type { EngineState } from '../checkpoint/schema.js';
import { carry } from '../engine/carry.js';
import { Convergence, remainingError } from '../engine/convergence.js';
import type { Engine } from '../engine/engine.js';
import { reviewGrid, slightlyBetterGrid } from '../engine/grid-check.js';
import { flowOnGrid } from '../engine/regrid.js';
import { freePathOf } from '../gas/transport.js';
import { Task } from '../generated/layouts.js';
import type { Problem } from '../problem/problem.js';
import { fillsEveryCell } from '../problem/size.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { makeFluid, makeKinetic } from '../state/kinetic-cells.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import { Acceleration } from './acceleration.js';
import { correctionJobs, factorJobs, judgeCorrection, type Job } from './correction.js';
import { balanceForce } from './first-guess.js';
import { convertFormat1 } from './format-1.js';
import {
  adjustPace,
  firstPace,
  flattensRestlessCells,
  holdBackFor,
  shouldHoldFlattening,
} from './pace.js';
import { shareQuadrants } from './quadrants.js';
import {
  carriedRenewal,
  countDown,
  firstRenewal,
  noteRenewal,
  residualOf,
  type Renewal,
} from './renewal.js';

// Below this change in an iteration, the state is gas enough to judge the velocity grid by.
const SETTLED = 0.03;
// A grid that is far too coarse keeps a dense gas from settling, so after this many sweeps it may grow a little anyway, up to four times.
const STUCK_SWEEPS = 20;
const ROUNDING = 200 * Number.EPSILON;
const HIGHEST_FLOOR = 1e-4;
const SMEARED =
  'The sweeps settled only by smearing steep changes over several cells, which costs accuracy. Refine the mesh at shocks and fronts.';
const SINGLE_PRECISION =
  'The Boltzmann operator is in single precision, so whatever steady.tolerance says, the result has converged only to about 1e-5 of the departure from equilibrium.';

/** In dense gas a sweep hardly changes the state, so the correction magnifies its rounding. A stricter tolerance than the default is taken at its word. */
function roundingFloor(
  { gas, typical, mesh, math }: Problem,
  { tolerance }: FullSteadySettings,
): number {
  if (tolerance < DEFAULT_TOLERANCE) return 0;
  const paths = mesh.longestSide / freePathOf(gas, typical, math);
  return Math.min(HIGHEST_FLOOR, ROUNDING * paths * paths);
}

export class SteadyIteration implements Engine {
  readonly convergence: Convergence;
  readonly timeStep = undefined;
  private acceleration: Acceleration;
  private pace = firstPace();
  /** Only for the Boltzmann operator. */
  private renewal: Renewal | undefined;

  constructor(
    public flow: Subdomain,
    private readonly settings: FullSteadySettings,
  ) {
    this.convergence = new Convergence(settings, roundingFloor(flow.problem, settings));
    this.acceleration = new Acceleration(this.layout.anderson);
    this.renewal = flow.problem.resolution && firstRenewal();
  }

  get evaluations(): number | undefined {
    return this.renewal?.count;
  }

  private get layout(): SweepLayout {
    if (!this.flow.storage.steady) throw new Error('the memory was not laid out for sweeps');
    return this.flow.storage.steady;
  }

  get isRenewing(): boolean {
    return this.renewal !== undefined && residualOf(this.renewal) > 0;
  }

  get doubts(): string[] {
    const isSmeared =
      this.pace.holdsFlattening && this.layout.flattenings.values.some((each) => each > 1);
    const isTooStrict = this.renewal && this.settings.tolerance < DEFAULT_TOLERANCE;
    return [...(isSmeared ? [SMEARED] : []), ...(isTooStrict ? [SINGLE_PRECISION] : [])];
  }

  private async perform(jobs: Iterable<Job>): Promise<void> {
    for (const [task, list] of jobs) {
      const pending = this.flow.run(task, list);
      if (pending) await pending;
    }
  }

  private performHere(jobs: Iterable<Job>): void {
    for (const [task, list] of jobs) this.flow.runHere(task, list);
  }

  async start(earlier?: Subdomain): Promise<void> {
    if (earlier) {
      carry(earlier, this.flow);
      // The flattening of one mesh is no lower bound for that of another.
      const isSameMesh = earlier.problem.mesh.cells === this.flow.problem.mesh.cells;
      this.pace.holdsFlattening =
        isSameMesh && Boolean(earlier.storage.steady?.struct.holdsFlattening);
      this.renewal &&= carriedRenewal(Boolean(this.flow.problem.isBrief) && !isSameMesh);
      return;
    }
    for (let axes; (axes = reviewGrid(this.flow));) await this.moveTo(axes);
    await this.seed();
  }

  private async seed(): Promise<void> {
    await this.flow.run(Task.Seed, this.layout.cellList);
    balanceForce(this.flow.problem, this.layout);
  }

  /** After it has run away from any gas, the iteration has one more try. */
  private async startGently(): Promise<void> {
    this.flow.setConserved(this.flow.problem.initial);
    this.layout.anderson.next.values.fill(0);
    this.layout.remainders.values.fill(0);
    this.renewal &&= firstRenewal(this.renewal.count);
    this.acceleration.stored = 0;
    this.pace = { ...firstPace(), isGentle: true };
    await this.seed();
  }

  /** From the point to its image. It leaves the gas that it found, and the loads, for output. */
  private *sweep(): Generator<Job> {
    const { flow, layout } = this;
    const all = layout.cellList;
    if (fillsEveryCell(flow.problem.settings) && !layout.hasSwept)
      for (const cell of all.listed) makeKinetic(flow, cell);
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

  private *iterate(): Generator<Job> {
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
      yield [Task.Freeze, all];
      yield* factorJobs(layout, all);
    }
    layout.struct.flattensRestlessCells = Number(flattensRestlessCells(pace));
    yield* correctionJobs(flow, layout);
    yield* acceleration.record(!pace.isStale);
    const imbalance = acceleration.step;
    if (renewal?.change)
      acceleration.distrust(
        (2 * residualOf(renewal)) / Math.max(imbalance.largest, pace.changes.at(-1) ?? 0),
      );
    if (!Number.isFinite(imbalance.rootMeanSquare))
      throw flow.error(
        'the iteration has broken down; try a finer mesh or a higher degree, or steady.method: marching',
      );
    const remembers = adjustPace(pace, imbalance.largest, judgeCorrection(layout));
    if (!remembers) acceleration.stored = 0;
    yield* acceleration.extrapolate(remembers ? 0 : holdBackFor(pace));
    pace.changes = [
      ...pace.changes.slice(-3),
      Math.max(imbalance.largest, acceleration.step.largest),
    ];
  }

  async step(): Promise<void> {
    if (this.pace.hasRunAway && !this.pace.isGentle) await this.startGently();
    const axes = this.betterGrid();
    if (axes) await this.moveTo(axes);
    await this.perform(this.iterate());
    const { clock } = this.flow;
    clock.steps++;
    clock.kineticSteps++;
    const unrenewed = this.renewal ? residualOf(this.renewal) : 0;
    const residual = axes ? 1 : Math.max(unrenewed, remainingError(this.pace.changes, 0.95));
    this.convergence.history.push({ iteration: clock.steps, residual });
  }

  private betterGrid(): VelocityAxisSettings[] | undefined {
    const { changes, sweepsOnGrid } = this.pace;
    if (sweepsOnGrid === 0) return undefined;
    if (changes.slice(-2).every((change) => change < SETTLED)) return reviewGrid(this.flow);
    return sweepsOnGrid % STUCK_SWEEPS === 0 && this.flow.clock.steps <= 4 * STUCK_SWEEPS
      ? slightlyBetterGrid(this.flow)
      : undefined;
  }

  /** On a new grid it goes on from the moments. */
  private async moveTo(axes: readonly VelocityAxisSettings[]): Promise<void> {
    const [old, { anderson, unknowns }] = [this.flow, this.layout];
    this.flow = await flowOnGrid(old, axes);
    this.layout.anderson.next.values.set(anderson.next.values.subarray(0, unknowns.portable));
    this.acceleration = new Acceleration(this.layout.anderson);
    this.pace = { ...firstPace(), caution: this.pace.caution, isGentle: this.pace.isGentle };
    this.renewal &&= firstRenewal(this.renewal.count);
    old.dispose();
  }

  /** Repeats the last sweep, to the same end, while some cells keep their distributions for `read`. */
  withDistributions<Value>(cells: readonly number[], read: () => Value): Value {
    const { flow } = this;
    if (!this.layout.hasSwept || fillsEveryCell(flow.problem.settings) || cells.length === 0)
      return read();
    for (const cell of new Set(cells)) makeKinetic(flow, cell);
    this.performHere(this.sweep());
    const value = read();
    for (const cell of new Set(cells)) makeFluid(flow, cell);
    return value;
  }

  save(): EngineState {
    const { acceleration, pace, renewal } = this;
    const { anderson, frameStates, frames, unknowns, hasSwept, remainders } = this.layout;
    const sweeps = {
      next: anderson.next.values,
      pace,
      ...(renewal && { renewal, remainders: remainders.values }),
    };
    if (!hasSwept) return { sweeps };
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
    return { sweeps: { ...sweeps, last } };
  }

  async resume({ sweeps, iteration }: EngineState): Promise<void> {
    const { flow, layout, acceleration } = this;
    const { anderson } = layout;
    const all = layout.cellList;
    if (!sweeps) {
      if (!iteration) throw new Error('it lacks the state of its iteration');
      await flow.run(Task.Seed, all);
      if (!convertFormat1(flow.problem, layout, iteration)) return;
      anderson.point.values.set(anderson.next.values);
      return this.perform(this.sweep());
    }
    const { next, pace, last, renewal, remainders = [] } = sweeps;
    if (
      next.length !== layout.unknowns.length ||
      remainders.length !== layout.remainders.values.length
    )
      throw new Error('the iteration has another size than its case');
    anderson.next.values.set(next);
    layout.remainders.values.set(remainders);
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
    await this.perform(this.sweep());
    await this.perform(factorJobs(layout, all));
  }
}
