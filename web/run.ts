// One run of one case in a worker, and the pace at which the page looks at it.
import type { Case, Distribution, Result } from '../src/index.js';
import { createWorkerSimulation, type WorkerSimulation } from '../src/worker.js';
import { messageOf } from './page.js';
import { MOST_VELOCITIES } from './size.js';

export type State = 'starting' | 'running' | 'pausing' | 'paused' | 'finished' | 'failed';
export type Point = readonly [x: number, y?: number];

export interface View {
  result: Result;
  /** At the probe, or why there is none there. */
  probed?: Distribution | string;
  /** What is being done for the case's `accuracy`. */
  task?: string;
}

interface Listener {
  onState: (state: State) => void;
  onView: (view: View) => void;
  onFailure: (error: unknown) => void;
  probe: () => Point | undefined;
}

/** Looking takes at most a third of the time, which leaves the page free for its visitor. */
const REST_PER_LOOK = 2;

function drawable(distribution: Distribution): Distribution | string {
  return distribution.values.length > MOST_VELOCITIES
    ? 'This velocity grid is too fine to draw here.'
    : distribution;
}

export class Run {
  state: State = 'starting';
  view: View | undefined;
  private readonly stopper = new AbortController();
  private readonly simulation: Promise<WorkerSimulation>;
  private looking: Promise<void> = Promise.resolve();
  private nextLook = 0;
  private task: string | undefined;
  private isLookWaiting = false;

  constructor(
    input: Case,
    private firstSteps: number,
    private readonly listener: Listener,
  ) {
    this.simulation = createWorkerSimulation(input, {
      signal: this.stopper.signal,
      onProgress: ({ task }) => {
        this.task = task;
        if (this.state === 'running' && performance.now() >= this.nextLook) void this.look();
      },
    });
    listener.onState(this.state);
    void this.look().then(() => this.proceed(this.firstSteps));
  }

  /** With Infinity, until it finishes. A case with no end goes on until it is paused. */
  advance(steps: number): void {
    if (this.state === 'starting') this.firstSteps = steps;
    else if (this.state === 'paused') void this.proceed(steps);
  }

  private async proceed(steps: number): Promise<void> {
    try {
      const simulation = await this.simulation;
      if (steps > 0) {
        this.enter('running');
        await simulation.advanceBy(Math.min(steps, Number.MAX_SAFE_INTEGER));
        if (simulation.isFinished && this.state === 'running') await simulation.finish();
        this.task = undefined;
        await this.look();
      }
      // A pause may have come between the last step and the end of the estimate.
      this.enter(simulation.isFinished && this.state !== 'pausing' ? 'finished' : 'paused');
    } catch (error) {
      this.fail(error);
    }
  }

  async pause(): Promise<void> {
    this.enter('pausing');
    try {
      await (await this.simulation).pause();
    } catch (error) {
      this.fail(error);
    }
  }

  /** One look at a time, and at most one behind it, however often this is called. */
  look(): Promise<void> {
    if (this.isLookWaiting) return this.looking;
    this.isLookWaiting = true;
    this.nextLook = Infinity;
    this.looking = this.looking
      .then(() => this.fetchView())
      .catch((error: unknown) => {
        this.fail(error);
      });
    return this.looking;
  }

  dispose(): void {
    this.stopper.abort();
  }

  private async fetchView(): Promise<void> {
    this.isLookWaiting = false;
    const simulation = await this.simulation;
    const point = this.listener.probe();
    const [result, probed] = await Promise.all([
      simulation.snapshot(),
      point && simulation.distributionAt(...point).then(drawable, messageOf),
    ]);
    if (this.isOver()) return;
    const start = performance.now();
    this.view = { result, probed, task: this.task };
    this.listener.onView(this.view);
    const end = performance.now();
    this.nextLook = end + REST_PER_LOOK * (end - start);
  }

  private isOver(): boolean {
    return this.stopper.signal.aborted;
  }

  private enter(state: State): void {
    if (this.isOver()) return;
    this.state = state;
    this.listener.onState(state);
  }

  private fail(error: unknown): void {
    if (this.isOver()) return;
    this.enter('failed');
    this.dispose();
    this.listener.onFailure(error);
  }
}
