// Where each part of a vector of the sweeps' unknowns lies. assembly/steady/unknowns.ts lists them.
import type { Gas } from '../gas/transport.js';
import { CONSERVED } from '../gas/variables.js';
import { Memory } from '../generated/layouts.js';
import type { Problem } from '../problem/problem.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import { distributionBytes } from '../velocity/layout.js';
import type { Cut } from './cuts.js';

const TARGET_MOMENTS = { bgk: 0, shakhov: 2, boltzmann: 2, 'es-bgk': 3 };

/** How many moments beyond the conserved ones the collision target depends on. */
export function countTargetMoments({ collision, internalDegrees }: Gas): number {
  return TARGET_MOMENTS[collision] + Number(internalDegrees > 0);
}

export type Values = Float32Array | Float64Array;

/** `stride` entries for each cell, by its ordinal. */
export interface Section {
  start: number;
  stride: number;
}

export interface Unknowns {
  cells: Int32Array;
  /** [cell]: its place among `cells` and then the guests, or −1. */
  ordinals: Int32Array;
  sections: Record<'states' | 'moments' | 'flattenings' | 'departures', Section>;
  /** [cut]: where its memory begins, or −1. */
  cutStarts: Int32Array;
  /** The length of what does not depend on the velocity grid, which comes first. */
  portable: number;
  length: number;
}

/** For some cells and cuts. Guests are cells of other ranks, and have only their states. */
export function shapeUnknowns(
  { mesh, grid, gas, force }: Problem,
  cuts: readonly Cut[],
  cells: Int32Array,
  guests: readonly number[] = [],
  holds: (cut: Cut) => boolean = () => true,
): Unknowns {
  const ordinals = new Int32Array(mesh.cells).fill(-1);
  for (const [ordinal, cell] of [...cells, ...guests].entries()) ordinals[cell] = ordinal;
  const cutStarts = new Int32Array(cuts.length).fill(-1);
  let length = 0;
  const take = (count: number): number => (length += count) - count;
  const section = (stride: number, count = cells.length): Section => ({
    start: take(stride * count),
    stride,
  });
  const placeCuts = (memory: Memory): number => {
    for (const [index, cut] of cuts.entries())
      if (cut.memory === memory && holds(cut)) cutStarts[index] = take(cut.length);
    return (length = 4 * Math.ceil(length / 4));
  };
  const states = section(CONSERVED * mesh.nodes, cells.length + guests.length);
  const moments = section(countTargetMoments(gas) * mesh.nodes);
  const flattenings = section(2);
  const portable = placeCuts(Memory.Mass);
  placeCuts(Memory.Distribution);
  const departures = section(force ? (mesh.nodes * distributionBytes(grid)) / DOUBLE_BYTES : 0);
  return {
    cells,
    ordinals,
    sections: { states, moments, flattenings, departures },
    cutStarts,
    portable,
    length,
  };
}

export const owns = ({ cells, ordinals }: Unknowns, cell: number): boolean =>
  ordinals[cell] >= 0 && ordinals[cell] < cells.length;

function checkLength(values: Values, length: number): void {
  if (values.length !== length) throw new Error('the iteration has another size than its case');
}

/** A rank's own rows of a table that has one for every gas cell. */
export function pickCells(
  { unknowns, whole }: SweepShapes,
  out: Values,
  values: Values,
  stride: number,
): void {
  checkLength(values, whole.cells.length * stride);
  for (const [ordinal, cell] of unknowns.cells.entries()) {
    const start = whole.ordinals[cell] * stride;
    out.set(values.subarray(start, start + stride), ordinal * stride);
  }
}

export interface SweepShapes {
  cuts: readonly Cut[];
  /** This rank's, and those of the whole mesh. */
  unknowns: Unknowns;
  whole: Unknowns;
}

/** Each of a shape's sections with the same one of another. */
export function pairSections(one: Unknowns, other: Unknowns): [Section, Section][] {
  const others = Object.values(other.sections);
  return Object.values(one.sections).map((section, index) => [section, others[index]]);
}

/** A rank's own part of a vector of the whole mesh. */
export function pickUnknowns(shapes: SweepShapes, out: Values, values: Values): void {
  const { cuts, unknowns, whole } = shapes;
  checkLength(values, whole.length);
  for (const [own, all] of pairSections(unknowns, whole))
    pickCells(
      shapes,
      out.subarray(own.start),
      values.subarray(all.start, all.start + whole.cells.length * all.stride),
      own.stride,
    );
  for (const [index, { cell, length }] of cuts.entries()) {
    const start = whole.cutStarts[index];
    if (length > 0 && owns(unknowns, cell))
      out.set(values.subarray(start, start + length), unknowns.cutStarts[index]);
  }
}

/** Of a cell's remainder of the Boltzmann operator. */
export const remainderStride = ({ mesh, grid, resolution }: Problem): number =>
  resolution ? (mesh.nodes * distributionBytes(grid)) / DOUBLE_BYTES : 0;
