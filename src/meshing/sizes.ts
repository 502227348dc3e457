// How large the cells should be, where the case does not say.
import Flatbush from 'flatbush';
import {
  cosine,
  cross,
  distance,
  dot,
  minus,
  radiusOf,
  tangentOf,
  type Position,
} from '../mesh/plane.js';
import { boxOf, type Piece } from './region.js';
import type { Loop } from './shapes.js';

/** A size grows by this much for each unit of distance. */
export const GRADING = 0.25;
export const CELLS_ACROSS_A_GAP = 3;
// In radians: the most that one edge follows an arc, by default and under any given size.
const [FINE_TURN, COARSEST_TURN] = [0.16, 0.53];
// Of the size nearby. The distribution jumps at a corner.
const CORNER_SHARE = 0.3;
// Of the root of the gas's area, and of its longer side.
const [AREA_SHARE, SIDE_SHARE] = [0.085, 0.06];
const NEAREST_SPOTS = 6;

/** [x, y, size] */
export type Spot = readonly [number, number, number];

export interface Wishes {
  size: ((point: Position) => number) | undefined;
  spots: readonly Spot[];
  /** For the layer on a wall of some length, or Infinity. */
  layerSize(piece: Piece, length: number): number;
  /** Whether cells of that size are too thick for the wall. */
  wantsLayers(piece: Piece, size: number): boolean;
  isPeriodic(piece: Piece): boolean;
  /** Refuses a mesh of at least so many cells, if that is too large. */
  checkRoom(cells: number): void;
}

export function areaWithin(pieces: readonly Piece[]): number {
  const [{ from: origin }] = pieces;
  return pieces.reduce(
    (sum, { from, to, bulge }) =>
      sum +
      cross(minus(from, origin), minus(to, origin)) / 2 +
      (bulge * dot(minus(to, from), minus(to, from))) / 3,
    0,
  );
}

export class Sizes {
  readonly isAutomatic: boolean;
  private readonly usual: number;
  private readonly spots: Flatbush | undefined;
  private readonly lengths = new Map<Loop, number>();

  constructor(
    pieces: readonly Piece[],
    private readonly wishes: Wishes,
  ) {
    const { x, y } = minus(...boxOf(pieces));
    this.isAutomatic = !wishes.size;
    this.usual = Math.min(
      AREA_SHARE * Math.sqrt(areaWithin(pieces)),
      SIDE_SHARE * Math.max(-x, -y),
    );
    for (const { loop } of pieces)
      if (!this.lengths.has(loop))
        this.lengths.set(loop, distance(...boxOf(loop.edges)) / Math.SQRT2);
    if (wishes.spots.length === 0) return;
    this.spots = new Flatbush(wishes.spots.length);
    for (const [left, bottom] of wishes.spots) this.spots.add(left, bottom);
    this.spots.finish();
  }

  /** Before grading. */
  at(point: Position): number {
    let size = this.wishes.size?.(point) ?? this.usual;
    for (const index of this.spots?.neighbors(point.x, point.y, NEAREST_SPOTS) ?? []) {
      const [x, y, own] = this.wishes.spots[index];
      size = Math.min(size, own + GRADING * distance(point, { x, y }));
    }
    return size;
  }

  along(piece: Piece): number {
    const { size } = piece.loop;
    if (size !== undefined || !this.isAutomatic)
      return Math.min(size ?? Infinity, COARSEST_TURN * radiusOf(piece));
    const length = this.lengths.get(piece.loop) ?? Infinity;
    return Math.min(
      this.usual,
      length / 4,
      FINE_TURN * radiusOf(piece),
      this.wishes.layerSize(piece, length),
    );
  }

  /** Where one piece ends and the next begins. Only a wall's corners and ends need smaller cells. */
  between(before: Piece, after: Piece): number {
    const size = Math.min(this.along(before), this.along(after));
    const isWall = [before, after].map((piece) => this.wishes.layerSize(piece, 1) < Infinity);
    const isBent = cosine(tangentOf(before, 1), tangentOf(after, 0)) < 0.87;
    const isCorner =
      isWall[0] && isWall[1] ? isBent : isWall[0] !== isWall[1] && !isSquare(before, after);
    return this.isAutomatic && isCorner && (before.loop.size ?? after.loop.size) === undefined
      ? CORNER_SHARE * size
      : size;
  }
}

/** A wall that meets a line of symmetry like this goes on smoothly beyond it. */
const isSquare = (before: Piece, after: Piece): boolean =>
  Math.abs(cosine(tangentOf(before, 1), tangentOf(after, 0))) < 0.1;
