// Defaults that have changed. A run goes on under those of the format in which it began.
import { asMarchingHybrid } from '../case/defaults.js';
import type { Case } from '../case/types.js';

/** The case, with what that format took for granted written out. */
export function withDefaultsOf(format: number, input: Case): Case {
  if (format > 1) return input;
  const { steady, model = steady ? 'kinetic' : 'hybrid', hybrid } = input;
  if (model !== 'hybrid') return input;
  return {
    ...(asMarchingHybrid(input) ?? input),
    hybrid: { ...hybrid, indicator: hybrid?.indicator ?? 'local' },
  };
}
