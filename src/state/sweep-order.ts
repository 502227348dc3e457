// How a sweep goes through a mesh: by quadrants and tiles through columns and rows, and by sectors
// of directions through mapped cells.
import type { Front } from '../generated/layouts.js';
import type { Problem } from '../problem/problem.js';
import type { Struct } from '../runtime/memory.js';
import type { Route } from '../runtime/route.js';
import type { WorkList } from '../runtime/work-list.js';
import { PAIR_BYTES } from '../velocity/layout.js';
import type { Cut } from './cuts.js';
import type { Sharing } from './guests.js';

export const TARGET_HEADER_BYTES = 4 * PAIR_BYTES;

export interface SweepOrder {
  /** Of assembly/steady/state.ts. */
  fields: Record<
    'lanes' | 'columns' | 'tiles' | 'groups' | 'rays' | 'groupStarts' | 'fronts' | 'targetBytes',
    number
  >;
  /** The items of one do not wait for each other. Its traces then cross the borders. */
  wavefronts: { items: WorkList; traces?: Route }[];
  /** The items that deposit what the cuts will add. Those of one list share no cell, or go to one thread. */
  chords: WorkList[];
  /** For mapped cells on one rank: makes a thread's room. */
  placeFront?: () => number;
  /** For mapped cells among ranks: [group]. */
  fronts?: Struct<typeof Front>[];
}

export const hasPlainTargets = ({ gas, mesh }: Problem): boolean =>
  gas.collision === 'bgk' && !mesh.revolution;

/** The cuts whose chords cross a cell of this rank. */
export function chordsWithin({ ranks, owners }: Sharing, cuts: readonly Cut[]): number[] {
  return [...cuts.keys()].filter((index) =>
    cuts[index].chord.cells.some((cell) => owners[cell] === ranks.rank),
  );
}
