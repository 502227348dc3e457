// The threads that run the kernels: the calling one, and any workers.
import type { Task } from '../generated/layouts.js';
import { partCount } from './partition.js';
import { pause } from './pause.js';
import type { Platform, WorkerHandle } from './platform.js';
import { TaskQueue, type Perform } from './task-queue.js';
import { joinTeam, type MemberSetup } from './team-member.js';
import type { WorkList } from './work-list.js';

// A worker's death arrives as an event, so the leader must not block for long.
const LONGEST_BLOCK_MILLISECONDS = 50;

export class WorkerDeath extends Error {}

export class Team {
  private readonly workers: WorkerHandle[] = [];
  private death: WorkerDeath | undefined;

  private constructor(
    private readonly perform: Perform,
    private readonly queue: TaskQueue | undefined,
    private readonly longestBlock: number,
  ) {}

  /** One thread for each workspace. */
  static async start(
    platform: Platform,
    setup: Omit<MemberSetup, 'queue' | 'workspace'>,
    [own, ...others]: readonly number[],
  ): Promise<Team> {
    const threads = others.length + 1;
    const queue =
      threads > 1 ? TaskQueue.create(partCount(threads), threads > platform.cores) : undefined;
    const team = new Team(
      await joinTeam({ ...setup, workspace: own }),
      queue,
      platform.mayBlock ? LONGEST_BLOCK_MILLISECONDS : 0,
    );
    if (!queue) return team;
    try {
      await new Promise((resolve, reject) => {
        const onDeath = (cause: unknown): void => {
          reject((team.death ??= new WorkerDeath('a worker thread died', { cause })));
        };
        for (const workspace of others) {
          team.workers.push(platform.spawn({ ...setup, queue: queue.buffer, workspace }, onDeath));
        }
        Promise.all(team.workers.map(({ ready }) => ready)).then(resolve, onDeath);
      });
    } catch (error) {
      team.dispose();
      throw error;
    }
    return team;
  }

  /** Performs a task on every item of a list. False if an item failed. */
  run(task: Task, list: WorkList): boolean | Promise<boolean> {
    const { queue } = this;
    if (!queue) return this.runHere(task, list);
    if (this.death) return Promise.reject(this.death);
    queue.post(task, list.address, list.bounds);
    queue.help(this.perform);
    return queue.finishes(this.longestBlock) ? !queue.hasFailed : this.outwait(queue);
  }

  /** The same, on the calling thread alone. */
  runHere(task: Task, list: WorkList): boolean {
    return this.perform(task, list.address, list.length);
  }

  private async outwait(queue: TaskQueue): Promise<boolean> {
    while (!queue.finishes(this.longestBlock)) {
      await pause();
      if (this.death) throw this.death;
    }
    return !queue.hasFailed;
  }

  dispose(): void {
    this.death ??= new WorkerDeath('the simulation has been disposed of');
    for (const worker of this.workers.splice(0)) worker.terminate();
  }
}
