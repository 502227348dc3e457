// The flow across a straight line, as a weighted sum of the flows through faces.
//
// The part of a cell on the left of the line is taken to store its share of what the whole cell stores. The
// balance of that part then gives the flow through the line. Across a whole passage, the sum is conservative.
import { NO_NEIGHBOUR, SIDES, type Mesh } from './mesh.js';
import { cross, distance, dot, lengthOf, minus, plus, type Position } from './plane.js';

/** The flow out of a cell through a side counts with this weight. */
export interface FaceTerm {
  cell: number;
  side: number;
  weight: number;
}

// Anticlockwise from the first corner.
const CORNER_OFFSETS = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
] as const;
const SIDE_OF_EDGE = [2, 1, 3, 0];
// Of a cell's size: a corner this near the line is on it.
const ON_THE_LINE = 1e-9;
// A curved face lies off the straight one between its corners, by up to about this share of the cell.
const BULGE = 0.1;

/** `left` is the distance from the line, and `along` is 0 at its start and 1 at its end. */
interface Corner extends Position {
  left: number;
  along: number;
}

function cornersOf(mesh: Mesh, cell: number, from: Position, to: Position): Corner[] {
  const line = minus(to, from);
  const slack = ON_THE_LINE * Math.sqrt(mesh.area(cell));
  return CORNER_OFFSETS.map(([first, second]) => {
    const corner = mesh.position(cell, first, second);
    const left = cross(line, minus(corner, from)) / lengthOf(line);
    return {
      ...corner,
      left: Math.abs(left) < slack ? 0 : left,
      along: dot(line, minus(corner, from)) / dot(line, line),
    };
  });
}

function areaOf(polygon: readonly Position[]): number {
  return polygon.reduce(
    (sum, corner, index) =>
      sum +
      cross(minus(corner, polygon[0]), minus(polygon[(index + 1) % polygon.length], polygon[0])),
    0,
  );
}

/** The part of a cell on the left of the line, and the share of each edge that bounds it. */
function clip(corners: readonly Corner[]): { part: Corner[]; shares: number[] } {
  const part: Corner[] = [];
  const shares = corners.map((start, index) => {
    const end = corners[(index + 1) % corners.length];
    if (start.left >= 0) part.push(start);
    if (start.left * end.left >= 0) return (1 + Math.sign(start.left + end.left)) / 2;
    const share = start.left / (start.left - end.left);
    part.push({
      ...plus(start, minus(end, start), share),
      left: 0,
      along: start.along + share * (end.along - start.along),
    });
    return start.left > 0 ? share : 1 - share;
  });
  return { part, shares };
}

/** None if the line misses the gas. */
export function termsOfSection(mesh: Mesh, from: Position, to: Position): FaceTerm[] {
  const measureAt = (along: number): number => {
    const radius = from.y + along * (to.y - from.y);
    return mesh.revolution && Math.abs(to.y - from.y) > ON_THE_LINE * distance(from, to)
      ? radius * radius
      : along;
  };
  return Array.from(mesh.gasCells).flatMap((cell) => {
    const corners = cornersOf(mesh, cell, from, to);
    const { part, shares } = clip(corners);
    const chord = part.filter(({ left }) => left === 0).map(({ along }) => along);
    const [start, end] = [Math.min(...chord), Math.max(...chord)];
    const [low, high] = [Math.max(0, start), Math.min(1, end)];
    if (!(high - low > ON_THE_LINE * (end - start))) return [];
    const isOuter = (side: number): boolean =>
      mesh.neighbours[cell * SIDES + side] === NO_NEIGHBOUR || mesh.isSeam(cell, side);
    const reached = (measureAt(high) - measureAt(low)) / (measureAt(end) - measureAt(start));
    const covered =
      mesh.geometry.tessellation && SIDE_OF_EDGE.some(isOuter) && reached > 1 - BULGE ? 1 : reached;
    const onLeft = areaOf(part) / areaOf(corners);
    return SIDE_OF_EDGE.flatMap((side, edge) => {
      const [first, second] = [corners[edge], corners[(edge + 1) % corners.length]];
      // The two cells of a face on the line give half each, and one on the boundary or a seam gives all.
      const share =
        first.left === 0 && second.left === 0 && isOuter(side) ? 1 - onLeft : shares[edge];
      const weight = covered * (onLeft - share);
      const isFace = side >> 1 < mesh.dimensions && distance(first, second) > 0;
      return isFace && Math.abs(weight) > 1e-12 ? { cell, side, weight } : [];
    });
  });
}
