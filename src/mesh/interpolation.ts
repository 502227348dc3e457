// The polynomials of one mesh, evaluated at the nodes of another that covers the same gas. That is
// exact if the other has split the cells or raised the degree.
import { basisAt } from '../math/lagrange.js';
import { MappedMesh } from './mapped-mesh.js';
import type { Mesh, MeshAxis } from './mesh.js';
import { cellAlong, weightsAt } from './points.js';
import { TensorMesh } from './tensor-mesh.js';

type Values = Float32Array | Float64Array;
/** The new cells to fill, and each cell's place in the old array and in the new. */
type Selection = Record<'cells' | 'from' | 'to', Int32Array>;
type SideStencil = Stencil & { side: number };

export interface Interpolation {
  readonly from: Mesh;
  readonly to: Mesh;
  /** The old cell in which a new one lies, or begins. */
  sourceOf(cell: number): number;
  /** The old cells that a new one reads. */
  sourcesOf(cell: number): number[];
  /** Adds to `out`. Each node holds `size` values. Without a selection, both arrays have every cell of their meshes. */
  apply(out: Values, values: Values, size: number, selection?: Selection): void;
  /** For a point on a side of a new cell: the old cell and side there, and the weights of that side's points. */
  alongSide(cell: number, side: number, point: number): SideStencil;
}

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

class TensorInterpolation implements Interpolation {
  /** [axis][index along it][node] */
  private readonly stencils: Stencil[][][];

  constructor(
    readonly from: TensorMesh,
    readonly to: TensorMesh,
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

  sourceOf(cell: number): number {
    return (
      this.stencilsOf(cell, 1)[0].source * this.from.columns + this.stencilsOf(cell, 0)[0].source
    );
  }

  sourcesOf(cell: number): number[] {
    return this.stencilsOf(cell, 1).flatMap((y) =>
      this.stencilsOf(cell, 0).map((x) => y.source * this.from.columns + x.source),
    );
  }

  apply(out: Values, values: Values, size: number, selection?: Selection): void {
    const { from, to } = this;
    for (const cell of selection?.cells ?? to.gasCells) {
      let at = (selection?.to[cell] ?? cell) * to.nodes * size;
      for (const y of this.stencilsOf(cell, 1)) {
        for (const x of this.stencilsOf(cell, 0)) {
          const source = y.source * from.columns + x.source;
          let old = (selection?.from[source] ?? source) * from.nodes * size;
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

  alongSide(cell: number, side: number, point: number): SideStencil {
    const across = this.stencilsOf(cell, side >> 1);
    const end = across[side & 1 ? across.length - 1 : 0].source;
    const { source, weights } = this.stencilsOf(cell, 1 - (side >> 1))[point];
    const [column, row] = side >> 1 ? [source, end] : [end, source];
    return { source: row * this.from.columns + column, side, weights };
  }
}

class MappedInterpolation implements Interpolation {
  private readonly sources: Int32Array;

  constructor(
    readonly from: MappedMesh,
    readonly to: Mesh,
  ) {
    let last: number | undefined;
    this.sources = to.gasCells.map((cell) =>
      from === to ? cell : (last = from.map.nearest(to.centre(cell), last).cell),
    );
  }

  sourceOf(cell: number): number {
    return this.sources[cell];
  }

  /** [cell][node], found when first needed. */
  private readonly stencils: (Stencil[] | undefined)[] = [];

  private stencilsOf(cell: number): Stencil[] {
    const { from, to } = this;
    return (this.stencils[cell] ??= Array.from({ length: to.nodes }, (_, node) => {
      const { cell: source, offsets } = from.map.nearest(
        to.nodePosition(cell, node),
        this.sources[cell],
      );
      return { source, weights: weightsAt(from, offsets) };
    }));
  }

  sourcesOf(cell: number): number[] {
    return [this.sources[cell], ...this.stencilsOf(cell).map(({ source }) => source)];
  }

  apply(out: Values, values: Values, size: number, selection?: Selection): void {
    const { from, to } = this;
    for (const cell of selection?.cells ?? to.gasCells) {
      let at = (selection?.to[cell] ?? cell) * to.nodes * size;
      for (const { source, weights } of this.stencilsOf(cell)) {
        let old = (selection?.from[source] ?? source) * from.nodes * size;
        for (const weight of weights)
          for (let part = 0; part < size; part++) out[at + part] += weight * values[old++];
        at += size;
      }
    }
  }

  alongSide(cell: number, side: number, point: number): SideStencil {
    const { from, to } = this;
    const { cell: source, offsets } = from.map.nearest(
      to.position(cell, ...to.faceOffsets(side, point)),
      this.sources[cell],
    );
    const axis = Number(Math.abs(offsets[1]) > Math.abs(offsets[0]));
    return {
      source,
      side: 2 * axis + Number(offsets[axis] > 0),
      weights: basisAt(from.axes[0].basis.nodes, offsets[1 - axis]),
    };
  }
}

/** Between two meshes of one kind. */
export function interpolationBetween(from: Mesh, to: Mesh): Interpolation {
  if (from instanceof MappedMesh) return new MappedInterpolation(from, to);
  if (from instanceof TensorMesh && to instanceof TensorMesh)
    return new TensorInterpolation(from, to);
  throw new Error('a flow cannot be carried between these meshes');
}
