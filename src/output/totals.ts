// Sums over the cells that have the same bits in any order, and so on any number of ranks. Each term
// is cut into two parts on fixed grids of values, where sums are exact (Demmel and Nguyen, 2013).
import { CONSERVED } from '../gas/variables.js';
import type { FlowState } from '../state/flow-state.js';
import type { Totals } from './types.js';

/** [part]: no sum over any of the cells exceeds this. */
function boundsOf({ problem: { mesh }, storage, ranks, part: { own } }: FlowState): Float64Array {
  const {
    cellStride,
    conserved: { values },
  } = storage;
  const largest = new Float64Array(CONSERVED);
  for (let index = 0; index < own.length; index++) {
    for (let node = 0, at = own[index] * cellStride; node < mesh.nodes; node++) {
      for (let part = 0; part < CONSERVED; part++, at++)
        if (Math.abs(values[at]) > largest[part]) largest[part] = Math.abs(values[at]);
    }
  }
  ranks.reduceOverCells(largest, 'largest');
  const girth = mesh.revolution ? 2 * Math.PI * mesh.revolution.radius : 1;
  return largest.map((value) => value * mesh.extent(0) * mesh.extent(1) * girth);
}

export function totalsOf(flow: FlowState): Totals {
  const { mesh } = flow.problem;
  const { own, places } = flow.part;
  const {
    cellStride,
    conserved: { values },
  } = flow.storage;
  // Adding and subtracting a large number rounds to its grid.
  const coarse = boundsOf(flow).map((bound) => 4 * bound);
  const fine = coarse.map((size) => 2 * mesh.cells * mesh.nodes * Number.EPSILON * size);
  const sums = new Float64Array(2 * CONSERVED);
  for (let index = 0; index < own.length; index++) {
    const [volume, weights] = [mesh.volume(places[own[index]]), mesh.weightsOf(places[own[index]])];
    for (let node = 0, at = own[index] * cellStride; node < mesh.nodes; node++) {
      for (let part = 0; part < CONSERVED; part++) {
        const term = volume * weights[node] * values[at++];
        const high = coarse[part] + term - coarse[part];
        sums[2 * part] += high;
        sums[2 * part + 1] += fine[part] + (term - high) - fine[part];
      }
    }
  }
  flow.ranks.reduceOverCells(sums, 'sum');
  const total = (part: number): number => sums[2 * part] + sums[2 * part + 1];
  return { mass: total(0), momentum: [total(1), mesh.revolution ? 0 : total(2)], energy: total(3) };
}
