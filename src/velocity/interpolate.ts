// A distribution between the nodes of its grid.
import type { Elementary } from '../math/elementary.js';
import { basisAt } from '../math/lagrange.js';
import type { Rings } from './rings.js';

// A Gaussian that a grid holds peaks no higher than this over its largest node.
const MOST_OVERSHOOT = 1.5;

/** Three old nodes from `first` on, and their weights. None beyond the old cutoff. */
export type Source = { first: number; nearest: number; weights: number[] } | undefined;

export function findSources(
  from: readonly number[],
  to: readonly number[],
  cutoff: number,
  hasJump: boolean,
): Source[] {
  const half = from.length / 2;
  return to.map((speed) => {
    if (Math.abs(speed) > cutoff) return undefined;
    const nearest = from.reduce(
      (best, node, index) => (Math.abs(node - speed) < Math.abs(from[best] - speed) ? index : best),
      0,
    );
    const [start, end] = !hasJump ? [0, from.length] : speed < 0 ? [0, half] : [half, from.length];
    const first = Math.min(Math.max(nearest - 1, start), end - 3);
    return { first, nearest, weights: basisAt(from.slice(first, first + 3), speed) };
  });
}

/** A parabola through the logarithms is exact for a Maxwellian, and keeps the tails positive. */
export function interpolate(
  values: Float64Array,
  start: number,
  stride: number,
  source: Source,
  math: Elementary,
): number {
  if (!source) return 0;
  const three = source.weights.map((_, index) => values[start + (source.first + index) * stride]);
  if (Math.min(...three) <= 0) return values[start + source.nearest * stride];
  const logarithm = three.reduce(
    (sum, value, index) => sum + source.weights[index] * math.log(value),
    0,
  );
  return Math.min(math.exp(logarithm), MOST_OVERSHOOT * Math.max(...three));
}

/** Where each row of a table on rings lies: its speed, the cosine of its angle, and its vθ²/2. */
export function placesOnRings({
  speeds,
  levels,
  swirls,
}: Rings): { speed: number; cosine: number; swirl: number }[] {
  return levels.flatMap(({ cosine, wind, firstRow }) => {
    const places = speeds.nodes.map((speed, at) => ({
      speed,
      cosine,
      swirl: swirls[firstRow + at],
    }));
    return wind ? places : places.reverse();
  });
}

/** Takes a table's values, with so many columns, from its rows to other places on the rings. */
export function acrossRings(
  { speeds, levels }: Rings,
  cutoff: number,
  places: readonly { speed: number; cosine: number }[],
  math: Elementary,
): (values: Float64Array, columns: number) => Float64Array {
  const count = speeds.nodes.length;
  const bySpeed = findSources(
    speeds.nodes,
    places.map(({ speed }) => speed),
    cutoff,
    false,
  );
  const byAngle = findSources(
    levels.map(({ cosine }) => cosine),
    places.map(({ cosine }) => cosine),
    1,
    true,
  );
  const atAngles = new Float64Array(levels.length);
  return (values, columns) =>
    new Float64Array(places.length * columns).map((_, entry) => {
      const place = Math.floor(entry / columns);
      const first = byAngle[place]?.first ?? 0;
      for (let level = first; level < first + 3; level++) {
        // The inward half of a table runs backwards.
        const [row, step] = levels[level].wind ? [level * count, 1] : [(level + 1) * count - 1, -1];
        atAngles[level] = interpolate(
          values,
          row * columns + (entry % columns),
          step * columns,
          bySpeed[place],
          math,
        );
      }
      return interpolate(atAngles, 0, 1, byAngle[place], math);
    });
}
