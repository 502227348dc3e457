// The velocities of a round flow: speeds w about the vx axis, and angles φ from the radius. assembly/round/ describes their use.
import type { Elementary } from '../math/elementary.js';
import { gaussRule, type Rule } from '../math/quadrature.js';

/** As in assembly/round/rings.ts. */
export type AngleLevel = Record<
  | 'firstRow'
  | 'wind'
  | 'cosine'
  | 'perAngle'
  | 'swirl'
  | 'passing'
  | 'ofLast'
  | 'ofNext'
  | 'diamond'
  | 'leaving'
  | 'entering',
  number
>;

export interface Rings {
  /** Their weights are for ∫ 2πw dw. */
  speeds: Rule;
  /** [row]: vθ²/2 */
  swirls: number[];
  levels: AngleLevel[];
}

const FEWEST_ANGLES = 6;
// A fine grid is for a cold jet, which is near the axis or runs along the radius, where Gauss's angles crowd.
const ANGLES = { first: 2.5, perSpeed: 0.38 };

/** Over a quarter turn, from the tangent to the radius. */
function anglesFor(speeds: number, isEven: boolean, math: Elementary): Rule {
  const count = Math.max(FEWEST_ANGLES, Math.round(ANGLES.first + ANGLES.perSpeed * speeds));
  const { nodes, weights } = gaussRule(count, math);
  return {
    nodes: nodes.map((node, at) => (Math.PI / 2) * (isEven ? (at + 0.5) / count : node + 0.5)),
    weights: weights.map((weight) => (Math.PI / 2) * (isEven ? 1 / count : weight)),
  };
}

function levelsOf({ nodes, weights }: Rule, speeds: number, math: Elementary): AngleLevel[] {
  const order = [...[...nodes.keys()].reverse(), ...nodes.keys()];
  const cosines = order.map(
    (angle, index) => (index < nodes.length ? -1 : 1) * math.sin(nodes[angle]),
  );
  let [turned, passed, edge] = [0, 0, -1];
  return order.map((angle, index) => {
    const [weight, cosine, isLast] = [weights[angle], cosines[index], index + 1 === order.length];
    const [arriving, nearEdge] = [passed, edge];
    passed = isLast ? 0 : passed - weight * cosine;
    edge = -math.cos((turned += weight));
    const diamond = index === 0 ? 0 : (edge - cosine) / (cosine - nearEdge);
    return {
      ...{ firstRow: angle * speeds, wind: Number(cosine > 0), cosine, diamond, passing: passed },
      perAngle: 1 / weight,
      swirl: (1 / (cosine * cosine) - 1) / 2,
      ofLast: index === 0 ? 0 : (edge - cosine) / (cosine - cosines[index - 1]),
      ofNext: isLast ? 0 : (edge - cosine) / (cosines[index + 1] - cosine),
      leaving: (passed * (1 + diamond)) / (weight * Math.abs(cosine)),
      entering: (arriving + passed * diamond) / Math.abs(cosine),
    };
  });
}

/** The rings, and the |vy| and the weight of each row of a quadrant. */
export function createRings(
  speeds: Rule,
  isEven: boolean,
  math: Elementary,
): { rings: Rings; rows: Rule } {
  const angles = anglesFor(speeds.nodes.length, isEven, math);
  const byRow = (of: (angle: number, speed: number) => number): number[] =>
    angles.nodes.flatMap((_, angle) => speeds.nodes.map((_, speed) => of(angle, speed)));
  const swirls = byRow((angle, speed) => {
    const round = speeds.nodes[speed] * math.cos(angles.nodes[angle]);
    return (round * round) / 2;
  });
  return {
    rings: { speeds, swirls, levels: levelsOf(angles, speeds.nodes.length, math) },
    rows: {
      nodes: byRow((angle, speed) => speeds.nodes[speed] * math.sin(angles.nodes[angle])),
      // Each stands for both senses of the swirl.
      weights: byRow((angle, speed) => (speeds.weights[speed] * angles.weights[angle]) / Math.PI),
    },
  };
}

/** The fastest that a level empties, at unit curvature. */
export function turningRate({ speeds, levels }: Rings): number {
  return (
    Math.max(...speeds.nodes) *
    Math.max(...levels.map(({ passing, perAngle }) => passing * perAngle))
  );
}
