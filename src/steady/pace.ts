// How boldly the steady iteration goes: its step in pseudo time, and when it linearises afresh.
import type { EngineState } from '../checkpoint/schema.js';

/** `caution` is the inverse of the step in pseudo time, and `uses` counts the sweeps that the matrix has served. */
export type Pace = NonNullable<EngineState['sweeps']>['pace'];

// All changes are in log pressure, thermal speed and log temperature.
export const FAR = 0.1;
const WILD_CORRECTION = 1;
const RUNAWAY_CORRECTION = 1e7;
const TAME_CORRECTION = 0.3;
const STALE_DRIFT = 0.05;
const CAUTION = { least: 0.01, first: 0.05, most: 10 };
// Near the answer a matrix is kept this long, because the extrapolation learns only while it is.
const LEAST_USES = 4;
const BOLD_SWEEPS = 10;
// A shock that is far thinner than its cells can switch their flattening on and off for ever.
const SWEEPS_BEFORE_HOLDING = 40;
// A run that is still stuck takes turns, in spells of this many sweeps, between two remedies.
const SPELL = 25;
const DARING_FAR = 0.6;

export const firstPace = (): Pace => ({
  caution: 0,
  isStale: true,
  uses: 0,
  sweepsOnGrid: 0,
  holdsFlattening: false,
  isGentle: false,
  hasRunAway: false,
  changes: [],
});

const spellOf = ({ sweepsOnGrid }: Pace): number => Math.floor(sweepsOnGrid / SPELL);

/** Extrapolating from far away breaks a cycle, but also stops a shock that has yet to travel. */
const isDaring = (pace: Pace): boolean => spellOf(pace) >= 2 && spellOf(pace) % 2 === 0;

/** Whether the cells that keep moving are flattened further. */
export const flattensRestlessCells = (pace: Pace): boolean =>
  pace.holdsFlattening && spellOf(pace) >= 3 && !isDaring(pace);

/** Asked before a sweep, so that the pace that is saved repeats the last one. */
export function shouldHoldFlattening({ holdsFlattening, sweepsOnGrid, changes }: Pace): boolean {
  return holdsFlattening || (sweepsOnGrid >= SWEEPS_BEFORE_HOLDING && (changes.at(-1) ?? 0) > FAR);
}

/** Sets the pace of the next sweep. Returns whether earlier ones are still a guide to it. */
export function adjustPace(
  pace: Pace,
  change: number,
  correction: { largest: number; drift: number },
): boolean {
  const isFar = change > (isDaring(pace) ? DARING_FAR : FAR);
  pace.sweepsOnGrid++;
  pace.uses = pace.isStale ? 1 : pace.uses + 1;
  pace.hasRunAway = pace.caution === CAUTION.most && correction.largest > RUNAWAY_CORRECTION;
  pace.isStale = correction.largest > WILD_CORRECTION;
  if (pace.isStale) {
    pace.caution = Math.min(CAUTION.most, Math.max(CAUTION.first, 2 * pace.caution));
    return false;
  }
  if (!isFar && pace.uses < LEAST_USES) return true;
  pace.isStale = correction.drift > STALE_DRIFT;
  if (pace.caution > 0 && correction.largest < TAME_CORRECTION) {
    pace.caution = pace.caution < 2 * CAUTION.least ? 0 : pace.caution / 2;
    pace.isStale = true;
  }
  return !isFar && !(pace.isGentle && pace.isStale);
}

/** The share that is not taken of a change that reverses the last. That damps a state that swings between two others. */
export function holdBackFor({ isGentle, sweepsOnGrid }: Pace): number {
  return isGentle || sweepsOnGrid >= BOLD_SWEEPS ? 0.5 : 0;
}
