// Puts into words why a kernel stopped.
import type { Gas } from '../gas/transport.js';
import type { Primitive } from '../gas/variables.js';
import { Failure, Task } from '../generated/layouts.js';
import { RunError } from '../messages/errors.js';
import { brief } from '../messages/phrases.js';
import type { WorkList } from '../runtime/work-list.js';
import type { Storage } from './storage.js';

/** The run cannot go on, but its state is whole and can be saved. */
export class Halt extends RunError {}

export class OutOfMemory extends Halt {}

export const NO_ORDER =
  'the sweep found no way through the cells; try steady.method: marching, or another mesh';

function explain(failure: number, state: Primitive, { constant }: Gas, isSwept: boolean): string {
  if (failure === Failure.NoOrder) return NO_ORDER;
  const { density, ux, uy } = state;
  const temperature = state.temperature / constant;
  if (failure === Failure.NoMaxwellian) {
    const gas = `temperature ${brief(temperature)} and velocity (${brief(ux)}, ${brief(uy)})`;
    return `the velocity grid cannot hold gas of ${gas}; give it more points or a larger cutoff`;
  }
  const [name, value] =
    density > 0 && density < Infinity ? ['temperature', temperature] : ['density', density];
  const became = Number.isFinite(value) ? `became ${brief(value)}` : 'is no longer finite';
  return `the ${name} ${became}; try ${isSwept ? 'marching in time' : 'a shorter step'}, a finer mesh or a lower degree`;
}

function cellOf(storage: Storage, task: Task, item: number): number | undefined {
  if (task === Task.Sweep) return undefined;
  const cutTasks: Task[] = [Task.OpenCuts, Task.RememberOutflow, Task.CloseCuts];
  return cutTasks.includes(task) ? storage.steady?.cuts[item].cell : item;
}

/** The first failure in the list, so that the message does not depend on the threads. */
export function findFailure(
  storage: Storage,
  gas: Gas,
  task: Task,
  list: WorkList,
): { reason: string; cell?: number } {
  const [{ state, failedGas }] = storage.workspaces
    .filter(({ state }) => state.failure !== Failure.None)
    .sort(
      (a, b) => list.items.indexOf(a.state.failedItem) - list.items.indexOf(b.state.failedItem),
    );
  return {
    reason: explain(
      state.failure,
      failedGas,
      gas,
      storage.steady !== undefined && !storage.steady.implicit,
    ),
    cell: cellOf(storage, task, state.failedItem),
  };
}
