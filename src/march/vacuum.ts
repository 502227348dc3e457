// Whether the flow has gas so thin that a small error in the tails of the dense gas would outweigh it.
import { weightedState } from '../gas/variables.js';
import type { FlowState } from '../state/flow-state.js';

const THINNEST_SHARE = 3e-3;

export function hasVacuum({ problem: { mesh, gas }, storage, part, ranks }: FlowState): boolean {
  let [least, most] = [Infinity, 0];
  for (const cell of part.own) {
    const weights = mesh.weightsOf(part.places[cell]);
    const { density } = weightedState(
      gas,
      storage.conserved.values,
      cell * storage.cellStride,
      weights,
    );
    [least, most] = [Math.min(least, density), Math.max(most, density)];
  }
  return ranks.any(least < THINNEST_SHARE * ranks.reduce(most, 'largest'));
}
