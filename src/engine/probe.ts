// The velocity distribution at a point.
import { Task } from '../generated/layouts.js';
import type { FlowState } from '../state/flow-state.js';
import { distributionBytes } from '../velocity/layout.js';
import { DistributionTable } from '../velocity/table.js';

export interface Probe {
  /** The nodes along each axis; `vy` is empty if the grid has one axis. */
  vx: Float64Array;
  vy: Float64Array;
  /** g1, vx fastest. */
  values: Float64Array;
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
  flow.ranks.reduceOverCells(values, 'sum');
  const [vx, vy] = table.axes.map(({ nodes }, axis) =>
    Float64Array.from(axis < grid.axes.length ? nodes : []),
  );
  return { vx, vy, values };
}
