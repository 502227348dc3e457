// A problem with its state in memory, and the means to run kernels on it.
import { platform } from '#platform';
import { CONSERVED } from '../gas/variables.js';
import { Failure, Task } from '../generated/layouts.js';
import { RunError, messageOf } from '../messages/errors.js';
import type { Problem } from '../problem/problem.js';
import { compileKernels } from '../runtime/kernels.js';
import type { Recycler } from '../runtime/memory.js';
import type { Communicator, Ranks } from '../runtime/ranks.js';
import { Team, WorkerDeath } from '../runtime/team.js';
import type { WorkList } from '../runtime/work-list.js';
import { distributionBytes } from '../velocity/layout.js';
import type { Clock } from './clock.js';
import { findFailure } from './failures.js';
import { writeForcing } from './forcing.js';
import { writeGeometry } from './geometry.js';
import type { Part } from './part.js';
import { layOut, type Storage } from './storage.js';
import { countThreads } from './threads.js';
import { updateOrder } from './update-order.js';

export interface Resources {
  threads?: number;
  /** The cores that this process may use, if others share the machine. */
  cores?: number;
  communicator?: Communicator;
  /** The bytes that a case may need in one process, if that is less than WebAssembly has. */
  memory?: number;
  /** For a flow that needs its memory only until the next one is made. */
  recycler?: Recycler;
}

function runErrorFor(error: unknown, { steps, time }: Clock): unknown {
  if (!(error instanceof WorkerDeath && error.cause)) return error;
  return new RunError(`${error.message}: ${messageOf(error.cause)}`, {
    step: steps + 1,
    time,
    cause: error.cause,
  });
}

/** The cells of one process in the kernels' memory, and the threads that work on them. */
export interface Allocation {
  problem: Problem;
  clock: Clock;
  ranks: Ranks;
  part: Part;
  storage: Storage;
  team: Team;
}

export async function allocate(
  given: Omit<Allocation, 'storage' | 'team'>,
  { threads: wanted, cores = platform.cores, recycler }: Resources,
): Promise<Allocation> {
  const { problem, clock, ranks, part } = given;
  const threads = countThreads(problem, { ...platform, cores }, wanted);
  const storage = layOut(problem, threads, ranks, part);
  const setup = {
    module: await compileKernels(threads > 1),
    memory: storage.plan.allocate(
      threads > 1,
      recycler,
      storage.plan.bytes - storage.pool.untouchedBytes,
    ),
    domain: storage.domain.address,
  };
  const workspaces = storage.workspaces.map(({ state }) => state.address);
  const team = await Team.start(platform, setup, workspaces).catch((error: unknown) => {
    throw runErrorFor(error, clock);
  });
  return { ...given, storage, team };
}

export class FlowState {
  readonly problem: Problem;
  readonly clock: Clock;
  readonly ranks: Ranks;
  readonly storage: Storage;
  part: Part;
  /** Over all ranks, as of the last count. */
  kineticShare = 1;
  private readonly team: Team;
  /** Since the ranks last agreed. */
  private tasksRun = 0;
  /** Among ranks, a failure waits for `agree`, because the others are still expecting messages. */
  private failure: { task: number; reason: string; cell?: number } | undefined;

  constructor({ problem, clock, ranks, part, storage, team }: Allocation) {
    this.problem = problem;
    this.clock = clock;
    this.ranks = ranks;
    this.part = part;
    this.storage = storage;
    this.team = team;
    if (problem.resolution) team.runHere(Task.ConvolveMaxwellian, storage.lists.once);
  }

  /** Writes the tables and lists of a part. It moves no state. */
  protected setPart(part: Part): void {
    const { problem, storage } = this;
    this.part = part;
    storage.lists.all.set(part.own);
    storage.lists.halo.set(part.halo);
    storage.lists.ordered.set(updateOrder(problem.mesh, part));
    writeGeometry(storage.geometry, problem.mesh, part);
    writeForcing(this, this.clock.time, true);
  }

  /** From an array of the whole mesh without the other registers: [cell][node]. */
  setConserved(conserved: Float64Array): void {
    const { own, places } = this.part;
    const size = this.problem.mesh.nodes * CONSERVED;
    for (const cell of own) {
      const start = places[cell] * size;
      this.storage.conserved.values.set(
        conserved.subarray(start, start + size),
        cell * this.storage.cellStride,
      );
    }
  }

  /** Most tasks finish without a promise, which is cheaper to await. */
  run(task: Task, list: WorkList): Promise<void> | undefined {
    this.tasksRun++;
    if (list.length === 0 || this.failure) return;
    const outcome = this.team.run(task, list);
    if (outcome === true) return;
    return Promise.resolve(outcome).then(
      (succeeded) => {
        if (!succeeded) this.fail(task, list);
      },
      (error: unknown) => {
        throw runErrorFor(error, this.clock);
      },
    );
  }

  /** On the calling thread, for callers that cannot wait. */
  runHere(task: Task, list: WorkList): void {
    if (list.length > 0 && !this.failure && !this.team.runHere(task, list)) this.fail(task, list);
  }

  private fail(task: Task, list: WorkList): void {
    const { reason, cell } = findFailure(this.storage, this.problem.gas, task, list);
    this.failure = {
      task: this.tasksRun,
      reason,
      cell: cell === undefined ? cell : this.part.places[cell],
    };
    if (this.ranks.size === 1) this.agree();
  }

  /** Throws the earliest failure of any rank, on every rank. The caller may mend the state and go on. */
  agree(): void {
    this.tasksRun = 0;
    if (!this.ranks.any(this.failure !== undefined)) return;
    const [{ reason, cell }] = this.ranks
      .collect(this.failure)
      .flatMap((failure) => failure ?? [])
      .sort((a, b) => a.task - b.task);
    this.failure = undefined;
    for (const { state } of this.storage.workspaces) state.failure = Failure.None;
    throw this.error(reason, cell);
  }

  /** At a cell of the whole mesh. */
  error(reason: string, cell?: number, Kind = RunError): RunError {
    const place = cell === undefined ? undefined : this.problem.mesh.place(cell);
    return new Kind(reason, { step: this.clock.steps + 1, time: this.clock.time, place });
  }

  isKinetic(cell: number): boolean {
    return this.storage.distributions.values[cell] !== 0;
  }

  /** A view of the kernels' memory. */
  distributionAt(cell: number, node: number): Float64Array {
    const bytes = distributionBytes(this.problem.grid);
    return this.storage.plan.doublesAt(
      this.storage.distributions.values[cell] + node * bytes,
      bytes,
    );
  }

  /** The same for all its nodes. */
  distributionsOf(cell: number): Float64Array {
    const bytes = this.problem.mesh.nodes * distributionBytes(this.problem.grid);
    return this.storage.plan.doublesAt(this.storage.distributions.values[cell], bytes);
  }

  dispose(): void {
    this.team.dispose();
  }
}
