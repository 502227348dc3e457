// Triangles by Delaunay refinement (Ruppert, 1995). Each round triangulates all the points, and adds the
// circumcentres of triangles that are too large or too thin, as many as do not disturb each other. Then
// the points are smoothed. Only arithmetic and roots are used, so every engine makes the same mesh.
import {
  cosine,
  cross,
  distance,
  dot,
  middleOf,
  minus,
  partOfArc,
  radiusOf,
  type Position,
} from '../mesh/plane.js';
import {
  EdgeTable,
  checkCellCount,
  refuseAt,
  tessellate,
  type Tessellation,
} from '../mesh/tessellation.js';
import { OutlinePoints, type BoundarySegment, type Vertex } from './outline-points.js';
import { boundaryOfGas, boxOf, encloses, type Piece } from './region.js';
import { loopOf, type Shape } from './shapes.js';
import { CELLS_ACROSS_A_GAP, GRADING, Sizes, areaWithin, type Wishes } from './sizes.js';
import { Triangulation, areaOf, circumcentreOf, qualityOf } from './triangulation.js';
import { openStrips } from './wall-layers.js';

// A circumradius over the size. Smoothing evens the sizes out, so afterwards only outliers are cut.
const [LARGEST, LARGEST_ONCE_SMOOTH] = [0.7, 1];
// A circumradius over the shortest edge: an angle of 25°.
const THINNEST = 1.18;
const SMOOTHING_PASSES = 3;
// In radians, along one edge.
const MOST_LAYERED_TURN = 0.17;
const MOST_ROUNDS = 400;
const LATTICE = 24;
// Until then a large triangle may have all its corners on a finely cut boundary.
const ROUGH_ROUNDS = 3;
export const EQUILATERAL_AREA = 0.43;

class Mesher {
  private readonly sizes: Sizes;
  private readonly outline: OutlinePoints;
  private readonly inner: Vertex[] = [];
  private readonly box: [Position, Position];

  constructor(
    pieces: readonly Piece[],
    private readonly wishes: Wishes,
  ) {
    this.box = boxOf(pieces);
    this.sizes = new Sizes(pieces, wishes);
    const largest = pieces.reduce(
      (most, piece) => Math.max(most, this.sizes.at(middleOf(piece))),
      0,
    );
    wishes.checkRoom(Math.ceil(areaWithin(pieces) / (4 * largest * largest)));
    if (!this.sizes.isAutomatic) wishes.checkRoom(this.countOnLattice(pieces));
    this.outline = new OutlinePoints(pieces, this.sizes, (piece) => wishes.isPeriodic(piece));
  }

  /** About the fewest cells that the sizes ask for, long before there are any. */
  private countOnLattice(edges: readonly Piece[]): number {
    const [low, high] = this.box;
    const [width, height] = [(high.x - low.x) / LATTICE, (high.y - low.y) / LATTICE];
    const sizes = Array.from({ length: LATTICE * LATTICE }, (_, at) => {
      const [column, row] = [at % LATTICE, Math.floor(at / LATTICE)];
      const point = { x: low.x + (column + 0.5) * width, y: low.y + (row + 0.5) * height };
      return encloses({ edges }, point) ? this.sizes.at(point) : Infinity;
    });
    let count = 0;
    for (let at = 0; at < sizes.length - LATTICE; at++) {
      if (at % LATTICE === LATTICE - 1) continue;
      const size = Math.max(...[0, 1, LATTICE, LATTICE + 1].map((step) => sizes[at + step]));
      count += (width * height) / (size * size);
    }
    return Math.ceil(count);
  }

  private triangulate(): Triangulation {
    for (;;) {
      const mesh = new Triangulation(
        [...this.outline.vertices, ...this.inner],
        this.outline.segments,
        this.box,
      );
      if (mesh.missing.length === 0) return mesh;
      checkCellCount(4 * this.outline.segments.size, 'the gas is too thin somewhere');
      for (const segment of mesh.missing) this.outline.split(segment);
    }
  }

  /** An edge that joins two stretches of the boundary which face each other crosses a gap. */
  private narrowGaps(mesh: Triangulation): void {
    const directions = new Map(
      [...this.outline.segments].map(({ from, to }) => [from, minus(to, from)]),
    );
    for (const triangle of mesh.inside) {
      const corners = mesh.cornersOf(triangle);
      for (const [at, one] of corners.entries()) {
        const other = corners[(at + 1) % 3];
        const [first, second] = [directions.get(one), directions.get(other)];
        if (
          !first ||
          !second ||
          cosine(first, second) > -0.7 ||
          this.outline.spansWedge(one, other)
        )
          continue;
        one.size = Math.min(one.size, distance(one, other) / CELLS_ACROSS_A_GAP);
      }
    }
  }

  private grade(mesh: Triangulation): void {
    for (let hasChanged = true, pass = 0; hasChanged && pass < 8; pass++) {
      hasChanged = false;
      for (const triangle of mesh.inside) {
        const corners = mesh.cornersOf(triangle);
        const finest = corners.reduce((best, other) => (other.size < best.size ? other : best));
        for (const corner of corners) {
          if (corner.size <= finest.size) continue;
          const most = finest.size + GRADING * distance(finest, corner);
          hasChanged ||= corner.size > 1.05 * most;
          corner.size = Math.min(corner.size, most);
        }
      }
    }
  }

  /** How far a triangle is beyond what is allowed, if that is over 1. */
  private excessOf(corners: readonly Vertex[], largest: number): number {
    const radius = distance(circumcentreOf(corners), corners[0]);
    const lengths = corners.map((corner, at) => distance(corner, corners[(at + 1) % 3]));
    const shortest = lengths.indexOf(Math.min(...lengths));
    const size = (corners[0].size + corners[1].size + corners[2].size) / 3;
    if (this.outline.spansWedge(corners[shortest], corners[(shortest + 1) % 3]))
      return Math.max(...lengths) / (2 * largest * size);
    return Math.max(radius / (largest * size), radius / (THINNEST * lengths[shortest]));
  }

  /** The triangles that a new point would replace, and the segments that it would crowd. Nothing if another point has claimed one. */
  private cavityOf(mesh: Triangulation, first: number, point: Position, claimed: Set<number>) {
    const [triangles, crowded] = [[first], [] as BoundarySegment[]];
    for (const triangle of triangles) {
      if (claimed.has(triangle)) return undefined;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const segment = mesh.segments.get(edge);
        if (segment) {
          const [from, to] = [minus(segment.from, point), minus(segment.to, point)];
          if (dot(from, to) < 0 || cross(from, to) <= 0) crowded.push(segment);
        } else if (!triangles.includes(mesh.beyond(edge))) {
          const corners = mesh.cornersOf(mesh.beyond(edge));
          const centre = circumcentreOf(corners);
          if (distance(centre, point) < distance(centre, corners[0]))
            triangles.push(mesh.beyond(edge));
        }
      }
    }
    return { triangles, crowded };
  }

  /** Returns whether it added any points. */
  private addPoints(mesh: Triangulation, largest: number): boolean {
    const bad = mesh.inside
      .map((triangle) => ({ triangle, excess: this.excessOf(mesh.cornersOf(triangle), largest) }))
      .filter(({ excess }) => excess > 1)
      .sort((a, b) => b.excess - a.excess);
    const claimed = new Set<number>();
    for (const { triangle } of bad) {
      if (claimed.has(triangle)) continue;
      const corners = mesh.cornersOf(triangle);
      const { x, y } = circumcentreOf(corners);
      const cavity = this.cavityOf(mesh, triangle, { x, y }, claimed);
      if (!cavity) continue;
      for (const each of cavity.triangles) claimed.add(each);
      for (const segment of cavity.crowded) this.outline.split(segment);
      if (cavity.crowded.length === 0)
        this.inner.push({ x, y, size: this.sizes.at({ x, y }), pieces: [], index: 0 });
    }
    return bad.length > 0;
  }

  refine(largest: number): Triangulation {
    for (let round = 0; ; round++) {
      const mesh = this.triangulate();
      if (this.sizes.isAutomatic) this.narrowGaps(mesh);
      this.grade(mesh);
      let count = 0;
      for (const corners of mesh.inside.map((triangle) => mesh.cornersOf(triangle))) {
        const size =
          Math.max(corners[0].size, corners[1].size, corners[2].size) +
          (round < ROUGH_ROUNDS ? GRADING * distance(corners[0], corners[1]) : 0);
        count += Math.max(1, areaOf(corners) / (EQUILATERAL_AREA * size * size));
      }
      checkCellCount(count, 'give a larger size');
      if (round === MOST_ROUNDS || !this.addPoints(mesh, largest)) return mesh;
    }
  }

  /** Moves each point to the mean of its neighbours, where that improves the worst of its triangles. */
  smooth(): void {
    const fans = this.triangulate().fans();
    for (const vertex of [...this.inner, ...this.inner]) {
      const fan = fans[vertex.index];
      const worst = (): number =>
        fan.reduce((least, corners) => Math.min(least, qualityOf(corners)), Infinity);
      const [before, old, mean] = [worst(), { x: vertex.x, y: vertex.y }, { x: 0, y: 0 }];
      for (const corners of fan) {
        for (const { x, y } of corners) {
          mean.x += (x - old.x) / (2 * fan.length);
          mean.y += (y - old.y) / (2 * fan.length);
        }
      }
      vertex.x += mean.x;
      vertex.y += mean.y;
      if (!(worst() > before)) [vertex.x, vertex.y] = [old.x, old.y];
    }
  }
}

/** [directed edge]: the width of its cell across it, or half that of a triangle. */
function heightsOver(cells: readonly Vertex[][], count: number): EdgeTable {
  const heights = new EdgeTable(count);
  for (const corners of cells.filter((each) => each.some(({ pieces }) => pieces.length > 0))) {
    for (const [at, from] of corners.entries()) {
      const to = corners[(at + 1) % corners.length];
      const others = corners.filter((corner) => corner !== from && corner !== to);
      const height =
        others.reduce((sum, other) => sum + Math.abs(areaOf([from, to, other])), 0) /
        distance(from, to);
      for (const [one, other] of [
        [from, to],
        [to, from],
      ])
        heights.add(one.index, other.index, height);
    }
  }
  return heights;
}

export function meshShapes(outline: Shape, holes: readonly Shape[], wishes: Wishes): Tessellation {
  const pieces = boundaryOfGas([outline, ...holes].map(loopOf));
  const mesher = new Mesher(pieces, wishes);
  mesher.refine(LARGEST);
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) mesher.smooth();
  const mesh = mesher.refine(LARGEST_ONCE_SMOOTH);
  // A sharply curved wall would bulge through so thin a cell.
  const layered = new Set(
    [...mesh.segments.values()].filter(
      ({ piece, from, to }) =>
        wishes.wantsLayers(piece, distance(from, to)) &&
        distance(from, to) < MOST_LAYERED_TURN * radiusOf(piece),
    ),
  );
  const strip = openStrips(mesh, (segment) => layered.has(segment));
  const vertices = [...mesh.vertices, ...strip.points];
  for (const [index, vertex] of vertices.entries()) vertex.index = index;
  const cells = [...mesh.inside.map((triangle) => mesh.cornersOf(triangle)), ...strip.cells];
  const curves = [...new Set(pieces.map(({ curve }) => curve))];
  const labels = new Map(curves.map((curve, label) => [curve, label]));
  const [heights, edges] = [heightsOver(cells, vertices.length), new EdgeTable(vertices.length)];
  for (const [at, { from, to }] of strip.edges.entries()) edges.add(from.index, to.index, at);
  const points = Float64Array.from(vertices.flatMap(({ x, y }) => [x, y]));
  return tessellate(
    points,
    cells.map((corners) => corners.map(({ index }) => index)),
    curves,
    (start, end) => {
      const {
        from,
        to,
        segment: { piece },
      } = strip.edges[
        edges.find(start, end) ?? refuseAt(vertices[start], 'the gas is too thin to mesh')
      ];
      const { bulge } = partOfArc(piece, from, to);
      // In a wedge or a cusp an arc may bulge through its own cell, and then stays a chord.
      const isFolded = -bulge * distance(from, to) > (heights.find(start, end) ?? 0);
      return { label: labels.get(piece.curve) ?? 0, bulge: isFolded ? 0 : bulge };
    },
  );
}
