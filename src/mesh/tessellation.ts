// Triangles and quadrilaterals as plain data: what a mesher or a file gives, once it is checked and put in order.
import { refuse, refuseAsTooLarge } from '../messages/errors.js';
import { brief, describePlace } from '../messages/phrases.js';
import {
  cross,
  distance,
  dot,
  halvesOf,
  middleOf,
  midpoint,
  minus,
  plus,
  type Arc,
  type Position,
} from './plane.js';

export const CORNERS = 4;
export const NO_CURVE = -1;
const MOST_CELLS = 1_000_000;

/** A stretch of the boundary. */
export interface Curve {
  /** The groups that it belongs to, each as its names. The first name is the one to show. */
  groups: string[][];
  /** Whether a file says that it is periodic. */
  isPeriodic?: boolean;
  /** Of a round mesh. */
  isAxis?: boolean;
}

export interface Tessellation {
  /** [point][axis] */
  points: Float64Array;
  /** [cell][corner], anticlockwise. A triangle has its last one twice. */
  corners: Int32Array;
  /** [cell][edge], where an edge begins at its corner. Only the boundary has curves and bulges. */
  labels: Int32Array;
  bulges: Float64Array;
  curves: Curve[];
  /** A file's groups that lie within the gas, each as its names. */
  inner?: string[][];
}

export const pointAt = (points: ArrayLike<number>, index: number): Position => ({
  x: points[2 * index],
  y: points[2 * index + 1],
});

export function edgeOf(
  { points, corners, bulges }: Pick<Tessellation, 'points' | 'corners' | 'bulges'>,
  cell: number,
  edge: number,
): Arc {
  return {
    from: pointAt(points, corners[cell * CORNERS + edge]),
    to: pointAt(points, corners[cell * CORNERS + ((edge + 1) % CORNERS)]),
    bulge: bulges[cell * CORNERS + edge],
  };
}

export const isTriangle = ({ corners }: Pick<Tessellation, 'corners'>, cell: number): boolean =>
  corners[cell * CORNERS + 2] === corners[cell * CORNERS + 3];

/** A number for each directed edge, kept in a short list for each point. */
export class EdgeTable {
  private readonly heads: Int32Array;
  /** Threes: the edge's end, its number, and the next entry. */
  private readonly entries: number[] = [];

  constructor(points: number) {
    this.heads = new Int32Array(points).fill(-1);
  }

  add(from: number, to: number, value: number): void {
    this.heads[from] = this.entries.push(to, value, this.heads[from]) - 3;
  }

  find(from: number, to: number): number | undefined {
    for (let at = this.heads[from]; at >= 0; at = this.entries[at + 2])
      if (this.entries[at] === to) return this.entries[at + 1];
    return undefined;
  }
}

export function refuseAt(place: Position, fault: string, key = 'mesh'): never {
  return refuse(key, `${fault} at ${describePlace(place)}`);
}

export function checkCellCount(count: number, remedy: string): void {
  if (count > MOST_CELLS)
    refuseAsTooLarge(
      `expected at most ${MOST_CELLS} cells, got about ${brief(count, 2)}; ${remedy}`,
    );
}

/** Anticlockwise. A quadrilateral that is not convex becomes two triangles, because sweeps need convex cells. */
function convexParts(points: Float64Array, given: readonly number[]): number[][] {
  const corners = given.filter((corner, at) => corner !== given[(at + 1) % given.length]);
  const places = corners.map((corner) => pointAt(points, corner));
  const edges = places.map((place, at) => minus(places[(at + 1) % places.length], place));
  const turns = edges.map((edge, at) => cross(edges[(at + edges.length - 1) % edges.length], edge));
  const area = turns.reduce((sum, turn) => sum + turn, 0);
  const size = edges.reduce((most, edge) => Math.max(most, dot(edge, edge)), 0);
  const dents = [...turns.keys()].filter(
    (at) => !(Math.sign(area) * turns[at] > 1e-9 * Math.abs(area)),
  );
  if (!(Math.abs(area) > 1e-12 * size) || dents.length > 1)
    refuseAt(pointAt(points, given[0]), 'a cell is folded or has no area,');
  if (dents.length === 0) return [area > 0 ? corners : corners.reverse()];
  return [1, 2].flatMap((step) =>
    convexParts(
      points,
      [0, step, step + 1].map((at) => corners[(dents[0] + at) % CORNERS]),
    ),
  );
}

/** Along Morton's curve, so that neighbours lie close in memory. */
function inLocalOrder(points: Float64Array, cells: number[][]): number[][] {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const corners of cells) {
    for (let axis = 0; axis < 2; axis++) {
      low[axis] = Math.min(low[axis], points[2 * corners[0] + axis]);
      high[axis] = Math.max(high[axis], points[2 * corners[0] + axis]);
    }
  }
  // Not a power of two, which would put the points of a regular mesh on the edges of the boxes.
  const scale = 65_521 / (Math.max(high[0] - low[0], high[1] - low[1]) || 1);
  const keys = Float64Array.from(cells, ([corner], cell) => {
    const [x, y] = [0, 1].map((axis) =>
      Math.floor(0.37 + scale * (points[2 * corner + axis] - low[axis])),
    );
    let key = 0;
    for (let bit = 15; bit >= 0; bit--) key = 4 * key + ((x >> bit) & 1) + 2 * ((y >> bit) & 1);
    return key * cells.length + cell;
  });
  return Array.from(keys.sort(), (key) => cells[key % cells.length]);
}

/** What lies on a directed edge of the boundary. */
export type Labeller = (from: number, to: number) => { label: number; bulge: number };

/**
 * A triangle's nodes crowd towards its last corner, which shortens the step. So it stands on its longest
 * edge, unless it has one on the boundary, where the nodes' lines should meet the wall.
 */
function onItsBase(
  points: Float64Array,
  corners: readonly number[],
  isOuter: (from: number, to: number) => boolean,
): number[] {
  let [base, best] = [0, 0];
  for (const [edge, from] of corners.entries()) {
    const to = corners[(edge + 1) % 3];
    const merit =
      distance(pointAt(points, from), pointAt(points, to)) * (isOuter(from, to) ? 2 : 1);
    // Rounding must not choose among equal edges.
    if (merit > best * (1 + 1e-6)) [base, best] = [edge, merit];
  }
  return [0, 1, 2, 2].map((step) => corners[(base + step) % 3]);
}

/** Cells may run either way round. */
export function tessellate(
  points: Float64Array,
  given: readonly (readonly number[])[],
  curves: Curve[],
  labelOf: Labeller,
): Tessellation {
  const cells = inLocalOrder(
    points,
    given.flatMap((corners) => convexParts(points, corners)),
  );
  const edges = new EdgeTable(points.length / 2);
  for (const corners of cells) {
    for (const [edge, from] of corners.entries()) {
      const to = corners[(edge + 1) % corners.length];
      if (edges.find(from, to) !== undefined)
        refuseAt(
          midpoint(pointAt(points, from), pointAt(points, to)),
          'a cell is folded over its neighbour,',
        );
      edges.add(from, to, 0);
    }
  }
  const isOuter = (from: number, to: number): boolean =>
    from !== to && edges.find(to, from) === undefined;
  const corners = new Int32Array(cells.length * CORNERS);
  const [labels, bulges] = [corners.map(() => NO_CURVE), new Float64Array(corners.length)];
  for (const [cell, own] of cells.entries()) {
    const four = own.length === CORNERS ? own : onItsBase(points, own, isOuter);
    for (const [edge, from] of four.entries()) {
      const [at, to] = [cell * CORNERS + edge, four[(edge + 1) % CORNERS]];
      corners[at] = from;
      if (isOuter(from, to)) ({ label: labels[at], bulge: bulges[at] } = labelOf(from, to));
    }
  }
  return { points, corners, labels, bulges, curves };
}

/** Cuts each cell in four. New points on the boundary lie on its arcs. */
export function splitCells(old: Tessellation): Tessellation {
  const count = old.corners.length / CORNERS;
  const points = Array.from(old.points);
  const addPoint = ({ x, y }: Position): number => points.push(x, y) / 2 - 1;
  const middles = new EdgeTable(points.length / 2);
  const halves = new EdgeTable(points.length / 2 + (CORNERS + 1) * count);
  const cells: number[][] = [];
  for (let cell = 0; cell < count; cell++) {
    const edges = isTriangle(old, cell) ? [0, 1, 3] : [0, 1, 2, 3];
    const ends = edges.map((edge) => old.corners[cell * CORNERS + edge]);
    const own = edges.map((edge, at) => {
      const [from, to] = [ends[at], ends[(at + 1) % ends.length]];
      const middle = middles.find(to, from) ?? addPoint(middleOf(edgeOf(old, cell, edge)));
      middles.add(from, to, middle);
      if (old.labels[cell * CORNERS + edge] === NO_CURVE) return middle;
      halves.add(from, middle, cell * CORNERS + edge);
      halves.add(middle, to, cell * CORNERS + edge);
      return middle;
    });
    const meanOf = (indices: number[]): Position =>
      indices.reduce((sum, index) => plus(sum, pointAt(points, index), 1 / CORNERS), {
        x: 0,
        y: 0,
      });
    const centre =
      edges.length === 3 ? [] : [addPoint(plus(meanOf(own), minus(meanOf(own), meanOf(ends))))];
    for (const [at, end] of ends.entries())
      cells.push([end, own[at], ...centre, own[(at + ends.length - 1) % ends.length]]);
    if (edges.length === 3) cells.push(own);
  }
  return tessellate(Float64Array.from(points), cells, old.curves, (from, to) => {
    const at =
      halves.find(from, to) ?? refuseAt(pointAt(points, from), 'a cell is too curved to be split,');
    return { label: old.labels[at], bulge: halvesOf(edgeOf(old, at >> 2, at & 3))[0].bulge };
  });
}

/** As a file holds it, with doubles for its integers. */
export type StoredTessellation = Omit<Tessellation, 'corners' | 'labels'> &
  Record<'corners' | 'labels', Float64Array>;

export function storeTessellation(given: Tessellation): StoredTessellation {
  return {
    ...given,
    corners: Float64Array.from(given.corners),
    labels: Float64Array.from(given.labels),
  };
}

export function restoreTessellation(stored: StoredTessellation): Tessellation {
  return {
    ...stored,
    corners: Int32Array.from(stored.corners),
    labels: Int32Array.from(stored.labels),
  };
}
