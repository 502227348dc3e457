// The map from the square onto a cell: bilinear, plus each curved edge's lift from its chord, blended
// across the cell (Gordon and Hall, 1973). A lift is a polynomial of one degree more than the solution,
// which keeps the order, and is low enough for Gauss's rule to keep a uniform flow uniform.
import Flatbush from 'flatbush';
import { basisAt, slopeAt } from '../math/lagrange.js';
import { cross, distance, lengthOf, liftAt, minus, plus, type Position } from './plane.js';
import { CORNERS, edgeOf, pointAt, type Tessellation } from './tessellation.js';

/** [side]: the edge of a tessellation that it is. */
export const EDGE_OF_SIDE = [3, 1, 0, 2];

/** A point, and its derivatives along ξ and η. */
interface Frame {
  point: Position;
  alongFirst: Position;
  alongSecond: Position;
}

const NEWTON_STEPS = 12;
// How far outside its nearest cell a point may lie and still count, as one on a true arc may.
const REACH = 0.02;

export class CellMap {
  /** Where along an edge its lift is fitted. */
  private readonly knots: number[];
  private index: Flatbush | undefined;

  constructor(
    readonly tessellation: Pick<Tessellation, 'points' | 'corners' | 'bulges'>,
    degree: number,
  ) {
    const order = Math.max(2, degree + 1);
    this.knots = Array.from({ length: order + 1 }, (_, knot) => knot / order);
  }

  frameAt(cell: number, first: number, second: number): Frame {
    const { points, corners, bulges } = this.tessellation;
    const at = cell * CORNERS;
    const origin = pointAt(points, corners[at]);
    const [base, left] = [
      minus(pointAt(points, corners[at + 1]), origin),
      minus(pointAt(points, corners[at + 3]), origin),
    ];
    const twist = minus(
      minus(pointAt(points, corners[at + 2]), pointAt(points, corners[at + 3])),
      base,
    );
    const [u, v] = [first + 0.5, second + 0.5];
    const frame = {
      point: origin,
      alongFirst: plus(base, twist, v),
      alongSecond: plus(left, twist, u),
    };
    frame.point = plus(plus(origin, left, v), frame.alongFirst, u);
    for (let edge = 0; edge < CORNERS; edge++)
      if (bulges[at + edge] !== 0) this.addLift(frame, cell, edge, u, v);
    return frame;
  }

  private addLift(frame: Frame, cell: number, edge: number, u: number, v: number): void {
    const arc = edgeOf(this.tessellation, cell, edge);
    const [share, blend] = [
      [u, 1 - v],
      [v, u],
      [1 - u, v],
      [1 - v, 1 - u],
    ][edge];
    const weights = basisAt(this.knots, share);
    const [along, across] =
      edge & 1
        ? (['alongSecond', 'alongFirst'] as const)
        : (['alongFirst', 'alongSecond'] as const);
    for (let knot = 1; knot + 1 < this.knots.length; knot++) {
      const lift = liftAt(arc, this.knots[knot]);
      frame.point = plus(frame.point, lift, blend * weights[knot]);
      frame[along] = plus(
        frame[along],
        lift,
        (edge < 2 ? blend : -blend) * slopeAt(this.knots, knot, share),
      );
      frame[across] = plus(
        frame[across],
        lift,
        edge === 1 || edge === 2 ? weights[knot] : -weights[knot],
      );
    }
  }

  /** By Newton's method: the offsets in a cell that are nearest to a point, and how far they miss it, in sizes of the cell. */
  offsetsIn(cell: number, point: Position): { offsets: [number, number]; miss: number } {
    let [first, second, size, miss] = [0, 0, 0, Infinity];
    for (let step = 0; ; step++) {
      const frame = this.frameAt(cell, first, second);
      const [gap, jacobian] = [
        minus(point, frame.point),
        cross(frame.alongFirst, frame.alongSecond),
      ];
      size ||= Math.sqrt(Math.abs(jacobian));
      const [earlier, now] = [miss, (miss = lengthOf(gap) / size)];
      if (now < 1e-13 || now === earlier || step === NEWTON_STEPS || jacobian === 0)
        return { offsets: [first, second], miss };
      first = Math.max(-0.5, Math.min(0.5, first + cross(gap, frame.alongSecond) / jacobian));
      second = Math.max(-0.5, Math.min(0.5, second + cross(frame.alongFirst, gap) / jacobian));
    }
  }

  private createIndex(): Flatbush {
    const cells = this.tessellation.corners.length / CORNERS;
    const index = new Flatbush(cells);
    for (let cell = 0; cell < cells; cell++) {
      let [left, bottom, right, top, margin] = [Infinity, Infinity, -Infinity, -Infinity, 0];
      for (let edge = 0; edge < CORNERS; edge++) {
        const { from, to, bulge } = edgeOf(this.tessellation, cell, edge);
        [left, right] = [Math.min(left, from.x), Math.max(right, from.x)];
        [bottom, top] = [Math.min(bottom, from.y), Math.max(top, from.y)];
        margin = Math.max(margin, distance(from, to) * (1e-9 + Math.abs(bulge)));
      }
      index.add(left - margin, bottom - margin, right + margin, top + margin);
    }
    index.finish();
    return index;
  }

  /** The cell that holds a point, or failing that the nearest of a few. */
  nearest(
    point: Position,
    guess?: number,
  ): { cell: number; offsets: [number, number]; isInside: boolean } {
    let best = { cell: 0, offsets: [0, 0] as [number, number], miss: Infinity };
    const holds = (cell: number): boolean => {
      const found = this.offsetsIn(cell, point);
      if (found.miss < best.miss) best = { cell, ...found };
      return found.miss < 1e-11;
    };
    if (guess === undefined || !holds(guess)) {
      const index = (this.index ??= this.createIndex());
      if (!index.search(point.x, point.y, point.x, point.y).some(holds))
        index.neighbors(point.x, point.y, 4).some(holds);
    }
    return { cell: best.cell, offsets: best.offsets, isInside: best.miss < REACH };
  }
}
