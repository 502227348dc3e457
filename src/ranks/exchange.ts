// Sends chosen items of an array between ranks.
import type { Message, Ranks } from '../runtime/ranks.js';

/** Each item has `stride` entries. */
interface Table {
  values: Float32Array | Float64Array | Uint32Array;
  stride: number;
}

const MOST_KEPT = 2 ** 20;

/** The items that go to one other rank, and those that come from it. Both list them in one order. */
export interface Transfer {
  rank: number;
  sent: ArrayLike<number>;
  received: ArrayLike<number>;
}

/** Packs many small items, so that they go in one message each way. */
export class Exchanger {
  private staging = new Float64Array(0);

  constructor(private readonly ranks: Ranks) {}

  /** Within one array. */
  exchange(
    transfers: readonly Transfer[],
    values: Table['values'],
    stride: number,
    length = stride,
  ): void {
    if (transfers.length > 0)
      this.transfer(transfers, { values, stride }, { values, stride }, length);
  }

  /** The first `length` entries of each item travel. */
  transfer(transfers: readonly Transfer[], source: Table, target: Table, length: number): void {
    let room = 0;
    for (const { sent, received } of transfers) room += (sent.length + received.length) * length;
    const staging = room <= this.staging.length ? this.staging : new Float64Array(room);
    // Buffers are reused, since allocating is slow, but not the large ones that gather the whole mesh.
    if (room <= MOST_KEPT) this.staging = staging;

    const [sends, receives]: Message[][] = [[], []];
    let at = 0;
    for (const { rank, received } of transfers)
      receives.push({ rank, data: staging.subarray(at, (at += received.length * length)) });
    for (const { rank, sent } of transfers) {
      const start = at;
      for (let index = 0; index < sent.length; index++)
        for (let entry = 0; entry < length; entry++)
          staging[at++] = source.values[sent[index] * source.stride + entry];
      sends.push({ rank, data: staging.subarray(start, at) });
    }
    this.ranks.exchange(sends, receives);
    at = 0;
    for (const { received } of transfers) {
      for (let index = 0; index < received.length; index++)
        for (let entry = 0; entry < length; entry++)
          target.values[received[index] * target.stride + entry] = staging[at++];
    }
  }
}
