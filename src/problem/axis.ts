// Finds the axis of a round shape or file, so that a case need say nothing of it.
import { pointOn, type Arc } from '../mesh/plane.js';
import { NO_CURVE, edgeOf, refuseAt, type Curve, type Tessellation } from '../mesh/tessellation.js';

// Of an edge's length.
const SLACK = 1e-9;
const SHARES = [0, 0.25, 0.5, 0.75, 1];

const slackOf = ({ from, to }: Arc): number =>
  SLACK * (Math.abs(to.x - from.x) + Math.abs(to.y - from.y));

export const isOnAxis = (edge: Arc): boolean =>
  SHARES.every((share) => Math.abs(pointOn(edge, share).y) <= slackOf(edge));

/** Marks the curves that lie wholly on the axis, and gives the edges there of any other to a new one. */
export function withAxis(tessellation: Tessellation): Tessellation {
  const [points, labels] = [tessellation.points.slice(), tessellation.labels.slice()];
  const [onAxis, leavesAxis] = [[] as number[], new Set<number>()];
  for (const [at, label] of labels.entries()) {
    if (label === NO_CURVE) continue;
    const edge = edgeOf(tessellation, at >> 2, at & 3);
    const below = SHARES.map((share) => pointOn(edge, share)).find(({ y }) => y < -slackOf(edge));
    if (below)
      refuseAt(below, 'expected y ≥ 0, because y is the radius, got a boundary below the axis');
    if (Math.abs(edge.from.y) <= slackOf(edge)) points[2 * tessellation.corners[at] + 1] = 0;
    if (isOnAxis(edge)) onAxis.push(at);
    else leavesAxis.add(label);
  }
  const curves = tessellation.curves.map((curve, label): Curve => ({
    ...curve,
    isAxis: !leavesAxis.has(label),
  }));
  const strays = onAxis.filter((at) => leavesAxis.has(labels[at]));
  for (const at of strays) labels[at] = curves.length;
  if (strays.length > 0) curves.push({ groups: [], isAxis: true });
  return { ...tessellation, points, labels, curves };
}
