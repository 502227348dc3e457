// A run that its caller steers.
import { checkCase } from './case/parse.js';
import { createProblem } from './case/problem.js';
import { nextOutputTime } from './case/schedule.js';
import type { Case } from './case/types.js';
import { describeValue, refuse } from './errors.js';
import { checkOptions, type Options } from './options.js';
import { createResult } from './output/result.js';
import type { FinalResult, Result } from './output/types.js';
import { loadElementary } from './runtime/kernels.js';
import { pause } from './runtime/pause.js';
import { Marcher } from './solver/marcher.js';
import { observe } from './solver/observe.js';
import { Solver } from './solver/solver.js';

const PAUSE_EVERY_MILLISECONDS = 100;

export interface Simulation {
  readonly time: number;
  /** Lands on that time exactly, whatever the case's `time.end`. */
  advanceTo(time: number): Promise<void>;
  /** A copy of the present state. */
  snapshot(): Result;
  /** Frees the memory. Calling it again does nothing. */
  dispose(): void;
}

class MarchingSimulation implements Simulation {
  time = 0;
  private outputTime: number;
  private seconds = 0;
  private warningsSent = 0;
  private isAdvancing = false;
  private isStepping = false;
  /** A step that failed leaves no state worth having. */
  private failure: { error: unknown } | undefined;

  constructor(
    private marcher: Marcher | undefined,
    private readonly options: Options,
  ) {
    this.outputTime = nextOutputTime(this.live().solver.problem.settings.output, -1);
    this.sendWarnings();
  }

  private live(): Marcher {
    if (this.failure) throw this.failure.error;
    if (!this.marcher) throw new Error('the simulation has been disposed of');
    return this.marcher;
  }

  async advanceTo(target: number): Promise<void> {
    this.live();
    if (this.isAdvancing)
      throw new Error('advanceTo: the call before this one has not finished; await it first');
    if (!(Number.isFinite(target) && target >= this.time)) {
      throw new RangeError(
        `advanceTo: expected a time from ${this.time} on, got ${describeValue(target)}`,
      );
    }
    this.isAdvancing = true;
    try {
      await this.sendOutput();
      while (this.time < target) {
        this.options.signal?.throwIfAborted();
        await this.marchAWhile(Math.min(target, this.outputTime));
        this.sendWarnings();
        await this.sendOutput();
        this.sendProgress(target);
        if (this.time < target) await pause();
      }
    } finally {
      this.isAdvancing = false;
    }
  }

  private async marchAWhile(target: number): Promise<void> {
    const marcher = this.live();
    const start = performance.now();
    let elapsed = 0;
    this.isStepping = true;
    try {
      while (this.time < target && elapsed < PAUSE_EVERY_MILLISECONDS && this.marcher) {
        await marcher.step(target);
        this.time = marcher.solver.clock.time;
        elapsed = performance.now() - start;
      }
    } catch (error) {
      this.failure = { error };
      throw error;
    }
    this.isStepping = false;
    this.seconds += elapsed / 1000;
  }

  private async sendOutput(): Promise<void> {
    if (this.time < this.outputTime) return;
    this.outputTime = nextOutputTime(this.live().solver.problem.settings.output, this.time);
    await this.options.onOutput?.(this.snapshot());
  }

  private sendWarnings(): void {
    const { warnings } = this.live().solver.problem;
    while (this.warningsSent < warnings.length) {
      const warning = warnings[this.warningsSent++];
      this.options.onWarning?.(warning);
    }
  }

  private sendProgress(endTime: number): void {
    const { clock, storage } = this.live().solver;
    const kineticShare = storage.lists.kinetic.length / storage.lists.all.length;
    this.options.onProgress?.({
      time: clock.time,
      endTime,
      steps: clock.steps,
      seconds: this.seconds,
      kineticShare,
    });
  }

  snapshot(): Result {
    const { solver } = this.live();
    if (this.isStepping)
      throw new Error('snapshot: a step is under way; await advanceTo, or call it from onProgress');
    const { time, steps, kineticSteps } = solver.clock;
    const { kinetic, all } = solver.storage.lists;
    const kineticShare = steps > 0 ? kineticSteps / steps : kinetic.length / all.length;
    return createResult(solver.problem, observe(solver), {
      time,
      steps,
      seconds: this.seconds,
      kineticShare,
    });
  }

  dispose(): void {
    this.marcher?.dispose();
    this.marcher = undefined;
  }
}

/** Sets a case up at t = 0. Throws a `CaseError` for a bad case. */
export async function createSimulation(input: Case, options: Options = {}): Promise<Simulation> {
  checkOptions(options);
  options.signal?.throwIfAborted();
  const checked = checkCase(input);
  const marcher = new Marcher(
    await Solver.create(createProblem(checked, await loadElementary()), options.threads),
  );
  try {
    await marcher.start();
    return new MarchingSimulation(marcher, options);
  } catch (error) {
    marcher.dispose();
    throw error;
  }
}

export function endOf(input: Case): number {
  return input.time?.end ?? refuse('time.end', 'expected the time at which to stop, got nothing');
}

/** Runs a case to its end. Throws a `CaseError` for a bad case, and a `RunError` if the run fails. */
export async function simulate(input: Case, options: Options = {}): Promise<FinalResult> {
  const end = endOf(checkCase(input));
  checkOptions(options);
  const outputs: Result[] = [];
  const onOutput = options.onOutput ?? ((result: Result) => void outputs.push(result));
  const simulation = await createSimulation(input, { ...options, onOutput });
  try {
    await simulation.advanceTo(end);
    return { ...simulation.snapshot(), outputs };
  } finally {
    simulation.dispose();
  }
}
