import { CONSERVED } from '../case/initial.js';
import type { Mesh } from '../grid/mesh.js';
import { sumOverNodes } from './sample.js';
import type { Totals } from './types.js';

/** Kahan's summation, so that the totals show the drift of the scheme and not their own. */
function integrate(mesh: Mesh, conserved: Float64Array, component: number): number {
  let [sum, lost] = [0, 0];
  for (let cell = 0; cell < mesh.cells; cell++) {
    const term =
      mesh.volume(cell) * sumOverNodes(conserved, CONSERVED, cell, component, mesh.nodeWeights) -
      lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return sum;
}

export function totalsOf(mesh: Mesh, conserved: Float64Array): Totals {
  const [mass, momentumX, momentumY, energy] = [0, 1, 2, 3].map((component) =>
    integrate(mesh, conserved, component),
  );
  return { mass, momentum: [momentumX, momentumY], energy };
}
