// The initial state, sampled at the nodes of the mesh.
import { initialStatesOf } from '../case/long-forms.js';
import type { Case } from '../case/types.js';
import { freePathOf, type Gas } from '../gas/transport.js';
import { CONSERVED, conservedOf, forEachGasState, type Molecules } from '../gas/variables.js';
import type { Elementary } from '../math/elementary.js';
import type { Mesh } from '../mesh/mesh.js';
import { refuse } from '../messages/errors.js';
import { describePlace } from '../messages/phrases.js';
import type { FieldCompiler } from './fields.js';

/** Conserved variables, [cell][node], and the mean of the first state that holds anywhere. */
export function sampleInitialState(
  input: Case,
  gas: Molecules,
  mesh: Mesh,
  fields: FieldCompiler,
  warnings: string[],
) {
  const states = initialStatesOf(input)
    .map(({ key, settings }) => ({
      key,
      holds: fields.condition(`${key}.where`, settings.where ?? true),
      at: fields.state(key, settings),
      sums: { volume: 0, density: 0, temperature: 0 },
    }))
    .reverse();
  const conserved = new Float64Array(mesh.cells * mesh.nodes * CONSERVED);
  for (const cell of mesh.gasCells) {
    for (let node = 0; node < mesh.nodes; node++) {
      const { x, y } = mesh.nodePosition(cell, node);
      const point = { x, y, t: 0 };
      const state = states.find(({ holds }) => holds(point));
      if (!state)
        refuse(
          'initial',
          `expected a state everywhere, got none at ${describePlace(mesh.place(cell))}`,
        );
      const value = state.at(point);
      const volume = mesh.volume(cell) * mesh.weightsOf(cell)[node];
      state.sums.volume += volume;
      state.sums.density += volume * value.density;
      state.sums.temperature += volume * value.temperature;
      conserved.set(conservedOf(gas, value), (cell * mesh.nodes + node) * CONSERVED);
    }
  }
  for (const { key, sums } of states.reverse()) {
    if (sums.volume === 0) warnings.push(`${key} has no effect: it holds at no node of the mesh.`);
  }
  const [{ sums }] = states.filter((state) => state.sums.volume > 0);
  return {
    conserved,
    first: { density: sums.density / sums.volume, temperature: sums.temperature / sums.volume },
  };
}

/** The longest mean free path in the initial state, and the longest time in flight. */
export function longestFreeFlight({
  gas,
  math,
  initial,
}: {
  gas: Gas;
  math: Elementary;
  initial: Float64Array;
}): {
  freePath: number;
  flight: number;
} {
  let [freePath, flight] = [0, 0];
  forEachGasState(gas, initial, (state) => {
    const path = freePathOf(gas, state, math);
    freePath = Math.max(freePath, path);
    flight = Math.max(flight, path / Math.sqrt(state.temperature));
  });
  return { freePath, flight };
}
