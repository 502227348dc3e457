// The initial state, sampled at the nodes of the mesh.
import { describePlace, refuse } from '../errors.js';
import type { Mesh } from '../grid/mesh.js';
import type { FieldCompiler, Primitive } from './fields.js';
import { initialStatesOf } from './shapes.js';
import type { Case } from './types.js';

/** Mass, two momenta and energy. */
export const CONSERVED = 4;

export function primitiveOf(conserved: ArrayLike<number>, at = 0): Primitive {
  const density = conserved[at];
  const ux = conserved[at + 1] / density;
  const uy = conserved[at + 2] / density;
  return {
    density,
    ux,
    uy,
    temperature: ((2 * conserved[at + 3]) / density - (ux * ux + uy * uy)) / 3,
  };
}

export function conservedOf({ density, ux, uy, temperature }: Primitive): number[] {
  return [
    density,
    density * ux,
    density * uy,
    0.5 * density * (ux * ux + uy * uy + 3 * temperature),
  ];
}

export function forEachInitialState(
  initial: Float64Array,
  visit: (state: Primitive) => void,
): void {
  for (let at = 0; at < initial.length; at += CONSERVED) {
    if (initial[at] > 0) visit(primitiveOf(initial, at));
  }
}

/** Conserved variables, [cell][node], and the mean of the first state that holds anywhere. */
export function sampleInitialState(
  input: Case,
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
      const volume = mesh.volume(cell) * mesh.nodeWeights[node];
      state.sums.volume += volume;
      state.sums.density += volume * value.density;
      state.sums.temperature += volume * value.temperature;
      conserved.set(conservedOf(value), (cell * mesh.nodes + node) * CONSERVED);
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
