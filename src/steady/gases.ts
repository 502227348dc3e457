// Reads and writes the gas at each node, which the steady kernels keep as an array of `Gas`.
import { CONSERVED, conservedOf, type Primitive } from '../gas/variables.js';
import type { Mesh } from '../mesh/mesh.js';
import { GAS_VALUES, gasIndex } from '../state/gas-values.js';
import type { Storage } from '../state/storage.js';

const [DENSITY, UX, UY, TEMPERATURE] = (['density', 'ux', 'uy', 'temperature'] as const).map(
  gasIndex,
);

/** A node is counted over the whole mesh here: cell × nodes + its number in the cell. */
export function gasNodesOf(mesh: Mesh): Int32Array {
  return new Int32Array(mesh.gasCells.length * mesh.nodes).map(
    (_, index) => mesh.gasCells[Math.floor(index / mesh.nodes)] * mesh.nodes + (index % mesh.nodes),
  );
}

export function volumeOf(mesh: Mesh, node: number): number {
  return mesh.volume(Math.floor(node / mesh.nodes)) * mesh.nodeWeights[node % mesh.nodes];
}

export function readGas(gases: Float64Array, node: number): Primitive {
  const at = node * GAS_VALUES;
  return {
    density: gases[at + DENSITY],
    ux: gases[at + UX],
    uy: gases[at + UY],
    temperature: gases[at + TEMPERATURE],
  };
}

/** Sets the conserved variables too. A steady run has one register, so they lie node after node. */
export function writeGas(storage: Storage, node: number, state: Primitive): void {
  const gases = storage.observations.values;
  const at = node * GAS_VALUES;
  gases[at + DENSITY] = state.density;
  gases[at + UX] = state.ux;
  gases[at + UY] = state.uy;
  gases[at + TEMPERATURE] = state.temperature;
  storage.conserved.values.set(conservedOf(state), node * CONSERVED);
}
