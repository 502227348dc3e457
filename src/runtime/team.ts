// Who runs the kernels.
import type { Task } from '../generated/layouts.js';
import type { Kernels } from './kernels.js';
import type { WorkList } from './work-list.js';

export interface Team {
  /** Performs a task on every item of a list. False if an item failed. */
  run(task: Task, list: WorkList): boolean | Promise<boolean>;
  /** The same, on the calling thread alone. */
  runHere(task: Task, list: WorkList): boolean;
  dispose(): void;
}

/** The calling thread alone. */
export function soloTeam(kernels: Kernels, domain: number, workspace: number): Team {
  const run = (task: Task, list: WorkList): boolean =>
    kernels.run(task, domain, workspace, list.address, list.length) !== 0;
  return { run, runHere: run, dispose: () => undefined };
}
