// Solves for a steady state directly: sweep, correct with a fluid solve, and extrapolate.
import type { SteadySettings } from '../case/types.js';
import type { EngineState } from '../checkpoint/schema.js';
import { Convergence, remainingError } from '../engine/convergence.js';
import type { Engine } from '../engine/engine.js';
import { betterGrid, reviewGrid } from '../engine/grid-check.js';
import { flowOnGrid } from '../engine/regrid.js';
import { CONSERVED, primitiveOf } from '../gas/variables.js';
import { Task } from '../generated/layouts.js';
import { accelerate, type AndersonHistory } from '../math/anderson.js';
import { RunError } from '../messages/errors.js';
import type { Subdomain } from '../ranks/subdomain.js';
import type { WorkList } from '../runtime/work-list.js';
import { makeFluid, makeKinetic } from '../state/kinetic-cells.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { distributionBytes } from '../velocity/layout.js';
import { Correction } from './correction.js';
import { gasNodesOf, writeGas } from './gases.js';
import { closedRegions, restoreTotals, type Region } from './invariants.js';
import { shareQuadrants } from './quadrants.js';
import { Unknowns } from './unknowns.js';

const DEEPEST_HISTORY = 30;
const SHALLOWEST_HISTORY = 8;
// The history and the exact fluid solve may each take a share of what a distribution in every cell
// would, and at least this much.
const MEMORY_SHARE = 0.3;
const LEAST_BYTES = 5e6;
// Above the first change in one iteration, nothing linear can be trusted until below the second.
const FAR = 0.5;
const NEAR = 0.1;
// How far the state may drift, as a root mean square, before it is linearised afresh.
const STALE_DRIFT = 0.03;
const STALE_DRIFT_WHEN_FAR = 0.15;
// Starting afresh costs the history, so each linearisation gets at least this many iterations.
const LEAST_USES = 4;
const LARGEST_STEP = 0.4;
const MOST_RETREATS = 8;

function largestGap(one: Float64Array, other: Float64Array, length = one.length): number {
  let largest = 0;
  for (let index = 0; index < length; index++)
    largest = Math.max(largest, Math.abs(one[index] - other[index]));
  return largest;
}

/** Node by node, so that one steep spot does not hold up the rest. */
function limitStep(from: Float64Array, to: Float64Array, length: number): void {
  for (let node = 0; node < length; node += CONSERVED) {
    // Pressure and temperature may fall by a share of themselves, and rise by more.
    const pressureFall = 1 - to[node] / from[node];
    const temperatureFall = 1 - to[node + 3] / from[node + 3];
    const size = Math.max(
      pressureFall,
      temperatureFall,
      -Math.min(pressureFall, temperatureFall) / 3,
      Math.abs(to[node + 1] - from[node + 1]),
      Math.abs(to[node + 2] - from[node + 2]),
    );
    for (let at = node; size > LARGEST_STEP && at < node + CONSERVED; at++)
      to[at] = from[at] + ((to[at] - from[at]) * LARGEST_STEP) / size;
  }
}

/** What belongs to one linearisation. */
interface Frame {
  scales: Float64Array;
  unknowns: Unknowns;
  correction: Correction;
  origin: Float64Array;
  isCautious: boolean;
}

export class SteadyIteration implements Engine {
  readonly convergence: Convergence;
  readonly timeStep = undefined;
  /** The unknowns for the next sweep, and those of the last one. Storage holds what that one found. */
  private next: Float64Array = new Float64Array(0);
  private last: Float64Array | undefined;
  private history: AndersonHistory = { changes: [], last: [] };
  private changes: number[] = [];
  private isFar = false;
  private frame: Frame | undefined;
  private readonly regions: Region[];

  constructor(
    public flow: Subdomain,
    settings: Required<SteadySettings>,
  ) {
    this.convergence = new Convergence(settings);
    this.regions = closedRegions(flow.problem);
  }

  private get layout(): SweepLayout {
    if (!this.flow.storage.steady) throw new Error('the memory was not laid out for sweeps');
    return this.flow.storage.steady;
  }

  private get budget(): number {
    const { mesh, grid } = this.flow.problem;
    return Math.max(
      LEAST_BYTES,
      MEMORY_SHARE * mesh.gasCells.length * mesh.nodes * distributionBytes(grid),
    );
  }

  get hostBytes(): number {
    const { mesh } = this.flow.problem;
    const size = CONSERVED * mesh.nodes;
    return (
      2 * this.budget +
      mesh.gasCells.length *
        (1 + 2 * mesh.dimensions) *
        size *
        size *
        Float32Array.BYTES_PER_ELEMENT
    );
  }

  /** From the conserved variables in storage. */
  async start(): Promise<void> {
    await this.reviewGrid();
  }

  /** Just before the first sweep on a grid, so that a snapshot until then leaves no trace. */
  private loadGas(): void {
    const { problem, storage } = this.flow;
    storage.observations.values.fill(0);
    storage.halfFluxes.values.fill(0);
    for (const node of gasNodesOf(problem.mesh))
      writeGas(storage, node, primitiveOf(storage.conserved.values, node * CONSERVED));
  }

  /** About the gas in storage. The history is in the old units, so it goes. */
  private linearise(scales: Float64Array = this.flow.storage.observations.values.slice()): Frame {
    this.frame = this.last = undefined;
    const { flow } = this;
    for (const cell of flow.problem.force ? flow.problem.mesh.gasCells : [])
      if (!flow.isKinetic(cell)) makeKinetic(flow, cell);
    const unknowns = new Unknowns(this.flow, this.layout, scales);
    this.next = unknowns.read();
    this.history = { changes: [], last: [] };
    this.frame = {
      scales,
      unknowns,
      origin: this.next.slice(0, unknowns.stateLength),
      correction: new Correction(this.flow.problem, scales, this.budget, this.isFar),
      isCautious: this.isFar,
    };
    return this.frame;
  }

  /** A sweep, once its inflow is known. It ends by filling in the inflow that it implies. */
  private *phases(): Generator<[Task, WorkList]> {
    const { cutList, wavefronts } = this.layout;
    const { all } = this.flow.storage.lists;
    if (this.flow.problem.force) yield [Task.PrepareForce, all];
    for (const wavefront of wavefronts) yield [Task.Sweep, wavefront];
    shareQuadrants(this.flow, this.layout);
    yield [Task.Gather, all];
    yield [Task.RememberOutflow, cutList];
    yield [Task.FillInflow, cutList];
    this.flow.agree();
    this.layout.hasSwept = true;
  }

  /** Gives the half fluxes with which it began. */
  private async sweep(): Promise<Float64Array> {
    await this.flow.run(Task.FillInflow, this.layout.cutList);
    const usedFluxes = this.flow.storage.halfFluxes.values.slice();
    for (const [task, list] of this.phases()) await this.flow.run(task, list);
    return usedFluxes;
  }

  /** An extrapolation may leave the states that the grid holds. Then it goes back part of the way. */
  private async sweepOrRetreat(unknowns: Unknowns): Promise<[Float64Array, Float64Array]> {
    for (let retreats = 0; ; retreats++) {
      unknowns.write(this.next);
      const before = this.flow.storage.observations.values.slice();
      try {
        return [before, await this.sweep()];
      } catch (error) {
        const { last } = this;
        if (!(error instanceof RunError && error.place && last) || retreats === MOST_RETREATS)
          throw error;
        this.next = this.next.map((value, index) => (value + last[index]) / 2);
        this.history = { changes: [], last: [] };
      }
    }
  }

  private isStale({ origin, isCautious }: Frame): boolean {
    if (isCautious !== this.isFar) return true;
    let squares = 0;
    for (let index = 0; index < origin.length; index++)
      squares += (origin[index] - this.next[index]) * (origin[index] - this.next[index]);
    const drift = Math.sqrt(squares / origin.length);
    return isCautious
      ? drift > STALE_DRIFT_WHEN_FAR
      : drift > STALE_DRIFT &&
          (this.history.last.length === 0 || this.history.changes.length >= 2 * LEAST_USES);
  }

  async step(): Promise<void> {
    const residual = await this.iterate();
    this.convergence.history.push({ iteration: this.flow.clock.steps, residual });
  }

  /** Gives the residual of the state that it leaves in storage. */
  private async iterate(): Promise<number> {
    if (!this.layout.hasSwept) this.loadGas();
    if (this.frame && this.isStale(this.frame)) {
      this.frame.unknowns.write(this.next);
      this.frame = undefined;
    }
    const { unknowns, correction } = this.frame ?? this.linearise();
    const { problem, storage, clock } = this.flow;
    const [before, usedFluxes] = await this.sweepOrRetreat(unknowns);
    const found = storage.observations.values.slice();
    const foundConserved = storage.conserved.values.slice();
    const isWhole = correction.apply(storage, this.regions, before, usedFluxes);
    for (const region of this.regions) restoreTotals(problem, storage, region);

    const x = (this.last = this.next);
    const next = (this.next = unknowns.read());
    const imbalance = largestGap(x, next, unknowns.stateLength);
    const depth = Math.floor(this.budget / (2 * Float32Array.BYTES_PER_ELEMENT * unknowns.length));
    this.isFar = imbalance > (this.isFar ? NEAR : FAR);
    // Anderson's method needs a smooth map, and a clipped correction is not one.
    if (!isWhole) this.history = { changes: [], last: [] };
    else if (!this.isFar)
      accelerate(
        this.history,
        Math.min(DEEPEST_HISTORY, Math.max(SHALLOWEST_HISTORY, depth)),
        x,
        next,
      );
    const stride = largestGap(x, next, unknowns.stateLength);
    if (!Number.isFinite(stride))
      throw this.flow.error('the iteration has broken down; try a finer mesh, or march in time');
    limitStep(x, next, unknowns.stateLength);

    storage.observations.values.set(found);
    storage.conserved.values.set(foundConserved);
    clock.steps++;
    clock.kineticSteps++;
    this.changes = [...this.changes.slice(-3), Math.max(imbalance, stride)];
    const error = remainingError(this.changes, 0.95);
    // An early iterate may need a larger grid than the solution does, but is no reason to give up.
    if (!(await this.reviewGrid(error < 0.01 ? reviewGrid : betterGrid))) return error;
    this.frame = this.last = undefined;
    this.changes = [];
    return 1;
  }

  private repeatSweep({ unknowns }: Frame, start: Float64Array): void {
    unknowns.write(start);
    this.flow.runHere(Task.FillInflow, this.layout.cutList);
    for (const [task, list] of this.phases()) this.flow.runHere(task, list);
  }

  /** Repeats the last sweep, to the same end, while some cells keep their distributions for `read`. */
  withDistributions<Value>(cells: readonly number[], read: () => Value): Value {
    const { flow, frame, last } = this;
    if (!frame || !last || flow.problem.force || cells.length === 0) return read();
    for (const cell of new Set(cells)) makeKinetic(flow, cell);
    this.repeatSweep(frame, last);
    const value = read();
    for (const cell of new Set(cells)) makeFluid(flow, cell);
    return value;
  }

  save(): EngineState {
    const { next, last, history, changes, isFar } = this;
    const frame = this.frame && {
      scales: this.frame.scales,
      origin: this.frame.origin,
      isCautious: this.frame.isCautious,
    };
    return { iteration: { next, last, history, changes, isFar, frame } };
  }

  resume({ iteration }: EngineState): void {
    if (!iteration) throw new Error('it lacks the state of its iteration');
    const { frame, next, last, history, changes, isFar } = iteration;
    if (frame && last) {
      this.isFar = frame.isCautious;
      const restored = Object.assign(this.linearise(frame.scales), { origin: frame.origin });
      if (next.length !== restored.unknowns.length)
        throw new Error('the iteration has another size than its case');
      this.repeatSweep(restored, last);
    }
    Object.assign(this, { next, last, history, changes, isFar });
  }

  private async reviewGrid(review = reviewGrid): Promise<boolean> {
    const first = this.flow;
    for (let axes; (axes = review(this.flow));) {
      const old = this.flow;
      this.flow = await flowOnGrid(old, axes);
      old.dispose();
    }
    return this.flow !== first;
  }
}
