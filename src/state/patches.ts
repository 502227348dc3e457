// What a level of the steady correction needs to know of its rows: cells, or patches of them.
import type { Dissection } from '../mesh/dissection.js';

/** On a patch: 1, x, y and xy. */
export const PATCH_FUNCTIONS = 4;

export interface Patches {
  /** Of the places, some of which may hold no row. */
  count: number;
  /** Unknowns in a row. */
  size: number;
  /** About the multiplications of an exact factorisation. */
  factorWork: number;
  neighboursOf(place: number): number[];
  dissect(leafSize: number): Dissection;
  /** `shapes` has the parent's functions in terms of the own, for each of the places in turn. */
  coarsen(places: readonly number[]): {
    patches: Patches;
    parentOf(place: number): number;
    children: number[][];
    shapes: Float64Array;
  };
}
