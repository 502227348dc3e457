// Stretches of the kernels' memory that ranks send each other again and again, in one message each way.
import { DOUBLE_BYTES, type MemoryPlan } from './memory.js';
import type { Message, Ranks } from './ranks.js';

/** To or from one other rank. Both count in doubles. */
interface Leg {
  stretches: { start: number; length: number }[];
  length: number;
}

// An exchange ends before the next begins, so all can pack in one place.
let staging = new Float64Array(0);

export class Route {
  private readonly sent = new Map<number, Leg>();
  private readonly received = new Map<number, Leg>();
  private length = 0;

  constructor(
    private readonly plan: MemoryPlan,
    private readonly ranks: Ranks,
  ) {}

  /** Both ranks add their stretches in one order, each with its own address. Any other rank ignores it. */
  add(from: number, to: number, address: number, bytes: number): void {
    const { rank } = this.ranks;
    if (from === to || (from !== rank && to !== rank)) return;
    const [legs, other] = from === rank ? [this.sent, to] : [this.received, from];
    const leg = legs.get(other) ?? { stretches: [], length: 0 };
    const length = bytes / DOUBLE_BYTES;
    legs.set(other, leg);
    leg.stretches.push({ start: address / DOUBLE_BYTES, length });
    leg.length += length;
    this.length += length;
  }

  /** The addresses count from `base`. */
  exchange(base = 0): void {
    if (this.length === 0) return;
    if (staging.length < this.length) staging = new Float64Array(this.length);
    const memory = new Float64Array(this.plan.view.buffer, base);
    let at = 0;
    const [receives, sends] = [this.received, this.sent].map((legs) =>
      Array.from(legs, ([rank, { length }]): Message => ({
        rank,
        data: staging.subarray(at, (at += length)),
      })),
    );
    at = receives.reduce((sum, { data }) => sum + data.byteLength / DOUBLE_BYTES, 0);
    for (const { stretches } of this.sent.values())
      for (const { start, length } of stretches)
        staging.set(memory.subarray(start, start + length), (at += length) - length);
    this.ranks.exchange(sends, receives);
    at = 0;
    for (const { stretches } of this.received.values())
      for (const { start, length } of stretches)
        memory.set(staging.subarray(at, (at += length)), start);
  }

  /** Zeroes what it has brought. */
  clear(base: number): void {
    const memory = new Float64Array(this.plan.view.buffer, base);
    for (const { stretches } of this.received.values())
      for (const { start, length } of stretches) memory.fill(0, start, start + length);
  }
}
