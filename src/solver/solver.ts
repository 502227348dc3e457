// A problem with its state in memory, and the means to run kernels on it.
import { platform } from '#platform';
import { CONSERVED } from '../case/initial.js';
import type { Problem } from '../case/problem.js';
import { RunError, messageOf } from '../errors.js';
import { BoundaryValue, Failure, Task } from '../generated/layouts.js';
import { compileKernels } from '../runtime/kernels.js';
import { Team, WorkerDeath } from '../runtime/team.js';
import type { WorkList } from '../runtime/work-list.js';
import { Clock } from './clock.js';
import { distributionBytes } from './constants.js';
import { explainFailure } from './failures.js';
import { layOut, type Storage } from './storage.js';
import { countThreads } from './threads.js';

function runErrorFor(error: unknown, { steps, time }: Clock): unknown {
  if (!(error instanceof WorkerDeath && error.cause)) return error;
  return new RunError(`${error.message}: ${messageOf(error.cause)}`, {
    step: steps + 1,
    time,
    cause: error.cause,
  });
}

export class Solver {
  private constructor(
    readonly problem: Problem,
    readonly storage: Storage,
    private readonly team: Team,
    readonly clock: Clock,
    readonly wantedThreads: number | undefined,
  ) {}

  /** Every cell starts as a fluid in the problem's initial state. */
  static async create(
    problem: Problem,
    wantedThreads?: number,
    clock = new Clock(),
  ): Promise<Solver> {
    const threads = countThreads(problem, platform, wantedThreads);
    const storage = layOut(problem, threads);
    const setup = {
      module: await compileKernels(threads > 1),
      memory: storage.plan.allocate(threads > 1),
      domain: storage.domain.address,
    };
    const workspaces = storage.workspaces.map(({ state }) => state.address);
    const team = await Team.start(platform, setup, workspaces).catch((error: unknown) => {
      throw runErrorFor(error, clock);
    });
    const solver = new Solver(problem, storage, team, clock, wantedThreads);
    const size = problem.mesh.nodes * CONSERVED;
    for (const cell of problem.mesh.gasCells) {
      storage.conserved.values.set(
        problem.initial.subarray(cell * size, (cell + 1) * size),
        cell * storage.cellStride,
      );
      storage.lists.all.push(cell);
    }
    solver.writeBoundaries(clock.time);
    solver.writeForce(clock.time);
    return solver;
  }

  /** Most tasks finish without a promise, which is cheaper to await. */
  run(task: Task, list: WorkList): Promise<void> | undefined {
    if (list.length === 0) return;
    const outcome = this.team.run(task, list);
    if (outcome === true) return;
    return Promise.resolve(outcome).then(
      (succeeded) => {
        if (!succeeded) throw this.kernelError(task, list);
      },
      (error: unknown) => {
        throw runErrorFor(error, this.clock);
      },
    );
  }

  /** On the calling thread, for callers that cannot wait. */
  runHere(task: Task, list: WorkList): void {
    if (!this.team.runHere(task, list)) throw this.kernelError(task, list);
  }

  error(reason: string, cell?: number): RunError {
    const place = cell === undefined ? undefined : this.problem.mesh.place(cell);
    return new RunError(reason, { step: this.clock.steps + 1, time: this.clock.time, place });
  }

  /** The first failure in the list, so that the message does not depend on the threads. */
  private kernelError(task: Task, list: WorkList): RunError {
    const [{ state, failedGas }] = this.storage.workspaces
      .filter(({ state }) => state.failure !== Failure.None)
      .sort(
        (a, b) => list.items.indexOf(a.state.failedItem) - list.items.indexOf(b.state.failedItem),
      );
    return this.error(
      explainFailure(state.failure, failedGas, this.problem.gas),
      this.cellOf(task, state.failedItem),
    );
  }

  private cellOf(task: Task, item: number): number | undefined {
    if (task === Task.FillInflow || task === Task.RememberOutflow)
      return this.storage.steady?.cuts[item].cell;
    return task === Task.Sweep ? item >> 2 : item;
  }

  /** So that a caller who has changed the state can try again. */
  forgetFailure(): void {
    for (const { state } of this.storage.workspaces) state.failure = Failure.None;
  }

  get kineticShare(): number {
    const { steady, lists } = this.storage;
    return steady ? 1 : lists.kinetic.length / lists.all.length;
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

  /** Brings the boundaries and the force to a time. */
  updateDrive(time: number): void {
    if (this.problem.boundaries.dependOnTime) this.writeBoundaries(time);
    if (this.problem.force?.dependsOnTime) this.writeForce(time);
  }

  private writeForce(time: number): void {
    this.problem.force?.moveTo(time);
    this.storage.forces.values.set(this.problem.force?.values ?? []);
  }

  private writeBoundaries(time: number): void {
    const { values } = this.storage.boundaryValues;
    this.problem.boundaries.forEachState(time, (state, face, point, accommodation) => {
      const at = (face * this.problem.mesh.facePoints + point) * BoundaryValue.Count;
      values[at + BoundaryValue.Density] = state.density;
      values[at + BoundaryValue.Ux] = state.ux;
      values[at + BoundaryValue.Uy] = state.uy;
      values[at + BoundaryValue.Temperature] = state.temperature;
      values[at + BoundaryValue.Accommodation] = accommodation;
    });
  }

  dispose(): void {
    this.team.dispose();
  }
}
