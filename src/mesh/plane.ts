// Vectors in the plane, and arcs of circles. Only arithmetic and roots, which round alike in every engine.

export interface Position {
  x: number;
  y: number;
}

export const plus = (a: Position, b: Position, factor = 1): Position => ({
  x: a.x + factor * b.x,
  y: a.y + factor * b.y,
});
export const minus = (a: Position, b: Position): Position => ({ x: a.x - b.x, y: a.y - b.y });
export const dot = (a: Position, b: Position): number => a.x * b.x + a.y * b.y;
export const cross = (a: Position, b: Position): number => a.x * b.y - a.y * b.x;
export const lengthOf = (a: Position): number => Math.sqrt(dot(a, a));
export const distance = (a: Position, b: Position): number => lengthOf(minus(a, b));
export const midpoint = (a: Position, b: Position): Position => ({
  x: (a.x + b.x) / 2,
  y: (a.y + b.y) / 2,
});
/** A quarter turn clockwise: outwards, from an edge that has the gas on its left. */
export const rightOf = ({ x, y }: Position): Position => ({ x: y, y: -x });
export const cosine = (a: Position, b: Position): number => dot(a, b) / (lengthOf(a) * lengthOf(b));

/** A straight line is one with no bulge. */
export interface Arc {
  from: Position;
  to: Position;
  /** How far its middle lies to the right of the chord, in half chords: the tangent of a quarter of its angle. */
  bulge: number;
}

/** The bulge of the arc through a third point. Infinite if that lies in line with the ends, beyond them. */
export function bulgeThrough(from: Position, through: Position, to: Position): number {
  const [first, second] = [minus(through, from), minus(to, through)];
  const [sine, rest] = [
    cross(first, second),
    lengthOf(first) * lengthOf(second) + dot(first, second),
  ];
  return rest > 0 ? sine / rest : Infinity;
}

export const middleOf = ({ from, to, bulge }: Arc): Position =>
  plus(midpoint(from, to), rightOf(minus(to, from)), bulge / 2);

export function halvesOf(arc: Arc): [Arc, Arc] {
  const [middle, bulge] = [middleOf(arc), arc.bulge / (1 + Math.sqrt(1 + arc.bulge * arc.bulge))];
  return [
    { from: arc.from, to: middle, bulge },
    { from: middle, to: arc.to, bulge },
  ];
}

/** From the point of the chord at a share of its length to that of the arc, as a rational Bézier curve has it. */
export function liftAt({ from, to, bulge }: Arc, share: number): Position {
  const chord = minus(to, from);
  const [middle, squared] = [2 * share * (1 - share), bulge * bulge];
  const shrinking = (middle * 2 * squared) / (1 + squared);
  const along = (shrinking * (share - 0.5)) / (1 - shrinking);
  return plus(
    { x: along * chord.x, y: along * chord.y },
    rightOf(chord),
    (middle * bulge) / (1 + squared) / (1 - shrinking),
  );
}

export const pointOn = (arc: Arc, share: number): Position =>
  plus(plus(arc.from, minus(arc.to, arc.from), share), liftAt(arc, share));

/** Infinite for a line. */
export const radiusOf = ({ from, to, bulge }: Arc): number =>
  (distance(from, to) * (1 + bulge * bulge)) / (4 * Math.abs(bulge));

export const centreOf = ({ from, to, bulge }: Arc): Position =>
  plus(midpoint(from, to), rightOf(minus(to, from)), (bulge * bulge - 1) / (4 * bulge));

/** The part between two of its points, if that is under half a circle. */
export function partOfArc(arc: Arc, from: Position, to: Position): Arc {
  if (arc.bulge === 0) return { from, to, bulge: 0 };
  const sine = Math.min(1, distance(from, to) / (2 * radiusOf(arc)));
  return { from, to, bulge: (Math.sign(arc.bulge) * sine) / (1 + Math.sqrt(1 - sine * sine)) };
}

/** Its direction at the start, or at the end. */
export function tangentOf({ from, to, bulge }: Arc, end: 0 | 1): Position {
  const [chord, straight] = [minus(to, from), 1 - bulge * bulge];
  return plus(
    { x: straight * chord.x, y: straight * chord.y },
    rightOf(chord),
    (end ? -2 : 2) * bulge,
  );
}
