// How many points an axis needs when a boundary oscillates. Molecules of speed v carry the signal a
// distance x with the factor exp(−(ν + iω) x / v), which in thin gas winds quickly from node to node.
import type { Elementary } from '../math/elementary.js';
import type { Rule } from '../math/quadrature.js';
import { createVelocityGrid, type VelocityAxisSettings } from './grid.js';

/** In units in which the thermal speed is 1. */
export interface Oscillation {
  /** ω */
  frequency: number;
  /** ν */
  collisionRate: number;
  /** At which the signal must be right. */
  distances: readonly number[];
}

const TOLERANCE = 2e-3;
// A signal that has faded below this share is measured against it.
const FAINTEST = 0.05;
const EXACT_POINTS = 3000;

/** The flux that arrives, over the flux that left, as a complex number. */
function arriving(
  { nodes, weights }: Rule,
  { frequency, collisionRate }: Oscillation,
  distance: number,
  math: Elementary,
): number[] {
  let [real, imaginary] = [0, 0];
  for (const [index, speed] of nodes.entries()) {
    const size =
      weights[index] * speed * math.exp((-speed * speed) / 2 - (collisionRate * distance) / speed);
    real += size * math.cos((frequency * distance) / speed);
    imaginary += size * math.sin((frequency * distance) / speed);
  }
  return [real, imaginary];
}

/** From the axis's own points up to `most`. Its cutoff is in thermal speeds. */
export function pointsToFollow(
  axis: VelocityAxisSettings,
  oscillation: Oscillation,
  most: number,
  math: Elementary,
): number {
  const signalsOn = (settings: VelocityAxisSettings): number[][] => {
    const [rule] = createVelocityGrid([settings], math).axes;
    return oscillation.distances.map((distance) => arriving(rule, oscillation, distance, math));
  };
  const exact = signalsOn({ ...axis, rule: 'uniform', points: EXACT_POINTS });
  const sizeOf = (real: number, imaginary: number): number =>
    Math.sqrt(real * real + imaginary * imaginary);
  const isFollowed = (points: number): boolean =>
    signalsOn({ ...axis, points }).every(([real, imaginary], index) => {
      const [exactReal, exactImaginary] = exact[index];
      return (
        sizeOf(real - exactReal, imaginary - exactImaginary) <=
        TOLERANCE * Math.max(FAINTEST, sizeOf(exactReal, exactImaginary))
      );
    });
  let { points } = axis;
  while (points < most && !isFollowed(points)) points = Math.min(most, 2 * Math.ceil(0.6 * points));
  return points;
}
