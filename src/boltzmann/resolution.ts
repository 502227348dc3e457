// How finely the Boltzmann operator is evaluated: the modes of its box, and the directions of a collision.
import type { Gas } from '../gas/transport.js';
import type { VelocityAxisSettings, VelocitySettings } from '../velocity/grid.js';
import { DIRECTION_COUNTS, countTerms } from './directions.js';

export const [FEWEST_MODES, MOST_MODES] = [8, 64];

export interface Resolution {
  /** Along each axis. A multiple of four. */
  modes: number;
  directions: number;
}

// By the ratio of the hottest gas to the coldest. Where those two mix, the box follows the hot one and must still resolve the cold one.
const AUTOMATIC = [
  { mostRatio: 5, modes: 16, directions: 25 },
  { mostRatio: 20, modes: 20, directions: 25 },
  { mostRatio: 80, modes: 24, directions: 25 },
];
const WIDE_RATIO = 15;
const HIGHEST_AUTOMATIC = { modes: 32, directions: 43 };
// Soft molecules mostly graze, so their gain is less smooth, and more of it cancels against the loss.
const SOFT = { exponent: 0.7, modes: 20 };

/** In thermal speeds. More modes buy both a wider box and shorter waves. `reach` bounds a change of velocity. */
export function sizeOfBox(modes: number): { halfWidth: number; reach: number } {
  const halfWidth = Math.min(4 + (3 * modes) / 16, 5.5 + modes / 8);
  return { halfWidth, reach: Math.min(4 + modes / 8, halfWidth - 1) };
}

/** The share of the box's result that counts at some speed. Beyond the reach it is mostly aliasing. */
export function trustAt(speed: number, modes: number): number {
  return Math.max(0, Math.min(1, sizeOfBox(modes).reach - speed));
}

export function resolutionFor(
  { temperatureRatio = 1 }: VelocityAxisSettings,
  { viscosityExponent }: Gas,
  given: VelocitySettings = {},
): Resolution {
  const { modes, directions } =
    AUTOMATIC.find(({ mostRatio }) => temperatureRatio <= mostRatio) ?? HIGHEST_AUTOMATIC;
  const fewest = viscosityExponent > SOFT.exponent ? SOFT.modes : 0;
  return {
    modes: given.modes ?? Math.max(modes, fewest),
    directions: given.directions ?? directions,
  };
}

/** Across a wide range of temperatures the error falls slowly with the modes, so only a long stride shows it. */
export function richerResolution(
  { modes, directions }: Resolution,
  { temperatureRatio = 1 }: VelocityAxisSettings,
): Resolution {
  return {
    modes: Math.min(
      MOST_MODES,
      modes + 4 * Math.ceil(modes / (temperatureRatio > WIDE_RATIO ? 7 : 20)),
    ),
    directions: DIRECTION_COUNTS.find((count) => count > directions) ?? directions,
  };
}

/** The arithmetic of one evaluation, without the change of grid: two fields for each term, and three transforms for each field. */
export function operationsOf({ modes, directions }: Resolution, axes: number): number {
  return countTerms(directions, axes) * modes * modes * modes * (1.5 * modes + 10);
}
