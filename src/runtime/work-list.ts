import type { Block, MemoryPlan } from './memory.js';
import { partition, partitionEvenly, sharesFor, type Grain } from './partition.js';

/** The items of a task, in memory where the kernels read them, and their split among threads. */
export class WorkList {
  length = 0;
  private readonly block: Block<Int32Array>;
  private readonly shares: readonly number[];
  private readonly split: Int32Array;
  private costs = new Float64Array(0);

  constructor(
    plan: MemoryPlan,
    capacity: number | readonly number[],
    threads: number,
    grain: Grain = 'whole',
  ) {
    this.block = plan.integers(capacity);
    this.shares = sharesFor(threads, grain);
    this.split = new Int32Array(this.shares.length + 1);
  }

  /** A list that never changes. */
  static of(plan: MemoryPlan, items: readonly number[], threads: number): WorkList {
    return Object.assign(new WorkList(plan, items, threads, 'fine'), { length: items.length });
  }

  get address(): number {
    return this.block.address;
  }

  /** Only the first `length` count. */
  get items(): Int32Array {
    return this.block.values;
  }

  /** A view of those, until the list changes. */
  get listed(): Int32Array {
    return this.block.values.subarray(0, this.length);
  }

  /** Where each part begins, and the last ends. Items cost the same unless the list was `weigh`ed. */
  get bounds(): Int32Array {
    if (this.split[this.shares.length] !== this.length)
      partitionEvenly(this.split, this.shares, this.length);
    return this.split;
  }

  weigh(costOf: (item: number) => number): void {
    if (this.shares.length === 1) return;
    if (this.costs.length < this.length) this.costs = new Float64Array(this.items.length);
    for (let index = 0; index < this.length; index++) this.costs[index] = costOf(this.items[index]);
    partition(this.split, this.shares, this.costs.subarray(0, this.length));
  }

  clear(): void {
    this.length = 0;
  }

  set(items: Int32Array): void {
    this.block.values.set(items);
    this.length = items.length;
  }

  push(item: number): void {
    this.block.values[this.length++] = item;
  }
}
