// The engine that marches in time, by IMEX Runge-Kutta steps.
import type { EngineState } from '../checkpoint/schema.js';
import { carry } from '../engine/carry.js';
import { Convergence } from '../engine/convergence.js';
import type { Engine } from '../engine/engine.js';
import { reviewGrid } from '../engine/grid-check.js';
import { regrid } from '../engine/regrid.js';
import { Limiter, Task } from '../generated/layouts.js';
import { startOf } from '../math/tableau.js';
import { brief } from '../messages/phrases.js';
import { axesToFollow, lookAheadWindow } from '../problem/oscillation.js';
import { rebalance } from '../ranks/balance.js';
import { gatherConserved } from '../ranks/gather.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { listCells, refreshLists } from '../ranks/work-lists.js';
import { writeForcing } from '../state/forcing.js';
import { makeKinetic } from '../state/kinetic-cells.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import { Settling } from './settling.js';
import { forceRate, kineticRate, safeShare, stepWarning } from './stable-step.js';
import { Switching } from './switching.js';
import { hasVacuum } from './vacuum.js';

// The grid check's limits leave room for what the gas does in between, except at the very start.
const STEPS_BETWEEN_REVIEWS = 8;
// Cells that keep switching would keep a hybrid from ever settling.
const RESIDUAL_THAT_ENDS_RELEASES = 1e-2;
const LOOKS_THAT_END_RELEASES = 30;

export class Marcher implements Engine {
  readonly convergence: Convergence | undefined;
  timeStep = 0;
  private readonly settling: Settling | undefined;
  /** Whether kinetic cells may still turn fluid. */
  private releasesCells = true;
  private switching: Switching | undefined;
  private kineticRate = 0;

  constructor(public flow: Subdomain) {
    const { steady } = flow.problem.settings;
    this.convergence = steady && new Convergence(steady);
    this.settling = steady && new Settling(flow.problem);
    this.adopt(flow);
  }

  private adopt(flow: Subdomain): void {
    const { time, hybrid } = flow.problem.settings;
    this.flow = flow;
    this.kineticRate = kineticRate(flow.problem);
    // A cell turns kinetic rather than halve an automatic step, or be unstable at a fixed one. Under
    // a tolerance it may not shorten the step at all, since that would change the error in time.
    const slowing = hybrid?.indicator === 'relative' ? 1 : 2;
    const mostFluidRate =
      time.step === undefined
        ? slowing * this.kineticRate
        : Math.max(1 / time.step, this.kineticRate);
    this.switching = hybrid && new Switching(flow, hybrid, mostFluidRate);
  }

  async start(earlier?: Subdomain): Promise<void> {
    if (earlier) carry(earlier, this.flow);
    listCells(this.flow);
    await this.limit();
    this.flow.agree();
    await this.reviewGrid([0]);
    await this.changeGrid(axesToFollow(this.flow.problem, 0));
    const { flow } = this;
    if (flow.problem.settings.model === 'kinetic') {
      for (const cell of flow.storage.lists.ordered.listed) makeKinetic(flow, cell);
      await flow.run(Task.StartAtEquilibrium, flow.storage.lists.all);
    }
    await this.resume({});
  }

  save(): EngineState {
    if (!this.settling) return {};
    const { earlier, changes, time } = this.settling;
    return { settling: { earlier, changes, time, releasesCells: this.releasesCells } };
  }

  /** The indicators choose again which cells are kinetic, and choose the same ones. */
  async resume({ settling: saved }: EngineState): Promise<void> {
    if (saved && this.settling) {
      const { releasesCells, ...looks } = saved;
      Object.assign(this.settling, looks);
      this.releasesCells = releasesCells;
    }
    refreshLists(this.flow);
    this.switching?.listFreeCells();
    await this.prepare(true);
  }

  async step(target: number): Promise<void> {
    const { settling, convergence } = this;
    await this.takeStep(Math.min(target, settling?.time ?? Infinity));
    if (settling && convergence && this.flow.clock.time >= settling.time)
      this.judgeSettling(settling, convergence);
  }

  /** A boundary may jump within the step, so the grid is fitted to what it will send in before the step is taken. */
  private async foreseeBoundaries(target: number): Promise<void> {
    for (let old; old !== this.flow;) {
      old = this.flow;
      const {
        clock,
        storage: { tableau },
      } = old;
      const step = clock.fit(this.timeStep, target);
      const shares = [...tableau.transport.map((_, stage) => startOf(tableau, stage)), 1];
      await this.reviewGrid(shares.map((share) => clock.time + share * step));
      if (old !== this.flow) await this.resume({});
    }
  }

  private async takeStep(target: number): Promise<void> {
    if (this.flow.problem.boundaries.dependOnTime) await this.foreseeBoundaries(target);
    const { flow } = this;
    const { clock, storage, halo } = flow;
    const { kinetic, waiting, fluid, sharedSides } = storage.lists;
    const step = clock.fit(this.timeStep, target);
    for (let stage = 0; stage < storage.tableau.transport.length; stage++) {
      this.beginStage(stage, step);
      if (stage > 0 && this.isViscous) await flow.run(Task.Gradients, fluid);
      await flow.run(Task.ShareTraces, sharedSides);
      const traces = halo.startTraces();
      await flow.run(Task.AdvanceKinetic, kinetic);
      await flow.run(Task.FluidFluxes, fluid);
      traces?.arrive();
      await flow.run(Task.AdvanceKinetic, waiting);
      traces?.depart();
      halo.exchangeFluxes();
      await flow.run(Task.AdvanceFluid, fluid);
      if (this.isLimited) await this.limit();
      halo.exchangeConserved();
    }
    flow.agree();
    const windows = (): number => Math.floor(clock.time / lookAheadWindow(flow.problem));
    const windowsBefore = windows();
    clock.tick(step, target, flow.kineticShare);
    if (clock.steps < STEPS_BETWEEN_REVIEWS || clock.steps % STEPS_BETWEEN_REVIEWS === 0)
      await this.reviewGrid([clock.time]);
    if (windows() > windowsBefore)
      await this.changeGrid(axesToFollow(this.flow.problem, clock.time));
    if (this.switching && rebalance(this.flow)) this.switching.listFreeCells();
    await this.prepare(flow !== this.flow);
  }

  private judgeSettling(settling: Settling, convergence: Convergence): void {
    const { ranks, clock, problem } = this.flow;
    const conserved = gatherConserved(this.flow);
    const residual = ranks.reduce(
      conserved ? settling.estimateError(problem.mesh, conserved) : 0,
      'sum',
    );
    convergence.history.push({ iteration: clock.steps, residual });
    settling.scheduleNextLook();
    if (
      residual < RESIDUAL_THAT_ENDS_RELEASES ||
      convergence.history.length > LOOKS_THAT_END_RELEASES
    )
      this.releasesCells = false;
  }

  withDistributions<Value>(_cells: readonly number[], read: () => Value): Value {
    return read();
  }

  private get isViscous(): boolean {
    return this.flow.problem.settings.model !== 'euler';
  }

  private get isLimited(): boolean {
    return this.flow.storage.domain.limiter !== Limiter.None && this.flow.problem.mesh.nodes > 1;
  }

  private async limit(): Promise<void> {
    if (!this.isLimited) return;
    await this.flow.run(Task.Outline, this.flow.storage.lists.all);
    this.flow.halo.exchangeOutlines();
    await this.flow.run(Task.Limit, this.flow.storage.lists.all);
  }

  private async reviewGrid(times: readonly number[]): Promise<void> {
    for (let axes; (axes = reviewGrid(this.flow, times));) await this.changeGrid(axes);
  }

  private async changeGrid(axes: readonly VelocityAxisSettings[] | undefined): Promise<void> {
    if (!axes) return;
    const old = this.flow;
    this.adopt(await regrid(old, axes));
    old.dispose();
  }

  /** Between steps, the models, the gradients and the next step are those of the present state. */
  private async prepare(isNewGrid: boolean): Promise<void> {
    const { flow } = this;
    const { problem, clock } = flow;
    // The step must not depend on the time at which a snapshot last evaluated the force.
    if (problem.force?.dependsOnTime) writeForcing(flow, clock.time);
    if (this.switching) await this.switching.switchModels(this.releasesCells);
    else if (this.isViscous) await flow.run(Task.Gradients, flow.storage.lists.fluid);
    flow.agree();
    if (problem.resolution) flow.storage.stage.hasVacuum = Number(hasVacuum(flow));
    const { all, fluid } = flow.storage.lists;
    flow.kineticShare =
      flow.ranks.reduce(all.length - fluid.length, 'sum') / problem.mesh.gasCells.length;
    const { step, cfl = 1 } = problem.settings.time;
    this.timeStep = step ?? (cfl * safeShare(problem)) / (await this.largestRate());
    if (!(clock.time + this.timeStep > clock.time)) {
      throw flow.error(
        `the step has shrunk to ${brief(this.timeStep)}, which no longer advances the time`,
      );
    }
    // A fluid's stable step changes as it flows.
    if (
      isNewGrid ||
      (!problem.grid && step !== undefined && clock.steps % STEPS_BETWEEN_REVIEWS === 0)
    ) {
      const unstable = stepWarning(problem, this.timeStep, await this.largestRate());
      if (unstable && !problem.warnings.some((warning) => warning.startsWith('time.')))
        problem.warnings.push(unstable);
    }
  }

  private async largestRate(): Promise<number> {
    const { lists, rates } = this.flow.storage;
    if (!this.switching) await this.flow.run(Task.FluidRate, lists.fluid);
    const { items, length } = lists.fluid;
    let rate = this.kineticRate;
    for (let index = 0; index < length; index++) rate = Math.max(rate, rates.values[items[index]]);
    return this.flow.ranks.reduce(rate, 'largest') + forceRate(this.flow.problem);
  }

  private beginStage(index: number, step: number): void {
    const { stage, tableau, transportShares, collisionShares } = this.flow.storage;
    stage.index = index;
    stage.register = tableau.registers[index];
    stage.step = step;
    stage.transportStep = step * tableau.transport[index][index];
    stage.collisionStep = step * tableau.collision[index][index];
    stage.transportShares = transportShares[index];
    stage.collisionShares = collisionShares[index];
    writeForcing(this.flow, this.flow.clock.time + step * startOf(tableau, index));
  }
}
