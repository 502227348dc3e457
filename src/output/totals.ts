import { CONSERVED } from '../case/initial.js';
import type { Mesh } from '../grid/mesh.js';
import type { Totals } from './types.js';

/** Kahan's summation, so that the totals show the drift of the scheme and not their own. */
export function totalsOf(
  mesh: Mesh,
  conserved: Float64Array,
  cellStride = mesh.nodes * CONSERVED,
): Totals {
  const sums = new Float64Array(CONSERVED);
  const lost = new Float64Array(CONSERVED);
  for (const cell of mesh.gasCells) {
    const volume = mesh.volume(cell);
    for (let part = 0; part < CONSERVED; part++) {
      let mean = 0;
      for (let node = 0; node < mesh.nodes; node++)
        mean += mesh.nodeWeights[node] * conserved[cell * cellStride + node * CONSERVED + part];
      const term = volume * mean - lost[part];
      const next = sums[part] + term;
      lost[part] = next - sums[part] - term;
      sums[part] = next;
    }
  }
  return { mass: sums[0], momentum: [sums[1], sums[2]], energy: sums[3] };
}
