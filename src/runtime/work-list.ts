import type { Block, MemoryPlan } from './memory.js';

/** The items of a task, in memory where the kernels read them. */
export class WorkList {
  length = 0;
  private readonly block: Block<Int32Array>;

  constructor(plan: MemoryPlan, capacity: number) {
    this.block = plan.integers(capacity);
  }

  get address(): number {
    return this.block.address;
  }

  /** Only the first `length` count. */
  get items(): Int32Array {
    return this.block.values;
  }

  clear(): void {
    this.length = 0;
  }

  push(item: number): void {
    this.block.values[this.length++] = item;
  }
}
