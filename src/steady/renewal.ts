// When sweeps renew the remainder of the Boltzmann operator. That costs many sweeps' time.
import type { EngineState } from '../checkpoint/schema.js';
import type { Ranks } from '../runtime/ranks.js';
import { largestOverRanks } from '../state/sums.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { FAR, type Pace } from './pace.js';

/**
 * `count` is of all renewals, on any grid. `change` is the size of the last on this grid, or 0 if that was
 * only rounding, and `departure` that of f − M. `due` is how far the state may still move before the next.
 */
export type Renewal = NonNullable<NonNullable<EngineState['sweeps']>['renewal']>;

// Shakhov's model alone is enough for the first sweeps, and for any that are far from the answer.
const FIRST_SWEEPS = 3;
// Of the largest f − M. The box works in single precision, so smaller changes never end.
const ROUNDING = 4e-5;
// After such a change, the state must move this many times as far as in the last sweep.
const REST = 5;
// About this share of a change in the remainder shows in the state.
const INFLUENCE = 0.3;

export const firstRenewal = (count = 0): Renewal => ({ count, due: 0 });

/** A run that starts from another's state has its remainder. For the error of a mesh, it need never renew it. */
export const carriedRenewal = (isKept: boolean): Renewal =>
  isKept ? { count: 0, change: 0, due: Number.MAX_VALUE } : { count: 0, change: 1, due: 0 };

/** Takes the last sweep's change off `due`, and returns whether to renew before the next. */
export function countDown(renewal: Renewal, { sweepsOnGrid, changes }: Pace): boolean {
  const last = changes.at(-1) ?? Infinity;
  if (last > FAR || sweepsOnGrid < (renewal.change === undefined ? FIRST_SWEEPS : 1)) return false;
  return (renewal.due -= last) <= 0;
}

export function noteRenewal(
  renewal: Renewal,
  ranks: Ranks,
  { renewals }: SweepLayout,
  { changes }: Pace,
): void {
  const [change, departure] = [0, 1].map((part) =>
    largestOverRanks(ranks, renewals.values, 2, part),
  );
  const isRounding = change <= ROUNDING * departure;

  renewal.count++;
  renewal.departure = departure;
  renewal.change = isRounding ? 0 : change;
  renewal.due = isRounding ? REST * (changes.at(-1) ?? 0) : 0;
}

/** What the state has yet to move on its account. */
export function residualOf({ change }: Renewal): number {
  return change === undefined ? 1 : INFLUENCE * change;
}
