// Where the mesh's error is made. A finer run differs everywhere, because errors travel, but only where
// a cell is too large does the difference vary within that cell.
import { CONSERVED, primitiveOf } from '../gas/variables.js';
import type { Interpolation } from '../mesh/interpolation.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { valuesOf } from './answer.js';
import type { Comparison } from './comparison.js';

/** [index along the axis]: that variance, integrated over a column or a row of cells. An unstructured mesh has one for each cell. */
export function detailAlong(
  axis: number,
  { problem: { gas }, observation, scales: { amplitudes } }: Comparison,
  interpolation: Interpolation,
  finer: Float64Array,
): number[] {
  const { from, to } = interpolation;
  const coarse = new Float64Array(finer.length);
  interpolation.apply(coarse, observation.conserved, CONSERVED);
  const means = new Float64Array(from.cells * CONSERVED);
  const squares = new Float64Array(from.cells);
  for (const cell of to.gasCells) {
    const source = interpolation.sourceOf(cell);
    for (const [node, weight] of to.weightsOf(cell).entries()) {
      const at = (cell * to.nodes + node) * CONSERVED;
      const share = (weight * to.volume(cell)) / from.volume(source);
      const [now, old] = [
        valuesOf(primitiveOf(gas, finer, at)),
        valuesOf(primitiveOf(gas, coarse, at)),
      ];
      for (let part = 0; part < CONSERVED; part++) {
        // The coarse polynomial need not be a gas at a new node.
        const gap = Math.max(-1, Math.min(1, (now[part] - old[part]) / amplitudes[part])) || 0;
        means[source * CONSERVED + part] += share * gap;
        squares[source] += share * gap * gap;
      }
    }
  }
  const details = new Array<number>(
    from instanceof TensorMesh ? from.axes[axis].edges.length - 1 : from.cells,
  ).fill(0);
  for (const cell of from.gasCells) {
    const variance = means
      .subarray(cell * CONSERVED, (cell + 1) * CONSERVED)
      .reduce((left, mean) => left - mean * mean, squares[cell]);
    details[from instanceof TensorMesh ? from.indexAlong(cell, axis) : cell] +=
      Math.max(0, variance) * from.volume(cell);
  }
  return details;
}
