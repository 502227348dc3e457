// An unstructured mesh of triangles and quadrilaterals, whose edges on the boundary may be curved.
import { AXIS_NAMES } from './axes.js';
import type { Basis } from './basis.js';
import { EDGE_OF_SIDE, CellMap } from './cell-map.js';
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
import {
  cosine,
  cross,
  dot,
  lengthOf,
  minus,
  plus,
  pointOn,
  rightOf,
  tangentOf,
  type Arc,
  type Position,
} from './plane.js';
import { pairStretches } from './seams.js';
import {
  CORNERS,
  NO_CURVE,
  EdgeTable,
  edgeOf,
  isTriangle,
  pointAt,
  refuseAt,
  type Tessellation,
} from './tessellation.js';

// The cosine of the least turn that counts as a corner of the boundary.
const CORNER = 0.87;
// A triangle's fastest node is at its tip. By trial, steps are stable if it counts for this share. As in fluid/stability.ts.
const TIP_SHARE = 0.65;
export const PERIODIC = -1;

/** A side, as cell × 4 + side. */
type Slot = number;

export class MappedMesh extends Mesh {
  readonly map: CellMap;
  readonly geometry: Geometry;
  readonly facesPerCell = SIDES;
  /** The tables of assembly/mesh.ts. */
  readonly facings = new Int32Array(this.cells * SIDES);
  readonly metrics = new Float64Array(this.cells * this.nodes * 4);
  readonly jacobians = new Float64Array(this.cells * this.nodes);
  readonly normals = new Float64Array(this.cells * SIDES * this.facePoints * 2);
  /** By side of a seam: from there to the other end. */
  private readonly shifts = new Map<Slot, Position>();
  private readonly widths = new Float64Array(2 * this.cells);
  private readonly centres = new Float64Array(2 * this.cells);
  private readonly weights: number[][] = [];

  /** `owners` has, for each of the tessellation's curves, its part of the boundary or `PERIODIC`. */
  constructor(given: Tessellation, basis: Basis, owners: readonly number[]) {
    const axisOf = (axis: number): MeshAxis => ({
      edges: boundsOf(given, axis),
      basis,
      isPeriodic: false,
    });
    super(2, [axisOf(0), axisOf(1)], new Int32Array(given.corners.length / CORNERS).fill(NO_SOLID));
    // Joining a seam moves its points a hair, and straightens it.
    const tessellation = { ...given, points: given.points.slice(), bulges: given.bulges.slice() };
    this.map = new CellMap(tessellation, basis.degree);
    this.geometry = { dimensions: 2, axes: this.axes, solids: this.solids, tessellation };
    const ownerOf = (slot: Slot): number => owners[given.labels[edgeAt(slot)]];
    const stretches = this.stretchesOf(this.connect(), ownerOf);
    this.joinSeams(stretches.filter(([slot]) => ownerOf(slot) === PERIODIC));
    for (let cell = 0; cell < this.cells; cell++) this.measure(cell);
    for (const slot of stretches.flat().filter((each) => ownerOf(each) !== PERIODIC)) {
      const { x, y } = rightOf(this.chordOf(slot));
      const heading = Math.abs(x) >= Math.abs(y) ? Number(x > 0) : 2 + Number(y > 0);
      this.faces[slot] =
        this.boundaryFaces.push({
          cell: slot >> 2,
          side: slot & 3,
          heading,
          owner: ownerOf(slot),
        }) - 1;
    }
    for (const [slot, neighbour] of this.neighbours.entries())
      if (neighbour !== NO_NEIGHBOUR) this.faces[slot] = this.boundaryFaces.length + slot;
  }

  private endsOf(slot: Slot): [number, number] {
    const [{ corners }, at] = [this.map.tessellation, edgeAt(slot)];
    return [corners[at], corners[(at & ~3) + ((at + 1) & 3)]];
  }

  arcOf(slot: Slot): Arc {
    return edgeOf(this.map.tessellation, slot >> 2, EDGE_OF_SIDE[slot & 3]);
  }

  private chordOf(slot: Slot): Position {
    const { from, to } = this.arcOf(slot);
    return minus(to, from);
  }

  private join(one: Slot, other: Slot): void {
    this.neighbours[one] = other >> 2;
    this.facings[one] = other & 3;
  }

  /** Returns the sides that have no neighbour. */
  private connect(): Slot[] {
    const edges = new EdgeTable(this.map.tessellation.points.length / 2);
    const slots = Array.from(this.facings.keys());
    for (const slot of slots) edges.add(...this.endsOf(slot), slot);
    return slots.filter((slot) => {
      const [from, to] = this.endsOf(slot);
      const other = from === to ? slot : edges.find(to, from);
      if (other !== undefined) this.join(slot, other);
      return other === undefined;
    });
  }

  /** The boundary in order, with the gas on its left, and broken at corners and where its owner changes. */
  private stretchesOf(outer: readonly Slot[], ownerOf: (slot: Slot) => number): Slot[][] {
    const starting = new Map(outer.map((slot) => [this.endsOf(slot)[0], slot]));
    const following = new Map(
      outer.map((slot) => [slot, starting.get(this.endsOf(slot)[1]) ?? slot]),
    );
    const goesOn = (slot: Slot, next: Slot): boolean =>
      ownerOf(slot) === ownerOf(next) &&
      cosine(tangentOf(this.arcOf(slot), 1), tangentOf(this.arcOf(next), 0)) > CORNER;
    const startsAfter = (isBreak: (slot: Slot, next: Slot) => boolean): Slot[] =>
      [...following].flatMap(([slot, next]) => (isBreak(slot, next) ? next : []));
    // A loop without a break begins at its leftmost point.
    const leftFirst = [...outer].sort((a, b) => this.arcOf(a).from.x - this.arcOf(b).from.x);
    const left = new Set(outer);
    const stretches: Slot[][] = [];
    for (const first of [
      ...startsAfter((slot, next) => ownerOf(slot) !== ownerOf(next)),
      ...startsAfter((slot, next) => !goesOn(slot, next)),
      ...leftFirst,
    ]) {
      for (
        let [last, slot] = [-1, first];
        left.delete(slot);
        [last, slot] = [slot, following.get(slot) ?? slot]
      ) {
        if (last < 0 || !goesOn(last, slot)) stretches.push([]);
        stretches[stretches.length - 1].push(slot);
      }
    }
    return stretches;
  }

  private joinSeams(stretches: readonly Slot[][]): void {
    const { points, bulges } = this.map.tessellation;
    const ends = stretches.map((slots) => [
      this.endsOf(slots[0])[0],
      ...slots.map((slot) => this.endsOf(slot)[1]),
    ]);
    const twins = pairStretches(
      ends.map((indices) => indices.map((index) => pointAt(points, index))),
    );
    for (const [index, slots] of stretches.entries()) {
      const [own, other] = [ends[index], [...ends[twins[index]]].reverse()];
      if (twins[twins[index]] !== index)
        refuseAt(
          pointAt(points, own[0]),
          'expected periodic boundaries in pairs, got an odd one',
          'boundaries',
        );
      const shift = minus(pointAt(points, other[0]), pointAt(points, own[0]));
      for (const [at, point] of index < twins[index] ? other.entries() : []) {
        const { x, y } = plus(pointAt(points, own[at]), shift);
        points.set([x, y], 2 * point);
      }
      for (const [at, slot] of slots.entries()) {
        this.join(slot, stretches[twins[index]][slots.length - 1 - at]);
        this.shifts.set(slot, shift);
        bulges[edgeAt(slot)] = 0;
      }
      this.axes[0].isPeriodic ||= Math.abs(shift.x) > 1e-6 * lengthOf(shift);
      this.axes[1].isPeriodic ||= Math.abs(shift.y) > 1e-6 * lengthOf(shift);
    }
  }

  private measure(cell: number): void {
    const { nodes, weights } = this.axes[0].basis;
    const [volumes, lengths] = [[] as number[], [0, 0]];
    let moment = { x: 0, y: 0 };
    for (let node = 0; node < this.nodes; node++) {
      const [column, row] = [node % nodes.length, Math.floor(node / nodes.length)];
      const { point, alongFirst, alongSecond } = this.map.frameAt(cell, nodes[column], nodes[row]);
      const [at, weight, jacobian] = [
        cell * this.nodes + node,
        weights[column] * weights[row],
        cross(alongFirst, alongSecond),
      ];
      if (!(jacobian > 0)) refuseAt(point, 'a cell is folded by its curved edge,');
      this.jacobians[at] = jacobian;
      this.metrics.set([alongSecond.y, -alongSecond.x, -alongFirst.y, alongFirst.x], 4 * at);
      volumes.push(weight * jacobian);
      lengths[0] += weight * lengthOf(alongFirst);
      lengths[1] += weight * lengthOf(alongSecond);
      moment = plus(moment, point, weight * jacobian);
    }
    const volume = volumes.reduce((sum, part) => sum + part);
    const shape = Math.sqrt(lengths[0] / lengths[1]);
    this.weights.push(volumes.map((part) => part / volume));
    this.widths.set([Math.sqrt(volume) * shape, Math.sqrt(volume) / shape], 2 * cell);
    this.centres.set([moment.x / volume, moment.y / volume], 2 * cell);
    for (let slot = cell * SIDES; slot < (cell + 1) * SIDES; slot++) {
      const [side, sign] = [slot & 3, slot & 1 ? 1 : -1];
      const { from, to, bulge } = this.arcOf(slot);
      for (const point of nodes.keys()) {
        // From its ends, a straight side has exactly the normal that its neighbour finds.
        let normal = { x: sign * (to.y - from.y), y: sign * (from.x - to.x) };
        if (bulge !== 0) {
          const { alongFirst, alongSecond } = this.map.frameAt(
            cell,
            ...this.faceOffsets(side, point),
          );
          normal = side >> 1 ? { x: -alongFirst.y, y: alongFirst.x } : rightOf(alongSecond);
        }
        this.normals[2 * (slot * this.facePoints + point)] = normal.x;
        this.normals[2 * (slot * this.facePoints + point) + 1] = normal.y;
      }
    }
  }

  /** From the middle of a cell's square to that of its neighbour's. */
  offsetAcross(cell: number, side: number): Position {
    const neighbour = this.neighbours[cell * SIDES + side];
    if (neighbour === NO_NEIGHBOUR) return { x: 0, y: 0 };
    const offset = minus(this.position(neighbour, 0, 0), this.position(cell, 0, 0));
    return minus(offset, this.shifts.get(cell * SIDES + side) ?? { x: 0, y: 0 });
  }

  areaWeightsOf(cell: number): readonly number[] {
    return this.weights[cell];
  }

  width(cell: number, axis: number): number {
    return this.widths[2 * cell + axis];
  }

  narrowest(): number {
    return this.widths.reduce((least, width) => Math.min(least, width));
  }

  position(cell: number, first: number, second: number): Position {
    return this.map.frameAt(cell, first, second).point;
  }

  centre(cell: number): Position {
    return pointAt(this.centres, cell);
  }

  facing(cell: number, side: number): number {
    return this.facings[cell * SIDES + side];
  }

  isSeam(cell: number, side: number): boolean {
    return this.shifts.has(cell * SIDES + side);
  }

  faceSlot(side: number): number {
    return side;
  }

  normal(cell: number, side: number, point: number): Position {
    const { x, y } = pointAt(this.normals, (cell * SIDES + side) * this.facePoints + point);
    return side & 1 ? { x, y } : { x: -x, y: -y };
  }

  chordFrom(first: number, side: number): Chord {
    const { from, to } = this.arcOf(first * SIDES + side);
    // A little off the middle, or in a regular mesh it would run through the corners.
    const [start, direction] = [plus(from, minus(to, from), 0.4921), rightOf(minus(from, to))];
    const chord: Chord = { cells: [], lengths: [], exit: side };
    for (let [cell, travelled] = [first, 0]; ; cell = this.neighbours[cell * SIDES + chord.exit]) {
      let reach = Infinity;
      for (let each = 0; each < SIDES; each++) {
        const edge = this.arcOf(cell * SIDES + each);
        const outwards = rightOf(minus(edge.to, edge.from));
        const way = dot(minus(edge.from, start), outwards) / dot(direction, outwards);
        if (dot(direction, outwards) > 0 && way < reach) [reach, chord.exit] = [way, each];
      }
      chord.cells.push(cell);
      chord.lengths.push(Math.max(0, reach - travelled) * lengthOf(direction));
      travelled = Math.max(travelled, reach);
      const isEnd =
        this.neighbours[cell * SIDES + chord.exit] === NO_NEIGHBOUR ||
        this.isSeam(cell, chord.exit);
      if (isEnd || chord.cells.length > this.cells) return chord;
    }
  }

  get narrowestGap(): number {
    const gaps = Float64Array.from(this.boundaryFaces, ({ cell, side }) =>
      this.chordFrom(cell, side).lengths.reduce((sum, length) => sum + length),
    );
    // The shortest tenth may only cut corners.
    return Math.min(this.shortestSide, gaps.sort().at(Math.floor(gaps.length / 10)) ?? Infinity);
  }

  fastestRate([alongX, alongY]: readonly number[]): number {
    const { metrics, jacobians } = this;
    let fastest = 0;
    for (let node = 0; node < jacobians.length; node++) {
      const share =
        this.nodes > 1 && isTriangle(this.map.tessellation, Math.floor(node / this.nodes))
          ? TIP_SHARE
          : 1;
      // The worst velocity is at one of the corners of the grid.
      for (let sign = -1; sign < 2; sign += 2) {
        const first = alongX * metrics[4 * node] + sign * alongY * metrics[4 * node + 1];
        const second = alongX * metrics[4 * node + 2] + sign * alongY * metrics[4 * node + 3];
        fastest = Math.max(
          fastest,
          (share * (Math.abs(first) + Math.abs(second))) / jacobians[node],
        );
      }
    }
    return fastest;
  }

  cellsNear(
    faces: readonly BoundaryFace[],
    depthOf: (cell: number, length: number) => number,
  ): number[] {
    const depths = new Map(faces.map(({ cell }) => [cell, 0]));
    // A cell that is set again goes to the end, and is visited again.
    for (const [cell, depth] of depths) {
      for (const neighbour of this.neighbours.subarray(cell * SIDES, (cell + 1) * SIDES)) {
        if (neighbour === NO_NEIGHBOUR) continue;
        const further = depth + depthOf(cell, Math.sqrt(this.area(cell) / 2));
        if (further >= 0.9 * (depths.get(neighbour) ?? 1 / 0.9)) continue;
        depths.delete(neighbour);
        depths.set(neighbour, further);
      }
    }
    return [...depths.keys()];
  }
}

const edgeAt = (slot: Slot): number => (slot & ~3) + EDGE_OF_SIDE[slot & 3];

function boundsOf(tessellation: Tessellation, axis: number): Float64Array {
  const bounds = Float64Array.of(Infinity, -Infinity);
  for (const [at, label] of tessellation.labels.entries()) {
    for (const share of label === NO_CURVE ? [] : [0, 0.25, 0.5, 0.75]) {
      const coordinate = pointOn(edgeOf(tessellation, at >> 2, at & 3), share)[AXIS_NAMES[axis]];
      bounds.set([Math.min(bounds[0], coordinate), Math.max(bounds[1], coordinate)]);
    }
  }
  return bounds;
}
