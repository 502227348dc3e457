// The polynomials of one mesh, evaluated at the nodes of another that covers the same gas. That is
// exact if the other has split the cells or raised the degree.
import { basisAt } from '../math/lagrange.js';
import type { Mesh } from './mesh.js';
import { cellAlong } from './points.js';

export class Interpolation {
  /** [cell][node] of the new mesh: the old cell in which it lies. */
  readonly sources: Int32Array;
  /** [cell][node][old node] */
  private readonly weights: Float64Array;

  constructor(
    readonly from: Mesh,
    readonly to: Mesh,
  ) {
    const [alongX, alongY] = to.axes.map(({ edges, basis }, axis) =>
      Array.from(edges.subarray(1), (end, index) =>
        basis.nodes.map((node) => {
          const old = from.axes[axis];
          const x = (0.5 - node) * edges[index] + (0.5 + node) * end;
          const source = cellAlong(old.edges, x);
          const offset = (x - old.edges[source]) / (old.edges[source + 1] - old.edges[source]);
          return { source, weights: basisAt(old.basis.nodes, offset - 0.5) };
        }),
      ),
    );
    this.sources = new Int32Array(to.cells * to.nodes);
    this.weights = new Float64Array(this.sources.length * from.nodes);
    for (const cell of to.gasCells) {
      let node = cell * to.nodes;
      for (const y of alongY[to.indexAlong(cell, 1)]) {
        for (const x of alongX[to.indexAlong(cell, 0)]) {
          let at = node * from.nodes;
          for (const up of y.weights)
            for (const along of x.weights) this.weights[at++] = up * along;
          this.sources[node++] = y.source * from.columns + x.source;
        }
      }
    }
  }

  /**
   * Each node holds `size` values. An array that leaves out the solid cells comes with each cell's
   * ordinal among those of the gas.
   */
  apply(
    out: Float64Array,
    values: Float64Array,
    size: number,
    ordinals?: Record<'from' | 'to', Int32Array>,
  ): void {
    const { from, to, sources, weights } = this;
    for (const cell of to.gasCells) {
      let at = (ordinals ? ordinals.to[cell] : cell) * to.nodes * size;
      for (let node = cell * to.nodes; node < (cell + 1) * to.nodes; node++) {
        const start = (ordinals ? ordinals.from[sources[node]] : sources[node]) * from.nodes * size;
        for (let part = 0; part < size; part++) {
          let sum = 0;
          for (let old = 0; old < from.nodes; old++)
            sum += weights[node * from.nodes + old] * values[start + old * size + part];
          out[at++] = sum;
        }
      }
    }
  }

  /** For a point on a side of a new cell: the old cell there, and the weights of the points on its same side. */
  alongSide(cell: number, side: number, point: number): { source: number; weights: number[] } {
    const { from, to } = this;
    const line = to.lineNodes(side >> 1, point);
    const node = cell * to.nodes + line[side & 1 ? line.length - 1 : 0];
    const weights = from
      .faceBasis(side)
      .nodes.map((_, old) =>
        from
          .lineNodes(side >> 1, old)
          .reduce((sum, each) => sum + this.weights[node * from.nodes + each], 0),
      );
    return { source: this.sources[node], weights };
  }
}
