// The velocity distribution at a point.
import { Task } from '../generated/layouts.js';
import type { Elementary } from '../math/elementary.js';
import type { FlowState } from '../state/flow-state.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import { acrossRings } from '../velocity/interpolate.js';
import { distributionBytes } from '../velocity/layout.js';
import type { Rings } from '../velocity/rings.js';
import { DistributionTable } from '../velocity/table.js';

export interface Probe {
  /** The nodes along each axis; `vy` is empty if the grid has one axis. */
  vx: Float64Array;
  vy: Float64Array;
  /** g1, vx fastest. */
  values: Float64Array;
}

/** From the rows of rings to evenly spaced radial velocities, by the midpoint rule along vθ. */
function overSwirl(
  rings: Rings,
  { cutoff, points }: VelocityAxisSettings,
  { vx, values }: Probe,
  math: Elementary,
): Probe {
  const spacing = cutoff / points;
  const vy = Float64Array.from({ length: 2 * points }, (_, row) => (row + 0.5) * spacing - cutoff);
  const places = [...vy].flatMap((radial) =>
    Array.from(vy.subarray(points), (round) => {
      const speed = Math.sqrt(radial * radial + round * round);
      return { speed, cosine: radial / speed };
    }),
  );
  const sums = new Float64Array(vx.length * vy.length);
  acrossRings(
    rings,
    cutoff,
    places,
    math,
  )(values, vx.length).forEach((value, entry) => {
    sums[Math.floor(entry / (points * vx.length)) * vx.length + (entry % vx.length)] +=
      2 * spacing * value;
  });
  return { vx, vy, values: sums };
}

/** A fluid cell gives its Chapman-Enskog distribution. */
export function probe(
  flow: FlowState,
  place: number,
  weights: readonly number[],
): Probe | undefined {
  const { grid } = flow.problem;
  const { lists, workspaces, plan } = flow.storage;
  if (!grid) return undefined;
  lists.picked.clear();
  const cell = flow.part.find(place);
  if (cell !== undefined) lists.picked.push(cell);
  flow.runHere(Task.Probe, lists.picked);
  flow.agree();
  const table = new DistributionTable(grid);
  const bytes = distributionBytes(grid);
  const values = new Float64Array(table.weights.length);
  for (const [node, weight] of cell === undefined ? [] : weights.entries()) {
    const [g1] = table.read(plan.doublesAt(workspaces[0].state.transported + node * bytes, bytes));
    g1.forEach((value, entry) => (values[entry] += weight * value));
  }
  flow.ranks.reduceEach(values, 'sum');
  const [vx, vy] = table.axes.map(({ nodes }, axis) =>
    Float64Array.from(axis < grid.axes.length ? nodes : []),
  );
  return grid.rings
    ? overSwirl(grid.rings, grid.axes[1], { vx, vy, values }, flow.problem.math)
    : { vx, vy, values };
}
