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
  for (let at = 0; at < initial.length; at += CONSERVED) visit(primitiveOf(initial, at));
}

/** Conserved variables, [cell][node]. */
export function sampleInitialState(
  input: Case,
  mesh: Mesh,
  fields: FieldCompiler,
  warnings: string[],
): Float64Array {
  const states = initialStatesOf(input)
    .map(({ key, settings }) => ({
      key,
      holds: fields.condition(`${key}.where`, settings.where ?? true),
      at: fields.state(key, settings),
      isUsed: false,
    }))
    .reverse();
  const conserved = new Float64Array(mesh.cells * mesh.nodes * CONSERVED);
  for (let cell = 0; cell < mesh.cells; cell++) {
    for (let node = 0; node < mesh.nodes; node++) {
      const { x, y } = mesh.nodePosition(cell, node);
      const point = { x, y, t: 0 };
      const state = states.find(({ holds }) => holds(point));
      if (!state)
        refuse(
          'initial',
          `expected a state everywhere, got none at ${describePlace(mesh.place(cell))}`,
        );
      state.isUsed = true;
      conserved.set(conservedOf(state.at(point)), (cell * mesh.nodes + node) * CONSERVED);
    }
  }
  for (const { key, isUsed } of states) {
    if (!isUsed) warnings.push(`${key} has no effect: it holds at no node of the mesh.`);
  }
  return conserved;
}
