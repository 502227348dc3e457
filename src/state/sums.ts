// Sums over the cells that have the same bits in any order, and so on any number of ranks. Each term
// is cut into two parts on fixed grids of values, where sums are exact (Demmel and Nguyen, 2013).
import type { Ranks } from '../runtime/ranks.js';
import type { FlowState } from './flow-state.js';

/** Each cell has `stride` values. With `groups`, which gives a cell's group or −1, there is a sum of each for each group. */
export function sumOverCells(
  { problem: { mesh }, ranks, part: { own } }: FlowState,
  values: Float64Array,
  stride: number,
  groups?: { ofCell: Int32Array; count: number },
): Float64Array {
  const largest = new Float64Array(stride);
  for (let index = 0; index < own.length; index++)
    for (let part = 0, at = own[index] * stride; part < stride; part++, at++)
      if (Math.abs(values[at]) > largest[part]) largest[part] = Math.abs(values[at]);
  ranks.reduceEach(largest, 'largest');
  // Adding and subtracting a large number rounds to its grid.
  const coarse = largest.map((value) => 4 * mesh.cells * value);
  const fine = coarse.map((size) => 2 * mesh.cells * Number.EPSILON * size);
  const sums = new Float64Array(2 * stride * (groups?.count ?? 1));
  for (let index = 0; index < own.length; index++) {
    const start = 2 * stride * (groups ? groups.ofCell[own[index]] : 0);
    for (let part = 0, at = own[index] * stride; part < stride && start >= 0; part++, at++) {
      const high = coarse[part] + values[at] - coarse[part];
      sums[start + 2 * part] += high;
      sums[start + 2 * part + 1] += fine[part] + (values[at] - high) - fine[part];
    }
  }
  ranks.reduceEach(sums, 'sum');
  return sums.subarray(0, sums.length / 2).map((_, at) => sums[2 * at] + sums[2 * at + 1]);
}

/** Of every `stride`th value from the `first`, and no less than 0. What is not a number counts as infinite, since MPI might drop it. */
export function largestOverRanks(
  ranks: Ranks,
  values: Float64Array,
  stride = 1,
  first = 0,
): number {
  let largest = 0;
  for (let at = first; at < values.length; at += stride) largest = Math.max(largest, values[at]);
  return ranks.reduce(Number.isNaN(largest) ? Infinity : largest, 'largest');
}
