// The engine that marches by implicit steps, whose length only their error limits.
import { nextOutputTime } from '../case/output-times.js';
import type { EngineState } from '../checkpoint/schema.js';
import type { Engine } from '../engine/engine.js';
import { reviewGrid } from '../engine/grid-check.js';
import { regrid } from '../engine/regrid.js';
import { totalsOf } from '../engine/totals.js';
import { Task } from '../generated/layouts.js';
import { RunError } from '../messages/errors.js';
import { axesToFollow, lookAheadWindow } from '../problem/oscillation.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { Halt } from '../state/failures.js';
import { writeForcing } from '../state/forcing.js';
import { makeKinetic } from '../state/kinetic-cells.js';
import { pickUnknowns } from '../state/unknowns.js';
import { fetchWhole, resumeSweeps, saveSweeps } from '../steady/saving.js';
import { Sweeper } from '../steady/sweeper.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import {
  type Control,
  MOST_ERROR,
  STEP_SHARE,
  doubtsOf,
  firstControl,
  gatherError,
  leastStep,
  noteMass,
  noteSizes,
  planNextStep,
  stepFor,
  toleranceOf,
} from './control.js';
import { followDrive } from './drive.js';
import { STAGE_ENDS, implicitOf, tryStep } from './stages.js';

// A step whose iteration fails is cut to this share, until it is this far below the least.
const RETRY_SHARE = 0.25;
const HOPELESS_SHARE = 1e-2;

export class ImplicitStepper implements Engine {
  readonly convergence = undefined;
  private sweeper: Sweeper;
  private control: Control;
  private lastStep = Infinity;

  constructor(flow: Subdomain) {
    this.sweeper = new Sweeper(flow);
    this.control = firstControl(leastStep(flow.problem));
  }

  get flow(): Subdomain {
    return this.sweeper.flow;
  }

  /** The steps up to an output time are equal, so that they share one matrix. */
  get timeStep(): number {
    const {
      problem: { settings },
      clock,
    } = this.flow;
    if (settings.time.step !== undefined) return settings.time.step;
    const left = nextOutputTime(settings.output, clock.time) - clock.time;
    return left < Infinity
      ? left / Math.max(1, Math.ceil(left / this.control.step - 1e-6))
      : this.control.step;
  }

  get sweeps(): number {
    return this.control.sweeps;
  }

  get doubts(): string[] {
    return doubtsOf(this.control, this.flow.problem);
  }

  async start(): Promise<void> {
    await this.reviewGrid([0]);
    await this.changeGrid(axesToFollow(this.flow.problem, 0));
    const { flow, layout } = this.sweeper;
    for (const cell of layout.cellList.listed) makeKinetic(flow, cell);
    await flow.run(Task.StartAtEquilibrium, layout.cellList);
    await flow.run(Task.Seed, layout.cellList);
    flow.agree();
  }

  async step(target: number): Promise<void> {
    const { clock } = this.flow;
    const windows = (): number => Math.floor(clock.time / lookAheadWindow(this.flow.problem));
    const windowsBefore = windows();
    noteMass(this.control, totalsOf(this.flow).mass);
    this.lastStep = await (this.flow.problem.settings.time.step === undefined
      ? this.takeFittedStep(target)
      : this.takeFixedStep(target));
    clock.tick(this.lastStep, target, 1);
    await this.reviewGrid([clock.time]);
    if (windows() > windowsBefore)
      await this.changeGrid(axesToFollow(this.flow.problem, clock.time));
  }

  /** A boundary may jump within the step, so the grid is first fitted to what it will send in. */
  private async attempt(step: number): ReturnType<typeof tryStep> {
    const { clock, problem } = this.flow;
    if (problem.boundaries.dependOnTime)
      await this.reviewGrid(STAGE_ENDS.map((end) => clock.time + end * step));
    return tryStep(this.sweeper, this.control, step, this.lastStep);
  }

  private async takeFixedStep(target: number): Promise<number> {
    const step = this.flow.clock.fit(this.timeStep, target);
    const norms = await this.attempt(step);
    if (!norms)
      throw this.flow.error(
        'the sweeps of an implicit step did not converge; shorten time.step, or leave it out',
      );
    noteSizes(this.control, norms.sizes);
    return step;
  }

  private async takeFittedStep(target: number): Promise<number> {
    const { control } = this;
    for (;;) {
      const { clock, problem } = this.flow;
      const planned = clock.fit(this.timeStep, target);
      const step = followDrive(control, problem, clock.time, planned);
      const least = leastStep(problem);
      const isLastTry = step < HOPELESS_SHARE * least;
      const norms = await this.attempt(step).catch((error: unknown) => {
        if (isLastTry || !(error instanceof RunError) || error instanceof Halt) throw error;
      });
      const error = (norms?.relative ?? NaN) / (STEP_SHARE * toleranceOf(problem));
      if (norms && (error <= MOST_ERROR || step <= least)) {
        noteSizes(control, norms.sizes);
        if (error <= MOST_ERROR) gatherError(control, norms.overall);
        if (step < planned) control.step = step;
        planNextStep(control, problem, step, error);
        return step;
      }
      if (isLastTry)
        throw this.flow.error(
          'the sweeps of an implicit step did not converge, however short; try time.method: explicit',
        );
      control.step = norms ? Math.max(least, stepFor(step, error)) : RETRY_SHARE * step;
      await this.retract(norms !== undefined);
    }
  }

  /** Back to the start of the step. An iteration that failed leaves nothing worth keeping. */
  private async retract(hasConverged: boolean): Promise<void> {
    const { flow, layout } = this.sweeper;
    if (!hasConverged) this.sweeper.forget();
    await flow.run(Task.RetractStep, layout.cellList);
    implicitOf(layout).earlier.values.fill(0);
    this.lastStep = Infinity;
  }

  private async reviewGrid(times: readonly number[]): Promise<void> {
    for (let axes; (axes = reviewGrid(this.flow, times));) await this.changeGrid(axes);
  }

  private async changeGrid(axes: readonly VelocityAxisSettings[] | undefined): Promise<void> {
    if (!axes) return;
    this.sweeper = this.sweeper.moveTo(await regrid(this.flow, axes));
    this.lastStep = Infinity;
  }

  withDistributions<Value>(_cells: readonly number[], read: () => Value): Value {
    return read();
  }

  save(): EngineState {
    const { sweeper, control, lastStep } = this;
    const { stepRate, frozenStepRate } = sweeper.layout.struct;
    const fetch = fetchWhole(sweeper);
    const earlier = fetch.vectors(implicitOf(sweeper.layout).earlier.values);
    return {
      sweeps: saveSweeps(sweeper, fetch),
      implicit: {
        control,
        stepRate,
        frozenStepRate,
        earlier,
        ...(lastStep < Infinity && { lastStep }),
      },
    };
  }

  async resume({ sweeps, implicit }: EngineState): Promise<void> {
    if (!sweeps || !implicit) throw new Error('it lacks the state of its implicit steps');
    const { control, earlier, lastStep = Infinity, ...rates } = implicit;
    const { layout } = this.sweeper;
    [this.control, this.lastStep] = [control, lastStep];
    Object.assign(layout.struct, rates);
    pickUnknowns(layout, implicitOf(layout).earlier.values, earlier);
    writeForcing(this.flow, control.frozenTime);
    layout.hasSwept = sweeps.last !== undefined;
    await resumeSweeps(this.sweeper, sweeps);
  }
}
