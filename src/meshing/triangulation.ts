// The Delaunay triangulation of some points, and which of its triangles lie in the gas.
import Delaunator from 'delaunator';
import {
  cross,
  distance,
  dot,
  midpoint,
  minus,
  plus,
  rightOf,
  type Position,
} from '../mesh/plane.js';
import { EdgeTable, refuseAt } from '../mesh/tessellation.js';
import type { BoundarySegment, Vertex } from './outline-points.js';

const nextOf = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

export function circumcentreOf({ 0: a, 1: b, 2: c }: readonly Position[]): Position {
  const [u, v] = [minus(b, a), minus(c, a)];
  const scale = 0.5 / cross(u, v);
  return plus(plus(a, rightOf(v), scale * dot(u, u)), rightOf(u), -scale * dot(v, v));
}

/** Its half-edges are numbered three to a triangle, which lies on their right. */
export class Triangulation {
  /** The triangles in the gas, unless segments are `missing`. */
  readonly inside: number[] = [];
  /** Segments of the boundary that are no edge of it. */
  readonly missing: BoundarySegment[] = [];
  /** By half-edge on the side of the gas. */
  readonly segments = new Map<number, BoundarySegment>();
  private readonly starts: Uint32Array;
  private readonly opposites: Int32Array;

  constructor(
    readonly vertices: readonly Vertex[],
    segments: Iterable<BoundarySegment>,
    [low, high]: [Position, Position],
  ) {
    const [middle, scale] = [midpoint(low, high), 1 / distance(low, high)];
    const coordinates = new Float64Array(2 * vertices.length + 8);
    for (const [index, vertex] of vertices.entries()) {
      vertex.index = index;
      coordinates[2 * index] = scale * (vertex.x - middle.x);
      coordinates[2 * index + 1] = scale * (vertex.y - middle.y);
    }
    // A frame keeps points in a line off the hull, where rounding would make slivers of them.
    coordinates.set([-2, -2.1, 2.2, -2, 2, 2.3, -2.4, 2], 2 * vertices.length);
    ({ triangles: this.starts, halfedges: this.opposites } = new Delaunator(coordinates));
    const edges = new EdgeTable(vertices.length + 4);
    for (let edge = 0; edge < this.starts.length; edge++)
      if (vertices.at(this.starts[edge])?.pieces.length)
        edges.add(this.starts[edge], this.starts[nextOf(edge)], edge);
    for (const segment of segments) {
      const edge = edges.find(segment.to.index, segment.from.index);
      if (edge === undefined) this.missing.push(segment);
      else this.segments.set(edge, segment);
    }
    if (this.missing.length === 0) this.flood();
  }

  private flood(): void {
    const isInside = new Uint8Array(this.starts.length / 3);
    const enter = (triangle: number): void => {
      if (!isInside[triangle]) this.inside.push(triangle);
      isInside[triangle] = 1;
    };
    for (const edge of this.segments.keys()) enter(Math.floor(edge / 3));
    for (const triangle of this.inside) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        // A chord has cut across another stretch of the boundary, so the gas has run out to the frame.
        if (this.starts[edge] >= this.vertices.length) {
          for (const segment of this.segments.values())
            if (segment.piece.bulge !== 0) this.missing.push(segment);
          if (this.missing.length === 0)
            refuseAt(this.vertices[0], 'the shapes do not close round the gas that is');
          return;
        }
        if (!this.segments.has(edge)) enter(this.beyond(edge));
      }
    }
  }

  beyond(edge: number): number {
    return Math.floor(this.opposites[edge] / 3);
  }

  /** Clockwise, each at the start of its half-edge. */
  cornersOf(triangle: number): Vertex[] {
    const { vertices, starts } = this;
    return [
      vertices[starts[3 * triangle]],
      vertices[starts[3 * triangle + 1]],
      vertices[starts[3 * triangle + 2]],
    ];
  }

  /** [vertex]: the corners of its triangles, which are its neighbours. */
  fans(): Vertex[][][] {
    const fans = this.vertices.map((): Vertex[][] => []);
    for (const triangle of this.inside) {
      const corners = this.cornersOf(triangle);
      for (const { index } of corners) fans[index].push(corners);
    }
    return fans;
  }
}

const squareOf = (a: Position, b: Position): number =>
  (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);

export function areaOf(corners: readonly Position[]): number {
  const { 0: a, 1: b, 2: c } = corners;
  return ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / 2;
}

/** 0.29 if it is equilateral, and negative if it is turned over. */
export function qualityOf(corners: readonly Position[]): number {
  const { 0: a, 1: b, 2: c } = corners;
  return (2 * areaOf(corners)) / (squareOf(a, b) + squareOf(b, c) + squareOf(c, a));
}
