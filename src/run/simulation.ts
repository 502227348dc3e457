// A run that its caller steers.
import { asMarchingHybrid, isSwept } from '../case/defaults.js';
import { nextOutputTime } from '../case/output-times.js';
import type { Case } from '../case/types.js';
import { observe } from '../engine/observe.js';
import { refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { momentOf } from '../output/history.js';
import { createResult } from '../output/result.js';
import type { Distribution, Result } from '../output/types.js';
import { pause } from '../runtime/pause.js';
import { Halt } from '../state/failures.js';
import { countVelocities } from '../velocity/grid.js';
import { assess, type Assessment } from './accuracy.js';
import { createSupervisor, type Supervisor } from './aside.js';
import type { Options } from './options.js';
import { startRun, type Run } from './run.js';
import { planCheckpoint } from './save.js';

const PAUSE_EVERY_MILLISECONDS = 100;

export interface Simulation {
  readonly time: number;
  /** Whether it has reached `time.end`, or a steady case has converged or given up. */
  readonly isFinished: boolean;
  /** Lands on that time exactly, whatever the case's `time.end`. Not for a case that is swept. */
  advanceTo(time: number): Promise<void>;
  /** Takes that many steps or sweeps, or fewer if it finishes. */
  advanceBy(steps: number): Promise<void>;
  /** Runs until it is finished, and then does what the case's `accuracy` asks. */
  finish(): Promise<void>;
  /** A copy of the present state. */
  snapshot(): Result;
  /** The velocity distribution at a point; in a fluid cell, the one that its stress and heat flux imply. */
  distributionAt(x: number, y?: number): Distribution;
  /** A checkpoint, from which `restoreSimulation` goes on exactly as this one would. */
  save(): Uint8Array;
  /** Frees the memory and the threads. Calling it again does nothing. */
  dispose(): void;
}

export function checkEnd(input: Case): void {
  if (!input.steady && input.time?.end === undefined)
    refuse('time.end', 'expected the time at which to stop, or steady: true, got nothing');
}

/** Ends the runs that are made on the side. */
class Pause extends Error {}

export class SteeredSimulation implements Simulation {
  time = 0;
  isFinished = false;
  private outputTime: number;
  private isPaused = false;
  private readonly warningsSent = new Set<string>();
  /** Of the present state, if that is the end. */
  private verdicts: string[];
  private assessment: Assessment | undefined;
  private isAssessed = false;
  private isBoundForEnd = false;
  private activity: 'idle' | 'advancing' | 'stepping' = 'idle';
  /** A step that failed leaves no state worth having. */
  private failure: { error: unknown } | undefined;

  constructor(
    private run: Run | undefined,
    private readonly options: Options,
  ) {
    const { isFinished, flow } = this.live();
    this.isFinished = isFinished;
    this.verdicts = this.live().judge();
    this.time = flow.clock.time;
    this.outputTime = nextOutputTime(this.settings.output, flow.clock.steps > 0 ? this.time : -1);
    this.sendWarnings();
  }

  private live(): Run {
    if (this.failure) throw this.failure.error;
    if (!this.run) throw new Error('the simulation has been disposed of');
    return this.run;
  }

  private get settings() {
    return this.live().flow.problem.settings;
  }

  /** For a caller who asks for a time, which sweeps do not have. */
  private async marchInstead(): Promise<void> {
    const old = this.live();
    const input = old.flow.clock.steps === 0 && asMarchingHybrid(old.input);
    if (!input) throw new Error('advanceTo: this steady case has no time; use finish or advanceBy');
    this.adopt(await startRun(input, old.flow.resources));
    this.outputTime = nextOutputTime(this.settings.output, -1);
  }

  async advanceTo(time: number): Promise<void> {
    if (isSwept(this.settings)) await this.marchInstead();
    if (!(Number.isFinite(time) && time >= this.time)) {
      throw new RangeError(
        `advanceTo: expected a time from ${this.time} on, got ${describeValue(time)}`,
      );
    }
    await this.advance(time, () => this.time >= time);
  }

  async advanceBy(steps: number): Promise<void> {
    if (!(Number.isInteger(steps) && steps >= 0))
      throw new RangeError(
        `advanceBy: expected a whole number of steps, got ${describeValue(steps)}`,
      );
    const last = this.live().flow.clock.steps + steps;
    await this.advance(
      this.settings.time.end ?? Infinity,
      (run) => run.isFinished || run.flow.clock.steps >= last,
    );
  }

  async finish(): Promise<void> {
    checkEnd(this.settings);
    this.isBoundForEnd = true;
    await this.advance(this.settings.time.end ?? Infinity, (run) => run.isFinished);
    if (!this.isPaused) await this.whileAdvancing(() => this.conclude());
  }

  /** Whether it stands at the end of its case, with something left to do for `accuracy`. */
  private get awaitsAssessment(): boolean {
    const { accuracy = 'none', time } = this.settings;
    const isAtEnd = this.live().convergence?.hasConverged ?? this.time === time.end;
    return accuracy !== 'none' && isAtEnd && !this.isAssessed;
  }

  /** Puts another run of the same case in the place of the present one. */
  private adopt(run: Run): void {
    (this.run ?? run).flow.dispose();
    this.run &&= run;
    this.time = run.flow.clock.time;
    this.isFinished = run.isFinished;
    this.verdicts = this.run?.judge() ?? [];
  }

  private async conclude(): Promise<void> {
    const supervisor = createSupervisor(
      this.live().flow.ranks,
      PAUSE_EVERY_MILLISECONDS,
      async (task) => {
        await this.sendProgress(this.settings.time.end ?? Infinity, task);
        await pause();
        this.options.signal?.throwIfAborted();
        if (this.isPaused) throw new Pause();
      },
    );
    try {
      if (this.awaitsAssessment) {
        this.assessment = await assess(this.live(), supervisor, (run, assessment) => {
          this.adopt(run);
          this.assessment = assessment;
        });
        this.isAssessed = true;
        await supervisor.attend();
        this.sendWarnings();
      }
      if (this.live().owesOutputs) await this.repeatOutputs(supervisor);
    } catch (error) {
      if (!(error instanceof Pause)) throw error;
    }
  }

  /** Which level is the last is known only afterwards, so that one runs again to give its outputs. */
  private async repeatOutputs(supervisor: Supervisor): Promise<void> {
    const run = this.live();
    supervisor.announce('Repeating the last level for its outputs');
    const again = new SteeredSimulation(
      await startRun({ ...run.input, accuracy: 'none' }, run.flow.resources, {
        start: run.flow.problem.start,
      }),
      {
        onOutput: this.options.onOutput,
        onProgress: () => supervisor.attend(),
      },
    );
    try {
      await again.finish();
      run.owesOutputs = false;
    } finally {
      again.dispose();
    }
  }

  /** As `finish`, but it stops before a last step that is cut short. From there it can go to any later end. */
  async approachEnd(): Promise<void> {
    const { end = Infinity } = this.settings.time;
    this.isBoundForEnd = true;
    await this.advance(end, (run) => run.isFinished || (this.outputTime > end && run.landsOn(end)));
  }

  /** Makes the advance that is under way end early. */
  pause(): void {
    this.isPaused = true;
  }

  /** Whether `accuracy` has changed its mesh, grid or step. */
  get isRefined(): boolean {
    return this.live().input !== this.live().given;
  }

  get isStepping(): boolean {
    return this.activity === 'stepping';
  }

  private async whileAdvancing(work: () => Promise<void>): Promise<void> {
    if (this.activity !== 'idle')
      throw new Error('the advance before this one has not finished; await it first');
    this.activity = 'advancing';
    this.isPaused = false;
    try {
      await work();
    } finally {
      this.activity = 'idle';
    }
  }

  private advance(target: number, hasArrived: (run: Run) => boolean): Promise<void> {
    const isDone = (run: Run): boolean => this.isPaused || hasArrived(run);
    return this.whileAdvancing(async () => {
      await this.sendOutput();
      while (!isDone(this.live())) {
        this.options.signal?.throwIfAborted();
        await this.stepAWhile(Math.min(target, this.outputTime), isDone);
        this.sendWarnings();
        await this.sendOutput();
        await this.sendProgress(target);
        if (!isDone(this.live())) await pause();
      }
    });
  }

  private async stepAWhile(target: number, isDone: (run: Run) => boolean): Promise<void> {
    const run = this.live();
    const start = performance.now();
    let elapsed: number;
    this.activity = 'stepping';
    this.assessment = undefined;
    this.isAssessed = false;
    try {
      do {
        await run.step(target);
        this.time = run.flow.clock.time;
        elapsed = performance.now() - start;
      } while (
        this.time < target &&
        !isDone(run) &&
        this.run &&
        !run.flow.ranks.any(elapsed > PAUSE_EVERY_MILLISECONDS)
      );
    } catch (error) {
      this.failure = { error };
      throw error;
    } finally {
      // A step may have built a new flow after the old one was disposed of.
      if (!this.run) run.flow.dispose();
    }
    this.activity = 'advancing';
    run.seconds += elapsed / 1000;
    this.isFinished = run.isFinished;
    if (this.run) this.verdicts = run.judge();
  }

  private async sendOutput(): Promise<void> {
    if (this.time < this.outputTime) return;
    this.outputTime = nextOutputTime(this.settings.output, this.time);
    const result = this.options.onOutput && this.gatherResult();
    if (result) await this.options.onOutput?.(result);
  }

  private get warnings(): string[] {
    // What is wrong with a level that will be refined is not worth saying.
    const isProvisional =
      this.isBoundForEnd && typeof this.settings.accuracy === 'number' && this.awaitsAssessment;
    const verdicts = isProvisional ? [] : [...this.verdicts, ...(this.assessment?.warnings ?? [])];
    return [...this.live().flow.problem.warnings, ...verdicts];
  }

  private sendWarnings(): void {
    for (const warning of this.warnings) {
      if (this.warningsSent.has(warning)) continue;
      this.warningsSent.add(warning);
      this.options.onWarning?.(warning);
    }
  }

  private async sendProgress(endTime: number, task?: string): Promise<void> {
    const { flow, convergence, seconds } = this.live();
    const { time, steps } = flow.clock;
    const progress = {
      time,
      endTime,
      steps,
      seconds,
      kineticShare: flow.kineticShare,
      velocities: flow.problem.grid ? countVelocities(flow.problem.grid) : 0,
      ...(task && { task }),
    };
    await this.options.onProgress?.(
      convergence ? { ...progress, residual: convergence.residual } : progress,
    );
  }

  private atRest(): Run {
    const run = this.live();
    if (this.isStepping)
      throw new Error('a step is under way; await the advance, or call this from onProgress');
    return run;
  }

  distributionAt(x: number, y?: number): Distribution {
    const run = this.atRest();
    const found = run.distributionsAt([y === undefined ? [x] : [x, y]], observe(run.flow)).at(0);
    return (
      found ??
      refuse(
        'model',
        `expected hybrid or kinetic, which have a distribution, got ${this.settings.model}`,
      )
    );
  }

  snapshot(): Result {
    const result = this.gatherResult();
    if (!result) throw new Error('only the first rank has a snapshot');
    return result;
  }

  /** All ranks take part, and only the first gets it. */
  gatherResult(): Result | undefined {
    const run = this.atRest();
    const { flow, convergence, history } = run;
    const { time, steps, kineticSteps } = flow.clock;
    const { evaluations, sweeps } = run.engine;
    const observation = observe(flow);
    const records = {
      residuals: convergence?.history ?? [],
      rows: run.recorder.rows,
      history: [...history.filter(({ step }) => step < steps), momentOf(flow)],
      distributions: run.distributionsAt(this.settings.output?.distributionAt ?? [], observation),
    };
    if (!observation) return undefined;
    return createResult(flow.problem, observation, records, {
      time,
      steps,
      ...(sweeps !== undefined && { sweeps }),
      ...(convergence && {
        iterations: steps,
        ...(evaluations !== undefined && { collisionEvaluations: evaluations }),
        residual: convergence.residual,
        converged: convergence.hasConverged,
      }),
      seconds: run.seconds,
      kineticShare: steps > 0 ? kineticSteps / steps : flow.kineticShare,
      errors: this.assessment?.errors,
      warnings: this.warnings,
    });
  }

  /** Its size, and a way to write it piece by piece. */
  planCheckpoint(): ReturnType<typeof planCheckpoint> {
    return planCheckpoint(
      this.failure?.error instanceof Halt && this.run ? this.run : this.atRest(),
    );
  }

  save(): Uint8Array {
    const plan = this.planCheckpoint();
    const bytes = new Uint8Array(plan.size);
    plan.writeTo((offset, part) => {
      bytes.set(part, offset);
    });
    return bytes;
  }

  dispose(): void {
    this.run?.flow.dispose();
    this.run = undefined;
  }
}
