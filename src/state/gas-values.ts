// A kernel's `Gas`, seen as a run of doubles.
import { Gas } from '../generated/layouts.js';

export function gasIndex(name: keyof typeof Gas.fields): number {
  return Gas.fields[name].offset / Float64Array.BYTES_PER_ELEMENT;
}

/** Of an observation, which leaves out the constants. */
export const GAS_VALUES = gasIndex('degrees');
