// The processes that share a run. Usually there is one.

export interface Message {
  rank: number;
  data: ArrayBufferView;
}

/** Returns when some transfers have ended. */
export type Wait = () => void;

/** What the solver needs of MPI. Every rank must make the same calls in the same order. */
export interface Communicator {
  rank: number;
  size: number;
  /** Replaces each value by its largest, or its sum, over the ranks. */
  reduce(values: Float64Array, operation: 'largest' | 'sum'): void;
  /** In place: rank r gives the bytes from offsets[r] up to offsets[r + 1], and gets all the others. */
  gather(bytes: Uint8Array, offsets: readonly number[]): void;
  /** Messages between two ranks pair off in order. Empty ones are left out at both ends. */
  send(messages: readonly Message[]): Wait;
  receive(messages: readonly Message[]): Wait;
}

export class Ranks {
  readonly rank: number;
  readonly size: number;

  constructor(readonly communicator: Communicator | undefined) {
    this.rank = communicator?.rank ?? 0;
    this.size = communicator?.size ?? 1;
  }

  get isFirst(): boolean {
    return this.rank === 0;
  }

  reduce(value: number, operation: 'largest' | 'sum'): number {
    if (!this.communicator) return value;
    const reduced = Float64Array.of(value);
    this.communicator.reduce(reduced, operation);
    return reduced[0];
  }

  /** In place. */
  reduceEach(values: Float64Array, operation: 'largest' | 'sum'): void {
    if (this.size > 1) this.communicator?.reduce(values, operation);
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

  exchange(sends: readonly Message[], receives: readonly Message[]): void {
    const { communicator } = this;
    if (!communicator) return;
    for (const wait of [communicator.receive(receives), communicator.send(sends)]) wait();
  }
}
