// What a run needs of a way to advance a flow: marching in time, or sweeping to a steady state.
import type { EngineState } from '../checkpoint/schema.js';
import type { Subdomain } from '../ranks/subdomain.js';
import type { Convergence } from './convergence.js';

export interface Engine {
  /** The engine owns it, and replaces it when the velocity grid changes. */
  readonly flow: Subdomain;
  /** Of a steady case. */
  readonly convergence: Convergence | undefined;
  /** The next step in time, unless it has to land on an output. Sweeps have none. */
  readonly timeStep: number | undefined;

  /** In all the stages of implicit steps. */
  readonly sweeps?: number;
  /** Of the Boltzmann operator at each node, if it counts them. */
  readonly evaluations?: number;
  /** Whether the part of that operator which lags is still changing. */
  readonly isRenewing?: boolean;
  /** What it has done that makes a finished flow doubtful. */
  readonly doubts?: readonly string[];

  /** From the initial state, or from the present one of the same case on another mesh or grid. */
  start(earlier?: Subdomain): Promise<void>;
  /** One step in time, which does not pass `target`, or one sweep. */
  step(target: number): Promise<void>;
  /** Calls `read` while those cells, if they are kinetic, hold their distributions. */
  withDistributions<Value>(cells: readonly number[], read: () => Value): Value;
  /** What a checkpoint needs beside the state in storage. */
  save(): EngineState;
  /** Goes on from the state in storage. */
  resume(saved: EngineState): Promise<void>;
}
