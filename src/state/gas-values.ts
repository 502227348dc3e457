// A kernel's `Gas`, seen as a run of doubles.
import { Gas } from '../generated/layouts.js';

export const GAS_VALUES = Gas.bytes / Float64Array.BYTES_PER_ELEMENT;

export function gasIndex(name: keyof typeof Gas.fields): number {
  return Gas.fields[name].offset / Float64Array.BYTES_PER_ELEMENT;
}
