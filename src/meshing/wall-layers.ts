// Thin quadrilaterals along a wall. In a dense gas the flow changes far faster across a wall's layer than
// along it, and uneven triangles there make the loads ripple. The triangles' points on the wall are drawn
// back into the gas, and the strip that opens is filled.
import { cosine, cross, lengthOf, minus, plus, rightOf, type Position } from '../mesh/plane.js';
import type { BoundarySegment, Vertex } from './outline-points.js';
import { qualityOf, type Triangulation } from './triangulation.js';

// Of the edges along the wall: the whole strip, and where each of its layers ends.
const DEPTH = 0.45;
const LAYER_ENDS = [1 / 9, 3 / 9, 1];
// The cosine of the sharpest turn that the strip follows. At a corner it closes.
const SMOOTH = 0.8;
// No triangle may fall below this share of its quality.
const LEAST_QUALITY = 0.35;

export interface Strip {
  /** Each as its corners. */
  cells: Vertex[][];
  /** The points that are new, and the edges of the boundary as they now are. */
  points: Vertex[];
  edges: { from: Vertex; to: Vertex; segment: BoundarySegment }[];
}

const along = ({ from, to }: BoundarySegment): Position => minus(to, from);
const unit = (vector: Position): Position => plus({ x: 0, y: 0 }, vector, 1 / lengthOf(vector));

/** How far a point of the boundary moves. Where a wall ends square on a straight boundary, it slides along that. */
function shiftOf(
  before: BoundarySegment,
  after: BoundarySegment,
  isLayered: (segment: BoundarySegment) => boolean,
): Position | undefined {
  const depth = DEPTH * Math.min(lengthOf(along(before)), lengthOf(along(after)));
  const turn = cosine(along(before), along(after));
  if (isLayered(before) && isLayered(after))
    return turn > SMOOTH
      ? plus({ x: 0, y: 0 }, unit(rightOf(plus(unit(along(before)), unit(along(after))))), -depth)
      : undefined;
  const [other, sign] = isLayered(before) ? [after, 1] : [before, -1];
  const isSquare = Math.abs(turn) < 0.5 && cross(along(before), along(after)) > 0;
  const slides =
    (isLayered(before) || isLayered(after)) && isSquare && other.piece.bulge === 0 && !other.twin;
  return slides ? plus({ x: 0, y: 0 }, unit(along(other)), sign * depth) : undefined;
}

export function openStrips(
  mesh: Triangulation,
  isLayered: (segment: BoundarySegment) => boolean,
): Strip {
  const segments = [...mesh.segments.values()];
  const ending = new Map(segments.map((segment) => [segment.to, segment]));
  const shifts = segments.map((after) =>
    after.from.pieces.length > 2
      ? undefined
      : shiftOf(ending.get(after.from) ?? after, after, isLayered),
  );
  const fans = shifts.some(Boolean) ? mesh.fans() : [];
  /** From the wall to the triangles' point. */
  const columns = new Map<Vertex, Vertex[]>();
  const qualities = new Map(fans.flat().map((corners) => [corners, qualityOf(corners)]));
  for (const [index, shift] of shifts.entries()) {
    const vertex = segments[index].from;
    const wall = { x: vertex.x, y: vertex.y };
    for (const share of shift ? [1, 0.7, 0.4] : []) {
      const column = [0, ...LAYER_ENDS].map((end) => ({
        ...vertex,
        ...plus(wall, shift ?? wall, share * end),
      }));
      Object.assign(vertex, column.pop());
      if (
        fans[vertex.index].every(
          (corners) => qualityOf(corners) > LEAST_QUALITY * (qualities.get(corners) ?? 0),
        )
      ) {
        columns.set(vertex, [...column, vertex]);
        break;
      }
      Object.assign(vertex, wall);
    }
  }
  const strip: Strip = {
    cells: [],
    points: [...columns.values()].flatMap((column) => column.slice(0, -1)),
    edges: [],
  };
  for (const segment of segments) {
    const [first, second] = [segment.from, segment.to].map((end) => columns.get(end) ?? [end]);
    const path = isLayered(segment) ? [first[0], second[0]] : [...first, ...[...second].reverse()];
    for (const [at, to] of path.slice(1).entries())
      strip.edges.push({ from: path[at], to, segment });
    for (
      let layer = 0;
      isLayered(segment) && layer + 1 < Math.max(first.length, second.length);
      layer++
    )
      strip.cells.push(
        [first.at(layer), second.at(layer), second.at(layer + 1), first.at(layer + 1)].map(
          (corner, at) => corner ?? (at % 3 === 0 ? segment.from : segment.to),
        ),
      );
  }
  return strip;
}
