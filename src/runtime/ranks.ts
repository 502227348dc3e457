// The processes that share a run, and which cells each of them owns. Usually there is one.
import { partition } from './partition.js';

export interface Message {
  rank: number;
  bytes: Uint8Array;
}

/** What the solver needs of MPI. Every rank must make the same calls in the same order. */
export interface Communicator {
  rank: number;
  size: number;
  /** Replaces each value by its largest, or its sum, over the ranks. */
  reduce(values: Float64Array, operation: 'largest' | 'sum'): void;
  /** In place: rank r gives the bytes from offsets[r] up to offsets[r + 1], and gets all the others. */
  gather(bytes: Uint8Array, offsets: readonly number[]): void;
  /** Starts the transfers, and gives a function that waits for them. */
  exchange(sends: readonly Message[], receives: readonly Message[]): () => void;
}

export class Ranks {
  readonly rank: number;
  readonly size: number;
  /** Rank r owns the cells from bounds[r] up to bounds[r + 1]. */
  bounds: Int32Array;
  /** Otherwise every rank holds every cell. */
  readonly dividesCells: boolean;

  constructor(
    readonly communicator: Communicator | undefined,
    canDivide: boolean,
  ) {
    this.rank = communicator?.rank ?? 0;
    this.size = communicator?.size ?? 1;
    this.bounds = new Int32Array(this.size + 1);
    this.dividesCells = canDivide && this.size > 1;
  }

  get isFirst(): boolean {
    return this.rank === 0;
  }

  owns(cell: number): boolean {
    return (
      !this.dividesCells || (cell >= this.bounds[this.rank] && cell < this.bounds[this.rank + 1])
    );
  }

  ownerOf(cell: number, bounds = this.bounds): number {
    return bounds.findIndex((bound) => bound > cell) - 1;
  }

  /** Bounds that give each rank the same cost. */
  balanced(cells: number, costOf: (cell: number) => number): Int32Array {
    const bounds = new Int32Array(this.size + 1);
    partition(bounds, new Array<number>(this.size).fill(1 / this.size), cells, costOf);
    return bounds;
  }

  reduce(value: number, operation: 'largest' | 'sum'): number {
    if (!this.communicator) return value;
    const reduced = Float64Array.of(value);
    this.communicator.reduce(reduced, operation);
    return reduced[0];
  }

  any(isSo: boolean): boolean {
    return this.reduce(Number(isSo), 'largest') > 0;
  }

  /** Each rank's value, in the order of the ranks. */
  collect<Value>(value: Value): Value[] {
    if (!this.communicator) return [value];
    const own = new TextEncoder().encode(JSON.stringify([value]));
    const lengths = new Float64Array(this.size).fill(own.length, this.rank, this.rank + 1);
    this.communicator.reduce(lengths, 'sum');
    const offsets = [0];
    for (const length of lengths) offsets.push(offsets[offsets.length - 1] + length);
    const all = new Uint8Array(offsets[this.size]);
    all.set(own, offsets[this.rank]);
    this.communicator.gather(all, offsets);
    return Array.from(
      lengths,
      (_, rank) =>
        (
          JSON.parse(new TextDecoder().decode(all.subarray(offsets[rank], offsets[rank + 1]))) as [
            Value,
          ]
        )[0],
    );
  }

  /** Completes an array of which each rank has filled in the items of its own cells. */
  share(values: Float64Array | Uint8Array, itemsBefore: (cell: number) => number): void {
    if (!this.dividesCells) return;
    const offsets = Array.from(this.bounds, (cell) => itemsBefore(cell) * values.BYTES_PER_ELEMENT);
    this.communicator?.gather(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      offsets,
    );
  }
}
