// In thin gas the molecules that graze a wall carry much of the flow. Where a straight wall runs along a
// diagonal of an even grid, a whole line of nodes grazes it, and they carry too much.
import type { Elementary } from '../math/elementary.js';
import type { Position } from '../mesh/plane.js';
import { MOST_POINTS, createVelocityGrid, type VelocityAxisSettings } from './grid.js';

const GOOD_ERROR = 0.004;
const MOST_TRIES = 6;
const EXACT = { rule: 'half-range', cutoff: 6, points: 128 } as const;

export interface Passage {
  /** Unit normals, each with its share of the walls' length. */
  walls: readonly (Position & { share: number })[];
  thermal: number;
  /** The gap over the free path. */
  rarefaction: number;
}

/** The mean time for which a molecule of a gas at rest flies, before it collides or has crossed the gap. */
function flightOf(
  axes: readonly VelocityAxisSettings[],
  { walls, thermal, rarefaction }: Passage,
  math: Elementary,
): number {
  const [alongX, alongY] = createVelocityGrid(axes, math).axes.map(({ nodes, weights }) =>
    nodes.map((node, at) => {
      const speed = node / thermal;
      return { speed, weight: weights[at] * math.exp((-speed * speed) / 2) };
    }),
  );
  let [time, mass] = [0, 0];
  for (const x of alongX) {
    for (const y of alongY) {
      mass += 2 * x.weight * y.weight;
      for (const wall of walls)
        for (const sign of [-1, 1])
          time +=
            (wall.share * x.weight * y.weight) /
            (rarefaction + 2 * Math.abs(wall.x * x.speed + sign * wall.y * y.speed));
    }
  }
  return time / mass;
}

/** Adds a few points along y, if that tilts the grid's diagonals away from the walls. */
export function avoidGrazing(
  [x, y]: readonly VelocityAxisSettings[],
  passage: Passage,
  math: Elementary,
): VelocityAxisSettings[] {
  const exact = flightOf(
    [EXACT, EXACT],
    { ...passage, thermal: 1, walls: [{ x: 1, y: 0, share: 1 }] },
    math,
  );
  let [best, least] = [y, Infinity];
  for (let tries = 0; tries < MOST_TRIES && least > GOOD_ERROR; tries++) {
    const tried = { ...y, points: Math.min(MOST_POINTS, y.points + 2 * tries) };
    const error = Math.abs(flightOf([x, tried], passage, math) / exact - 1);
    // Equal axes keep a case's symmetry, so a small gain is not worth it.
    if (error < 0.7 * least) [best, least] = [tried, error];
  }
  return [x, best];
}
