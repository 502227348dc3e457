// A tensor mesh. The solver sees only its tables of neighbours, faces and widths.
import { tensorProduct } from '../math/lagrange.js';
import type { Place } from '../messages/phrases.js';
import type { Basis } from './basis.js';

export const SIDES = 4;
export const NO_NEIGHBOUR = -1;
export const NO_SOLID = -1;

export interface MeshAxis {
  edges: Float64Array;
  basis: Basis;
  isPeriodic: boolean;
}

export interface BoundaryFace {
  cell: number;
  side: number;
  /** The side of the mesh, or 4 plus the index of a solid. */
  owner: number;
}

export interface Position {
  x: number;
  y: number;
}

export class Mesh {
  readonly columns: number;
  readonly rows: number;
  /** With the solid ones. */
  readonly cells: number;
  readonly gasCells: Int32Array;
  /** In one cell. */
  readonly nodes: number;
  readonly nodeWeights: readonly number[];
  /** The most points that a face has. */
  readonly facePoints: number;
  /** [cell][side] */
  readonly neighbours: Int32Array;
  /** [cell][side]; the faces on the boundary are numbered first. */
  readonly faces: Int32Array;
  readonly boundaryFaces: BoundaryFace[] = [];

  /** A 1D mesh has one row of unit height and degree 0. */
  constructor(
    readonly dimensions: number,
    readonly axes: readonly [MeshAxis, MeshAxis],
    /** [cell] */
    readonly solids: Int32Array,
  ) {
    [this.columns, this.rows] = axes.map(({ edges }) => edges.length - 1);
    this.cells = this.columns * this.rows;
    this.gasCells = solids.map((_, cell) => cell).filter((cell) => solids[cell] === NO_SOLID);
    this.nodeWeights = tensorProduct(axes[0].basis.weights, axes[1].basis.weights);
    this.nodes = this.nodeWeights.length;
    this.facePoints = dimensions === 1 ? 1 : 1 + Math.max(...axes.map(({ basis }) => basis.degree));
    this.neighbours = new Int32Array(this.cells * SIDES).fill(NO_NEIGHBOUR);
    this.faces = new Int32Array(this.cells * SIDES);

    this.forEachSide((cell, side) => {
      const next = this.findNeighbour(cell, side);
      if (next !== NO_NEIGHBOUR && solids[next] === NO_SOLID)
        this.neighbours[cell * SIDES + side] = next;
      else {
        const owner = next === NO_NEIGHBOUR ? side : SIDES + solids[next];
        this.faces[cell * SIDES + side] = this.boundaryFaces.push({ cell, side, owner }) - 1;
      }
    });
    let count = this.boundaryFaces.length;
    this.forEachSide((cell, side) => {
      const neighbour = this.neighbours[cell * SIDES + side];
      if (neighbour === NO_NEIGHBOUR || (side & 1) === 0) return;
      this.faces[cell * SIDES + side] = this.faces[neighbour * SIDES + (side ^ 1)] = count++;
    });
  }

  private forEachSide(visit: (cell: number, side: number) => void): void {
    for (const cell of this.gasCells) {
      for (let side = 0; side < 2 * this.dimensions; side++) visit(cell, side);
    }
  }

  private findNeighbour(cell: number, side: number): number {
    const axis = side >> 1;
    const count = axis === 0 ? this.columns : this.rows;
    const index = this.indexAlong(cell, axis);
    const next = index + (side & 1 ? 1 : -1);
    if ((next < 0 || next === count) && !this.axes[axis].isPeriodic) return NO_NEIGHBOUR;
    return cell + (((next + count) % count) - index) * (axis === 0 ? 1 : this.columns);
  }

  indexAlong(cell: number, axis: number): number {
    return axis === 0 ? cell % this.columns : Math.floor(cell / this.columns);
  }

  width(cell: number, axis: number): number {
    const { edges } = this.axes[axis];
    const index = this.indexAlong(cell, axis);
    return edges[index + 1] - edges[index];
  }

  extent(axis: number): number {
    const { edges } = this.axes[axis];
    return edges[edges.length - 1] - edges[0];
  }

  get longestSide(): number {
    return Math.max(this.extent(0), this.extent(this.dimensions - 1));
  }

  get shortestSide(): number {
    return Math.min(this.extent(0), this.extent(this.dimensions - 1));
  }

  narrowest(axis: number): number {
    const { edges } = this.axes[axis];
    return edges
      .slice(1)
      .reduce((least, edge, index) => Math.min(least, edge - edges[index]), Infinity);
  }

  volume(cell: number): number {
    return this.width(cell, 0) * this.width(cell, 1);
  }

  /** `offset` runs from −1/2 to 1/2 across the cell. */
  coordinate(cell: number, axis: number, offset = 0): number {
    const { edges } = this.axes[axis];
    const index = this.indexAlong(cell, axis);
    return (0.5 - offset) * edges[index] + (0.5 + offset) * edges[index + 1];
  }

  centre(cell: number): Position {
    return { x: this.coordinate(cell, 0), y: this.coordinate(cell, 1) };
  }

  /** The centre, as a message names it. */
  place(cell: number): Place {
    return this.dimensions === 2 ? this.centre(cell) : { x: this.coordinate(cell, 0) };
  }

  nodePosition(cell: number, node: number): Position {
    const [alongX, alongY] = this.axes.map(({ basis }) => basis.nodes);
    return {
      x: this.coordinate(cell, 0, alongX[node % alongX.length]),
      y: this.coordinate(cell, 1, alongY[Math.floor(node / alongX.length)]),
    };
  }

  /** The nodes of a cell that lie along an axis, on the line through one point of a face. */
  lineNodes(axis: number, point: number): number[] {
    const across = this.axes[0].basis.nodes.length;
    return this.axes[axis].basis.nodes.map((_, index) =>
      axis === 0 ? point * across + index : index * across + point,
    );
  }

  /** The basis along a side. */
  faceBasis(side: number): Basis {
    return this.axes[1 - (side >> 1)].basis;
  }

  /** Where a point of a side lies, as `coordinate` counts. */
  faceOffsets(side: number, point: number): number[] {
    const offsets = [(side & 1) - 0.5, this.faceBasis(side).nodes[point]];
    return side >> 1 === 0 ? offsets : offsets.reverse();
  }

  facePosition({ cell, side }: BoundaryFace, point: number): Position {
    const offsets = this.faceOffsets(side, point);
    return { x: this.coordinate(cell, 0, offsets[0]), y: this.coordinate(cell, 1, offsets[1]) };
  }
}
