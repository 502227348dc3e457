// The points along the boundary of the gas, as a mesher adds to them. Periodic twins get the same ones.
import { cosine, distance, middleOf, pointOn, tangentOf, type Position } from '../mesh/plane.js';
import { pairStretches } from '../mesh/seams.js';
import { refuseAt } from '../mesh/tessellation.js';
import { boxOf, type Piece } from './region.js';
import { GRADING, type Sizes } from './sizes.js';

// Of the size of the region.
const SHORTEST = 2e-8;
const MOST_ALONG_A_PIECE = 50_000;

export interface Vertex extends Position {
  /** That its cells should have. */
  size: number;
  /** Those that it lies on; none inside the gas. */
  pieces: Piece[];
  /** In the present triangulation. */
  index: number;
}

export interface BoundarySegment {
  piece: Piece;
  from: Vertex;
  to: Vertex;
  /** Of the piece, at its two ends. */
  shares: [number, number];
  twin?: BoundarySegment;
}

export class OutlinePoints {
  readonly vertices: Vertex[] = [];
  readonly segments = new Set<BoundarySegment>();
  /** For each piece, those that meet it at so sharp an angle that no triangle there can be good. */
  private readonly wedges = new Map<Piece, Piece[]>();
  private readonly shortest: number;

  constructor(
    pieces: readonly Piece[],
    private readonly sizes: Sizes,
    isPeriodic: (piece: Piece) => boolean,
  ) {
    this.shortest = SHORTEST * distance(...boxOf(pieces));
    const ends = new Map(
      Array.from(new Set(pieces.map(({ from }) => from)), (point) => [point, this.add(point, [])]),
    );
    const endAt = (point: Position): Vertex =>
      ends.get(point) ?? refuseAt(point, 'the shapes are too close to tell apart,');
    for (const piece of pieces)
      for (const end of [piece.from, piece.to]) endAt(end).pieces.push(piece);
    for (const [point, vertex] of ends) this.surveyJoint(point, vertex);
    const wholes = pieces.map((piece): BoundarySegment => ({
      piece,
      from: endAt(piece.from),
      to: endAt(piece.to),
      shares: [0, 1],
    }));
    const seams = wholes.filter(({ piece }) => isPeriodic(piece));
    for (const [at, twin] of pairStretches(
      seams.map(({ piece }) => [piece.from, middleOf(piece), piece.to]),
    ).entries())
      seams[at].twin = seams[twin];
    for (const whole of wholes) this.segments.add(whole);
    for (const whole of wholes) this.cut(whole, this.firstCuts(whole));
  }

  private add(point: Position, pieces: Piece[]): Vertex {
    const size = Math.min(this.sizes.at(point), ...pieces.map((piece) => this.sizes.along(piece)));
    const vertex = { x: point.x, y: point.y, size, pieces, index: 0 };
    this.vertices.push(vertex);
    return vertex;
  }

  private surveyJoint(point: Position, vertex: Vertex): void {
    for (const before of vertex.pieces.filter(({ to }) => to === point)) {
      for (const after of vertex.pieces.filter(({ from }) => from === point)) {
        vertex.size = Math.min(
          vertex.size,
          this.sizes.between(before, after),
          distance(before.from, before.to),
          distance(after.from, after.to),
        );
        if (cosine(tangentOf(before, 1), tangentOf(after, 0)) > -0.49) continue;
        for (const [one, other] of [
          [before, after],
          [after, before],
        ])
          this.wedges.set(one, [...(this.wedges.get(one) ?? []), other]);
      }
    }
  }

  /** Shares of a whole piece, spaced by the sizes along it as they grow from its ends. */
  private firstCuts({ piece, from, to, twin }: BoundarySegment): number[] {
    const length = distance(from, to) * (1 + (2 / 3) * piece.bulge * piece.bulge);
    const along = Math.min(this.sizes.along(piece), twin ? this.sizes.along(twin.piece) : Infinity);
    const sizeAt = (share: number): number =>
      Math.min(
        along,
        this.sizes.at(pointOn(piece, share)),
        from.size + GRADING * share * length,
        to.size + GRADING * (1 - share) * length,
      );
    const marks = [0];
    for (let share = 0; share < 1; marks.push(share)) {
      share += sizeAt(share) / (8 * length);
      if (marks.length > 8 * MOST_ALONG_A_PIECE)
        refuseAt(
          from,
          `expected at most ${MOST_ALONG_A_PIECE} cells along an edge, got more; give a larger size for the one`,
        );
    }
    const steps =
      marks.length -
      2 +
      (1 - marks[marks.length - 2]) / (marks[marks.length - 1] - marks[marks.length - 2]);
    const count = Math.max(1, Math.ceil(steps / 8 - 0.2));
    return Array.from({ length: count - 1 }, (_, cut) => {
      const at = ((cut + 1) * steps) / count;
      return marks[Math.floor(at)] + (at % 1) * (marks[Math.floor(at) + 1] - marks[Math.floor(at)]);
    });
  }

  private replace(segment: BoundarySegment, cuts: readonly number[]): BoundarySegment[] {
    const { piece } = segment;
    const shares = [segment.shares[0], ...cuts, segment.shares[1]];
    const ends = [
      segment.from,
      ...cuts.map((share) => this.add(pointOn(piece, share), [piece])),
      segment.to,
    ];
    const parts = ends.slice(1).map((to, at): BoundarySegment => ({
      piece,
      from: ends[at],
      to,
      shares: [shares[at], shares[at + 1]],
    }));
    this.segments.delete(segment);
    for (const part of parts) this.segments.add(part);
    return parts;
  }

  private cut(segment: BoundarySegment, cuts: readonly number[]): void {
    if (!this.segments.has(segment)) return;
    const parts = this.replace(segment, cuts);
    if (!segment.twin) return;
    const twins = this.replace(segment.twin, cuts.map((share) => 1 - share).reverse()).reverse();
    for (const [at, part] of parts.entries()) [part.twin, twins[at].twin] = [twins[at], part];
  }

  /** In half. In a wedge it is cut at a power of two from the tip, so that the two sides stop provoking each other (Ruppert, 1995). */
  split(segment: BoundarySegment): void {
    const { from, to, shares, piece } = segment;
    const length = distance(from, to);
    if (length < this.shortest) refuseAt(from, 'the gas is too thin to mesh');
    const isTip = [from, to].map(({ pieces }) =>
      this.wedges.get(piece)?.some((other) => pieces.includes(other)),
    );
    let share = 0.5;
    if (isTip[0] !== isTip[1]) {
      let shell = this.shortest;
      while (shell < length / 3) shell *= 2;
      share = isTip[0] ? shell / length : 1 - shell / length;
    }
    this.cut(segment, [shares[0] + share * (shares[1] - shares[0])]);
  }

  /** Whether two points lie on the two sides of a wedge. */
  spansWedge(one: Vertex, other: Vertex): boolean {
    return one.pieces.some((piece) =>
      this.wedges.get(piece)?.some((each) => other.pieces.includes(each)),
    );
  }
}
