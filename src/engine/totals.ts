// The mass, momentum and energy of all the gas.
import { CONSERVED } from '../gas/variables.js';
import type { FlowState } from '../state/flow-state.js';
import { sumOverCells } from '../state/sums.js';

export interface Totals {
  mass: number;
  momentum: [number, number];
  energy: number;
}

export function totalsOf(flow: FlowState): Totals {
  const { mesh } = flow.problem;
  const { own, places } = flow.part;
  const {
    cellStride,
    conserved: { values },
  } = flow.storage;
  const inCells = new Float64Array(places.length * CONSERVED);
  for (let index = 0; index < own.length; index++) {
    const cell = own[index];
    const [volume, weights] = [mesh.volume(places[cell]), mesh.weightsOf(places[cell])];
    for (let node = 0, at = cell * cellStride; node < mesh.nodes; node++)
      for (let part = 0; part < CONSERVED; part++)
        inCells[cell * CONSERVED + part] += volume * weights[node] * values[at++];
  }
  const [mass, alongX, alongY, energy] = sumOverCells(flow, inCells, CONSERVED);
  return { mass, momentum: [alongX, mesh.revolution ? 0 : alongY], energy };
}
