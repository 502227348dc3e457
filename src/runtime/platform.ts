// What the solver needs from Node or from a browser. The build points `#platform` at one of them.
import type { MemberSetup } from './team-member.js';

export interface WorkerHandle {
  /** Resolves once the worker can take work. */
  ready: Promise<void>;
  terminate(): void;
}

export interface Platform {
  /** How many threads can run at once. */
  cores: number;
  /** Why there can be no threads here, if there cannot. */
  whyNoThreads?: string;
  /** A page's main thread may not. */
  mayBlock: boolean;
  /** Starts a worker that calls `serve`. It must not keep the program alive once it is ready. */
  spawn(setup: MemberSetup, onDeath: (cause: unknown) => void): WorkerHandle;
}
