// How far a molecular gas's translational temperature is from the overall one, which is all that the conserved variables show.
import { isSwept } from '../case/defaults.js';
import { Task } from '../generated/layouts.js';
import type { FlowState } from '../state/flow-state.js';
import { GAS_VALUES, gasIndex } from '../state/gas-values.js';

/** Gives a cell's mean, by mass. A fluid cell's is too small to count. */
export function measureExcesses(flow: FlowState): (cell: number) => number {
  const {
    problem: { grid, mesh },
    storage,
    part,
  } = flow;
  const { lists, observations } = storage;
  const steady = isSwept(flow.problem.settings) ? storage.steady : undefined;
  if (!grid?.isMolecular || steady?.hasSwept === false) return () => 0;
  if (!steady) {
    lists.picked.set(part.own.filter((cell) => flow.isKinetic(cell)));
    flow.runHere(Task.Observe, lists.picked);
  }
  return (cell) => {
    if (!steady && !flow.isKinetic(cell)) return 0;
    let [mass, heat] = [0, 0];
    for (const [node, weight] of mesh.weightsOf(part.places[cell]).entries()) {
      const at = (cell * mesh.nodes + node) * GAS_VALUES;
      const share = weight * Math.max(0, observations.values[at + gasIndex('density')]);
      mass += share;
      heat += share * observations.values[at + gasIndex('excess')];
    }
    return heat / mass || 0;
  };
}
