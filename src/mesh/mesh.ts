// What the solver knows of any mesh. Every cell is the image of a square, with the same Gauss nodes.
// assembly/mesh.ts says how sides are numbered.
import type { Place } from '../messages/phrases.js';
import type { Basis } from './basis.js';
import { lengthOf, type Position } from './plane.js';
import type { Tessellation } from './tessellation.js';

export const SIDES = 4;
export const NO_NEIGHBOUR = -1;
export const NO_SOLID = -1;

export interface MeshAxis {
  /** Of the columns or rows. A mesh that has none gives its two ends. */
  edges: Float64Array;
  basis: Basis;
  isPeriodic: boolean;
}

export interface BoundaryFace {
  cell: number;
  side: number;
  /** The side of a square whose normal is nearest to its own. */
  heading: number;
  /** Which named part of the boundary it is on. */
  owner: number;
}

/** The part of a mesh that is plain data. */
export interface Geometry extends Pick<Mesh, 'axes' | 'dimensions' | 'solids'> {
  /** Of an unstructured mesh. */
  tessellation?: Tessellation;
}

/** The cells along the normal from a side to the next boundary or seam. */
export interface Chord {
  cells: number[];
  lengths: number[];
  /** The side by which it leaves the last. */
  exit: number;
}

/** The tables of assembly/mesh.ts for a round mesh. */
export interface Revolved extends Record<
  'girths' | 'faceGirths' | 'meanGirths' | 'curvatures',
  Float64Array
> {
  /** The largest. */
  radius: number;
  /** [cell][node]: quadrature weights, which sum to 1. */
  weights: number[][];
  mapped?: Record<'fluxMetrics' | 'fluxNormals' | 'inverseMeasures', Float64Array>;
}

export abstract class Mesh {
  /** If it stands for its revolution about the x axis. Its volumes and areas are then those of whole rings. */
  revolution: Revolved | undefined;
  /** With the solid ones. */
  readonly cells: number;
  readonly gasCells: Int32Array;
  /** In one cell. */
  readonly nodes: number;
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
    this.cells = solids.length;
    this.gasCells = solids.map((_, cell) => cell).filter((cell) => solids[cell] === NO_SOLID);
    this.nodes = axes[0].basis.nodes.length * axes[1].basis.nodes.length;
    this.facePoints = dimensions === 1 ? 1 : 1 + Math.max(...axes.map(({ basis }) => basis.degree));
    this.neighbours = new Int32Array(this.cells * SIDES).fill(NO_NEIGHBOUR);
    this.faces = new Int32Array(this.cells * SIDES);
  }

  /** The part that is plain data, and enough to find a point. */
  abstract readonly geometry: Geometry;
  /** How many faces a part of the mesh numbers for each of its cells. */
  abstract readonly facesPerCell: number;

  /** [node]: quadrature weights, which sum to 1, in the plane. */
  abstract areaWeightsOf(cell: number): readonly number[];
  /** Along the cell's own axis. The two multiply to its area. */
  abstract width(cell: number, axis: number): number;
  abstract narrowest(axis: number): number;
  /** Offsets run from −1/2 to 1/2 across the cell. */
  abstract position(cell: number, first: number, second: number): Position;
  abstract centre(cell: number): Position;
  /** What the neighbour calls a side. */
  abstract facing(cell: number, side: number): number;
  /** Whether a side joins two ends of a periodic mesh. */
  abstract isSeam(cell: number, side: number): boolean;
  /** Which of a cell's own faces a side is, or if negative, −1 − which of its neighbour's. */
  abstract faceSlot(side: number): number;
  /** Outwards at a point of a side, and as long as the whole side would be at that rate. */
  abstract normal(cell: number, side: number, point: number): Position;
  abstract chordFrom(cell: number, side: number): Chord;
  /** The shortest way across the gas that is more than a corner. */
  abstract get narrowestGap(): number;
  /** The most that the DG operator can change a node in unit time, given its rate for a unit cell along each axis. */
  abstract fastestRate(rates: readonly number[]): number;
  /** The cells within a depth of 1 of some faces, where a length in a cell counts for `depthOf` it. */
  abstract cellsNear(
    faces: readonly BoundaryFace[],
    depthOf: (cell: number, length: number) => number,
  ): number[];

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

  /** [node]: those of a mean over the volume. */
  weightsOf(cell: number): readonly number[] {
    return this.revolution?.weights[cell] ?? this.areaWeightsOf(cell);
  }

  volume(cell: number): number {
    return this.area(cell) * (this.revolution?.meanGirths[cell] ?? 1);
  }

  area(cell: number): number {
    return this.width(cell, 0) * this.width(cell, 1);
  }

  /** The centre, as a message names it. */
  place(cell: number): Place {
    return this.dimensions === 2 ? this.centre(cell) : { x: this.centre(cell).x };
  }

  nodePosition(cell: number, node: number): Position {
    const [first, second] = [this.axes[0].basis.nodes, this.axes[1].basis.nodes];
    return this.position(cell, first[node % first.length], second[Math.floor(node / first.length)]);
  }

  /** The basis along a side. */
  faceBasis(side: number): Basis {
    return this.axes[1 - (side >> 1)].basis;
  }

  /** Where a point of a side lies, as `position` counts. `along` may stand for any other place on it. */
  faceOffsets(
    side: number,
    point: number,
    along = this.faceBasis(side).nodes[point],
  ): [number, number] {
    return side >> 1 === 0 ? [(side & 1) - 0.5, along] : [along, (side & 1) - 0.5];
  }

  facePosition({ cell, side }: BoundaryFace, point: number): Position {
    return this.position(cell, ...this.faceOffsets(side, point));
  }

  /** [point]: its part of the face's area, which in a plane is per unit depth. */
  pointAreas({ cell, side }: Pick<BoundaryFace, 'cell' | 'side'>): number[] {
    const start = (cell * SIDES + side) * this.facePoints;
    return this.faceBasis(side).weights.map(
      (weight, point) =>
        weight *
        lengthOf(this.normal(cell, side, point)) *
        (this.revolution?.faceGirths[start + point] ?? 1),
    );
  }

  faceArea(face: Pick<BoundaryFace, 'cell' | 'side'>): number {
    return this.pointAreas(face).reduce((sum, area) => sum + area, 0);
  }

  /** Outwards, at a point of the face or else on average. */
  unitNormal({ cell, side }: BoundaryFace, point?: number): Position {
    const { weights } = this.faceBasis(side);
    const sum = { x: 0, y: 0 };
    for (const each of point === undefined ? weights.keys() : [point]) {
      const { x, y } = this.normal(cell, side, each);
      sum.x += weights[each] * x;
      sum.y += weights[each] * y;
    }
    return { x: sum.x / lengthOf(sum), y: sum.y / lengthOf(sum) };
  }
}
