// The polynomials of one mesh, evaluated at the nodes of another that covers the same gas. That is
// exact if the other has split the cells or raised the degree.
import { basisAt } from '../math/lagrange.js';
import type { Mesh, MeshAxis } from './mesh.js';
import { cellAlong } from './points.js';

/** Along one axis: the old cell that holds a point, and the weights of its nodes there. */
interface Stencil {
  source: number;
  weights: number[];
}

function stencilAt({ edges, basis }: MeshAxis, x: number): Stencil {
  const source = cellAlong(edges, x);
  const offset = (x - edges[source]) / (edges[source + 1] - edges[source]);
  return { source, weights: basisAt(basis.nodes, offset - 0.5) };
}

export class Interpolation {
  /** [axis][index along it][node] */
  private readonly stencils: Stencil[][][];

  constructor(
    readonly from: Mesh,
    readonly to: Mesh,
  ) {
    this.stencils = to.axes.map(({ edges, basis }, axis) =>
      Array.from(edges.subarray(1), (end, index) =>
        basis.nodes.map((node) =>
          stencilAt(from.axes[axis], (0.5 - node) * edges[index] + (0.5 + node) * end),
        ),
      ),
    );
  }

  private stencilsOf(cell: number, axis: number): Stencil[] {
    return this.stencils[axis][this.to.indexAlong(cell, axis)];
  }

  /** The old cell in which a new one's first node lies. */
  sourceOf(cell: number): number {
    return (
      this.stencilsOf(cell, 1)[0].source * this.from.columns + this.stencilsOf(cell, 0)[0].source
    );
  }

  /**
   * Adds to `out`. Each node holds `size` values. An array that leaves out the solid cells comes with each cell's
   * ordinal among those of the gas.
   */
  apply(
    out: Float64Array,
    values: Float64Array,
    size: number,
    ordinals?: Record<'from' | 'to', Int32Array>,
  ): void {
    const { from, to } = this;
    for (const cell of to.gasCells) {
      let at = (ordinals ? ordinals.to[cell] : cell) * to.nodes * size;
      for (const y of this.stencilsOf(cell, 1)) {
        for (const x of this.stencilsOf(cell, 0)) {
          const source = y.source * from.columns + x.source;
          let old = (ordinals ? ordinals.from[source] : source) * from.nodes * size;
          for (let row = 0; row < y.weights.length; row++) {
            for (let column = 0; column < x.weights.length; column++) {
              const weight = y.weights[row] * x.weights[column];
              for (let part = 0; part < size; part++) out[at + part] += weight * values[old++];
            }
          }
          at += size;
        }
      }
    }
  }

  /** For a point on a side of a new cell: the old cell there, and the weights of the points on its same side. */
  alongSide(cell: number, side: number, point: number): Stencil {
    const across = this.stencilsOf(cell, side >> 1);
    const end = across[side & 1 ? across.length - 1 : 0].source;
    const { source, weights } = this.stencilsOf(cell, 1 - (side >> 1))[point];
    const [column, row] = side >> 1 ? [source, end] : [end, source];
    return { source: row * this.from.columns + column, weights };
  }
}
