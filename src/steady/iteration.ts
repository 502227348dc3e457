// The engine that solves for a steady state directly, by iterating sweeps.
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
import type { Subdomain } from '../ranks/subdomain.js';
import type { FlowState } from '../state/flow-state.js';
import { makeFluid, makeKinetic } from '../state/kinetic-cells.js';
import { owns, pickUnknowns } from '../state/unknowns.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import { balanceForce } from './first-guess.js';
import { convertFormat1 } from './format-1.js';
import { carriedRenewal, residualOf } from './renewal.js';
import { resumeSweeps, saveSweeps } from './saving.js';
import { Sweeper } from './sweeper.js';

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

/** Whether sweeps have flattened a cell much. All ranks take part. */
export function isSteep({ ranks, storage }: FlowState): boolean {
  return ranks.any(storage.steady?.flattenings.values.some((each) => each > 1) ?? false);
}

export class SteadyIteration implements Engine {
  readonly convergence: Convergence;
  readonly timeStep = undefined;
  private sweeper: Sweeper;

  constructor(
    flow: Subdomain,
    private readonly settings: FullSteadySettings,
  ) {
    this.convergence = new Convergence(settings, roundingFloor(flow.problem, settings));
    this.sweeper = new Sweeper(flow);
  }

  get flow(): Subdomain {
    return this.sweeper.flow;
  }

  get evaluations(): number | undefined {
    return this.sweeper.renewal?.count;
  }

  private get unrenewed(): number {
    return this.sweeper.renewal ? residualOf(this.sweeper.renewal) : 0;
  }

  get isRenewing(): boolean {
    return this.unrenewed > 0;
  }

  get doubts(): string[] {
    const isSmeared = this.sweeper.pace.holdsFlattening && isSteep(this.flow);
    const isTooStrict = this.sweeper.renewal && this.settings.tolerance < DEFAULT_TOLERANCE;
    return [...(isSmeared ? [SMEARED] : []), ...(isTooStrict ? [SINGLE_PRECISION] : [])];
  }

  async start(earlier?: Subdomain): Promise<void> {
    if (earlier) {
      carry(earlier, this.flow);
      // The flattening of one mesh is no lower bound for that of another.
      const isSameMesh = earlier.problem.mesh.cells === this.flow.problem.mesh.cells;
      this.sweeper.pace.holdsFlattening =
        isSameMesh && Boolean(earlier.storage.steady?.struct.holdsFlattening);
      this.sweeper.renewal &&= carriedRenewal(Boolean(this.flow.problem.isBrief) && !isSameMesh);
      return;
    }
    for (let axes; (axes = reviewGrid(this.flow));) await this.moveTo(axes);
    await this.seed();
  }

  private async seed(): Promise<void> {
    await this.flow.run(Task.Seed, this.sweeper.layout.cellList);
    balanceForce(this.flow.problem, this.sweeper.layout);
  }

  /** After it has run away from any gas, the iteration has one more try. */
  private async startGently(): Promise<void> {
    this.flow.setConserved(this.flow.problem.initial);
    this.sweeper.forget();
    this.sweeper.pace.isGentle = true;
    await this.seed();
  }

  async step(): Promise<void> {
    if (this.sweeper.pace.hasRunAway && !this.sweeper.pace.isGentle) await this.startGently();
    const axes = this.betterGrid();
    if (axes) await this.moveTo(axes);
    await this.sweeper.perform(this.sweeper.iterate());
    const { clock } = this.flow;
    clock.steps++;
    clock.kineticSteps++;
    const residual = axes
      ? 1
      : Math.max(this.unrenewed, remainingError(this.sweeper.pace.changes, 0.95));
    this.convergence.history.push({ iteration: clock.steps, residual });
  }

  private betterGrid(): VelocityAxisSettings[] | undefined {
    const { changes, sweepsOnGrid } = this.sweeper.pace;
    if (sweepsOnGrid === 0) return undefined;
    if (changes.slice(-2).every((change) => change < SETTLED)) return reviewGrid(this.flow);
    return sweepsOnGrid % STUCK_SWEEPS === 0 && this.flow.clock.steps <= 4 * STUCK_SWEEPS
      ? slightlyBetterGrid(this.flow)
      : undefined;
  }

  private async moveTo(axes: readonly VelocityAxisSettings[]): Promise<void> {
    this.sweeper = this.sweeper.moveTo(await flowOnGrid(this.flow, axes));
  }

  /** Repeats the last sweep, to the same end, while some cells keep their distributions for `read`. */
  withDistributions<Value>(cells: readonly number[], read: () => Value): Value {
    const { flow, layout } = this.sweeper;
    const lacking = [...new Set(cells)].filter(
      (cell) => owns(layout.unknowns, cell) && !flow.isKinetic(cell),
    );
    if (!layout.hasSwept || !flow.ranks.any(lacking.length > 0)) return read();
    for (const cell of lacking) makeKinetic(flow, cell);
    for (const [task, list] of this.sweeper.sweep()) flow.runHere(task, list);
    const value = read();
    for (const cell of lacking) makeFluid(flow, cell);
    return value;
  }

  save(): EngineState {
    return { sweeps: saveSweeps(this.sweeper) };
  }

  async resume({ sweeps, iteration }: EngineState): Promise<void> {
    const { sweeper } = this;
    const { flow, layout } = sweeper;
    if (sweeps) {
      await resumeSweeps(sweeper, sweeps);
      if (!sweeps.last) return;
    } else {
      if (!iteration) throw new Error('it lacks the state of its iteration');
      await flow.run(Task.Seed, layout.cellList);
      const point = convertFormat1(flow.problem, layout, iteration);
      if (!point) return;
      pickUnknowns(layout, layout.anderson.next.values, point);
      layout.anderson.point.values.set(layout.anderson.next.values);
    }
    await sweeper.perform(sweeper.sweep());
  }
}
