// Columns and rows of rectangles, x fastest, of which some may be solid.
import { tensorProduct } from '../math/lagrange.js';
import {
  NO_NEIGHBOUR,
  NO_SOLID,
  SIDES,
  Mesh,
  type BoundaryFace,
  type Chord,
  type Geometry,
  type MeshAxis,
} from './mesh.js';
import type { Position } from './plane.js';

export class TensorMesh extends Mesh {
  readonly columns: number;
  readonly rows: number;
  readonly geometry: Geometry;
  readonly facesPerCell = this.dimensions;
  private readonly nodeWeights: readonly number[];

  /** A face's owner is the side of the mesh, or 4 plus the index of a solid. */
  constructor(dimensions: number, axes: readonly [MeshAxis, MeshAxis], solids: Int32Array) {
    super(dimensions, axes, solids);
    [this.columns, this.rows] = axes.map(({ edges }) => edges.length - 1);
    this.geometry = { dimensions, axes, solids };
    this.nodeWeights = tensorProduct(axes[0].basis.weights, axes[1].basis.weights);
    this.forEachSide((cell, side) => {
      const next = this.findNeighbour(cell, side);
      if (next !== NO_NEIGHBOUR && solids[next] === NO_SOLID)
        this.neighbours[cell * SIDES + side] = next;
      else {
        const owner = next === NO_NEIGHBOUR ? side : SIDES + solids[next];
        this.faces[cell * SIDES + side] =
          this.boundaryFaces.push({ cell, side, heading: side, owner }) - 1;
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

  narrowest(axis: number): number {
    const { edges } = this.axes[axis];
    return edges
      .slice(1)
      .reduce((least, edge, index) => Math.min(least, edge - edges[index]), Infinity);
  }

  private coordinate(cell: number, axis: number, offset: number): number {
    const { edges } = this.axes[axis];
    const index = this.indexAlong(cell, axis);
    return (0.5 - offset) * edges[index] + (0.5 + offset) * edges[index + 1];
  }

  position(cell: number, alongX: number, alongY: number): Position {
    return { x: this.coordinate(cell, 0, alongX), y: this.coordinate(cell, 1, alongY) };
  }

  centre(cell: number): Position {
    return this.position(cell, 0, 0);
  }

  areaWeightsOf(): readonly number[] {
    return this.nodeWeights;
  }

  facing(_cell: number, side: number): number {
    return side ^ 1;
  }

  isSeam(cell: number, side: number): boolean {
    const neighbour = this.neighbours[cell * SIDES + side];
    return neighbour !== NO_NEIGHBOUR && (side & 1 ? neighbour <= cell : neighbour >= cell);
  }

  /** Each cell numbers the faces on its high sides. */
  faceSlot(side: number): number {
    return side & 1 ? side >> 1 : -1 - (side >> 1);
  }

  normal(cell: number, side: number): Position {
    const length = (side & 1 ? 1 : -1) * this.width(cell, 1 - (side >> 1));
    return side >> 1 ? { x: 0, y: length } : { x: length, y: 0 };
  }

  chordFrom(first: number, side: number): Chord {
    const exit = side ^ 1;
    const cells = [first];
    for (
      let cell = first;
      this.neighbours[cell * SIDES + exit] !== NO_NEIGHBOUR && !this.isSeam(cell, exit);
    )
      cells.push((cell = this.neighbours[cell * SIDES + exit]));
    return { cells, lengths: cells.map((cell) => this.width(cell, side >> 1)), exit };
  }

  /** From a face on the boundary to the next, across any seam. */
  private *cellsFrom({ cell: first, side }: BoundaryFace): Generator<number> {
    for (let cell = first; cell !== NO_NEIGHBOUR; cell = this.neighbours[cell * SIDES + (side ^ 1)])
      yield cell;
  }

  get narrowestGap(): number {
    let narrowest = this.shortestSide;
    for (const face of this.boundaryFaces) {
      if (face.side & 1) continue;
      let gap = 0;
      for (const cell of this.cellsFrom(face)) gap += this.width(cell, face.side >> 1);
      narrowest = Math.min(narrowest, gap);
    }
    return narrowest;
  }

  fastestRate(rates: readonly number[]): number {
    return rates.reduce((sum, rate, axis) => sum + rate / this.narrowest(axis), 0);
  }

  cellsNear(
    faces: readonly BoundaryFace[],
    depthOf: (cell: number, length: number) => number,
  ): number[] {
    const found: number[] = [];
    for (const face of faces) {
      let depth = 0;
      for (const cell of this.cellsFrom(face)) {
        found.push(cell);
        if ((depth += depthOf(cell, this.width(cell, face.side >> 1))) >= 1) break;
      }
    }
    return found;
  }
}
