import type { Block, MemoryPlan } from './memory.js';
import { partition, sharesFor } from './partition.js';

/** The items of a task, in memory where the kernels read them, and their split among threads. */
export class WorkList {
  length = 0;
  private readonly block: Block<Int32Array>;
  private readonly shares: readonly number[];
  private readonly split: Int32Array;

  constructor(
    plan: MemoryPlan,
    capacity: number | readonly number[],
    threads: number,
    isCostly = false,
  ) {
    this.block = plan.integers(capacity);
    this.shares = sharesFor(threads, isCostly);
    this.split = new Int32Array(this.shares.length + 1);
  }

  /** A list that never changes. */
  static of(plan: MemoryPlan, items: readonly number[], threads: number): WorkList {
    return Object.assign(new WorkList(plan, items, threads), { length: items.length });
  }

  get address(): number {
    return this.block.address;
  }

  /** Only the first `length` count. */
  get items(): Int32Array {
    return this.block.values;
  }

  /** Where each part begins, and the last ends. Items cost the same unless the list was `weigh`ed. */
  get bounds(): Int32Array {
    if (this.split[this.shares.length] !== this.length)
      partition(this.split, this.shares, this.length);
    return this.split;
  }

  weigh(costOf: (item: number) => number): void {
    if (this.shares.length === 1) return;
    partition(this.split, this.shares, this.length, (index) => costOf(this.items[index]));
  }

  clear(): void {
    this.length = 0;
  }

  push(item: number): void {
    this.block.values[this.length++] = item;
  }
}
