// The leading thread posts a task here in parts, for any thread to claim.
// No thread waits for a part that has not been claimed, so a slow or sleeping one holds nobody up.
import type { Task } from '../generated/layouts.js';

// Words that different threads hammer lie on different cache lines.
const POSTED = 0;
const UNCLAIMED = 16;
const UNFINISHED = 32;
const FAILED = 33;
const TASK = 48;
const ITEMS = 49;
const PARTS = 50;
const SPINS = 51;
const BOUNDS = 52;

// Waking a thread is slow, so one with a core of its own first spins for about half a millisecond.
// One that shares a core would only starve the thread that it waits for.
const SPINS_ALONE = 100_000;
const SPINS_IN_A_CROWD = 500;

/** Performs a task on `count` items at an address. False if one failed. */
export type Perform = (task: Task, items: number, count: number) => boolean;

export class TaskQueue {
  private readonly words: Int32Array;

  private readonly spins: number;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.spins = this.words[SPINS];
  }

  static create(mostParts: number, isCrowded: boolean): TaskQueue {
    const buffer = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * (BOUNDS + mostParts + 1));
    new Int32Array(buffer)[SPINS] = isCrowded ? SPINS_IN_A_CROWD : SPINS_ALONE;
    return new TaskQueue(buffer);
  }

  /** Part p is the items from bounds[p] up to bounds[p + 1]. */
  post(task: Task, items: number, bounds: Int32Array): void {
    const { words } = this;
    words[FAILED] = 0;
    words[TASK] = task;
    words[ITEMS] = items;
    words[PARTS] = bounds.length - 1;
    words.set(bounds, BOUNDS);
    Atomics.store(words, UNFINISHED, bounds.length - 1);
    Atomics.store(words, UNCLAIMED, bounds.length - 1);
    Atomics.add(words, POSTED, 1);
    Atomics.notify(words, POSTED);
  }

  /** Claims and performs parts until none is left. */
  help(perform: Perform): void {
    const { words } = this;
    // The task is read only after a claim, because until then the leader may post the next one.
    for (let left; (left = Atomics.sub(words, UNCLAIMED, 1)) > 0;) {
      const at = BOUNDS + words[PARTS] - left;
      const items = words[ITEMS] + Int32Array.BYTES_PER_ELEMENT * words[at];
      if (!perform(words[TASK] as Task, items, words[at + 1] - words[at]))
        Atomics.store(words, FAILED, 1);
      if (Atomics.sub(words, UNFINISHED, 1) === 1) Atomics.notify(words, UNFINISHED);
    }
  }

  /** A worker's whole life. */
  helpForever(perform: Perform): never {
    for (;;) {
      const seen = Atomics.load(this.words, POSTED);
      this.help(perform);
      for (let spin = 0; spin < this.spins && Atomics.load(this.words, POSTED) === seen; spin++);
      Atomics.wait(this.words, POSTED, seen);
    }
  }

  /** Whether every part is done, after waiting a limited time for that. */
  finishes(milliseconds: number): boolean {
    for (let spin = 0; spin < this.spins; spin++)
      if (Atomics.load(this.words, UNFINISHED) === 0) return true;
    const unfinished = Atomics.load(this.words, UNFINISHED);
    if (unfinished > 0 && milliseconds > 0)
      Atomics.wait(this.words, UNFINISHED, unfinished, milliseconds);
    return Atomics.load(this.words, UNFINISHED) === 0;
  }

  get hasFailed(): boolean {
    return Atomics.load(this.words, FAILED) !== 0;
  }
}
