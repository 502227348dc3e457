// The times at which a case asks for output.
import type { OutputSettings } from './types.js';

/** The first output time after `time`, or Infinity. Give a negative time for the very first. */
export function nextOutputTime({ every, times = [] }: OutputSettings = {}, time: number): number {
  if (every === undefined) return times.find((wanted) => wanted > time) ?? Infinity;
  for (let count = Math.max(0, Math.floor(time / every)); ; count++) {
    // 3 × 0.1 is meant to be 0.3.
    const wanted = Number((count * every).toPrecision(15));
    if (wanted > time) return wanted;
  }
}
