// Brings a rank what sweeps hold for cells of its choice, whichever ranks own them.
import {
  type SweepShapes,
  type Unknowns,
  type Values,
  owns,
  pairSections,
  shapeUnknowns,
} from '../state/unknowns.js';
import type { Transfer } from './exchange.js';
import type { Subdomain } from './subdomain.js';

/** All ranks take part in making one, and in every call. A single rank has everything, and copies nothing. */
export class Fetch {
  /** Of the vectors that it brings. They have every cut. */
  readonly unknowns: Unknowns;
  /** [rank] */
  private readonly transfers: Transfer[] = [];

  constructor(
    private readonly flow: Subdomain,
    private readonly shapes: SweepShapes,
    findWanted: () => Iterable<number>,
  ) {
    const {
      problem,
      ranks,
      part: { owners },
    } = flow;
    const held = shapes.unknowns;
    this.unknowns = held;
    if (!owners) return;
    const wanted = [...findWanted()];
    this.unknowns = shapeUnknowns(problem, shapes.cuts, Int32Array.from(wanted));
    this.transfers = ranks.collect(wanted).map((cells, rank) => ({
      rank,
      sent: cells.filter((cell) => owns(held, cell)).map((cell) => held.ordinals[cell]),
      received: [...wanted.keys()].filter((index) => owners[wanted[index]] === rank),
    }));
  }

  private bring(out: Values, values: Values, stride: number): void {
    const { exchanger, ranks } = this.flow;
    const { sent, received } = this.transfers[ranks.rank];
    for (let index = 0; index < sent.length; index++)
      out.set(
        values.subarray(sent[index] * stride, (sent[index] + 1) * stride),
        received[index] * stride,
      );
    const others = this.transfers.filter(({ rank }) => rank !== ranks.rank);
    exchanger.transfer(others, { values, stride }, { values: out, stride }, stride);
  }

  /** From a table by ordinals. */
  cells<Table extends Values>(values: Table, stride: number): Table {
    if (this.transfers.length === 0) return values;
    const out = zerosLike(values, this.unknowns.cells.length * stride);
    this.bring(out, values, stride);
    return out;
  }

  /** From some vectors of unknowns that lie one after another. */
  vectors<Table extends Values>(values: Table, count = 1): Table {
    const [held, { length }] = [this.shapes.unknowns, this.unknowns];
    if (this.transfers.length === 0) return values.subarray(0, count * length) as Table;
    const out = zerosLike(values, count * length);
    for (let index = 0; index < count; index++)
      this.bringVector(out.subarray(index * length), values.subarray(index * held.length));
    return out;
  }

  private bringVector(out: Values, values: Values): void {
    const { cuts, unknowns: held } = this.shapes;
    const { cutStarts } = this.unknowns;
    for (const [from, to] of pairSections(held, this.unknowns))
      this.bring(out.subarray(to.start), values.subarray(from.start), to.stride);
    const places = new Map<number, number>();
    let room = 0;
    for (const [index, { length }] of cuts.entries())
      if (length > 0) places.set(index, (room += length) - length);
    const memories = new Float64Array(room);
    for (const [index, at] of places) {
      const [{ cell, length }, start] = [cuts[index], held.cutStarts[index]];
      if (owns(held, cell)) memories.set(values.subarray(start, start + length), at);
    }
    this.flow.ranks.reduceEach(memories, 'sum');
    for (const [index, at] of places)
      out.set(memories.subarray(at, at + cuts[index].length), cutStarts[index]);
  }
}

const zerosLike = <Table extends Values>(values: Table, length: number): Table =>
  new (values.constructor as new (length: number) => Table)(length);
