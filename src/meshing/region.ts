// The boundary of the gas: the outline less the holes. Edges are cut wherever they meet, and the
// pieces are kept that have gas on one side only.
import Flatbush from 'flatbush';
import {
  centreOf,
  cross,
  distance,
  dot,
  lengthOf,
  middleOf,
  minus,
  partOfArc,
  plus,
  pointOn,
  radiusOf,
  rightOf,
  type Arc,
  type Position,
} from '../mesh/plane.js';
import { refuseAt } from '../mesh/tessellation.js';
import { refuse } from '../messages/errors.js';
import type { Edge, Loop } from './shapes.js';

// As shares of the outline's size: points this close are one, and the gas is looked for this far from an edge.
const TOLERANCE = 1e-9;
const PROBE = 3e-8;

/** It has the gas on its left. Pieces that meet share their end, as one object. */
export interface Piece extends Edge {
  loop: Loop;
}

export function boxOf(edges: readonly Arc[]): [Position, Position] {
  const points = edges.flatMap((edge) =>
    (edge.bulge === 0 ? [0] : [0, 0.25, 0.5, 0.75]).map((share) => pointOn(edge, share)),
  );
  const corner = (pick: typeof Math.min): Position =>
    points.reduce((a, b) => ({ x: pick(a.x, b.x), y: pick(a.y, b.y) }));
  return [corner(Math.min), corner(Math.max)];
}

function isOn(arc: Arc, point: Position, slack: number): boolean {
  const [chord, offset] = [minus(arc.to, arc.from), minus(point, arc.from)];
  const [along, right] = [
    dot(offset, chord) / lengthOf(chord),
    cross(offset, chord) / lengthOf(chord),
  ];
  if (along < -slack || along > lengthOf(chord) + slack) return false;
  if (arc.bulge === 0) return Math.abs(right) <= slack;
  return (
    right * Math.sign(arc.bulge) >= -slack &&
    Math.abs(distance(point, centreOf(arc)) - radiusOf(arc)) <= slack
  );
}

/** Where a whole line meets a whole circle. One that nearly touches does so in one point. */
function lineAndCircle(from: Position, direction: Position, arc: Arc, slack: number): Position[] {
  const [centre, radius] = [centreOf(arc), radiusOf(arc)];
  const foot = plus(
    from,
    direction,
    dot(minus(centre, from), direction) / dot(direction, direction),
  );
  const height = distance(foot, centre);
  if (height > radius - slack) return [foot];
  const half = Math.sqrt((radius - height) * (radius + height)) / lengthOf(direction);
  return [plus(foot, direction, half), plus(foot, direction, -half)];
}

function crossingsOfWholes(one: Arc, other: Arc, slack: number): Position[] {
  const [first, second] = [one, other].map(({ from, to }) => minus(to, from));
  if (one.bulge === 0 && other.bulge === 0) {
    const sine = cross(first, second);
    if (Math.abs(sine) < TOLERANCE * lengthOf(first) * lengthOf(second)) return [];
    return [plus(one.from, first, cross(minus(other.from, one.from), second) / sine)];
  }
  if (one.bulge === 0) return lineAndCircle(one.from, first, other, slack);
  if (other.bulge === 0) return lineAndCircle(other.from, second, one, slack);
  const apart = minus(centreOf(other), centreOf(one));
  if (lengthOf(apart) <= slack) return [];
  const [near, far] = [radiusOf(one), radiusOf(other)];
  return lineAndCircle(
    plus(centreOf(one), apart, 0.5 + ((near - far) * (near + far)) / (2 * dot(apart, apart))),
    rightOf(apart),
    one,
    slack,
  );
}

function meetingsOf(one: Arc, other: Arc, slack: number): Position[] {
  return [one.from, one.to, other.from, other.to, ...crossingsOfWholes(one, other, slack)].filter(
    (point) => isOn(one, point, 2 * slack) && isOn(other, point, 2 * slack),
  );
}

/** By the parity of the chords to its right, and of the slivers between chord and arc that hold it. */
export function encloses({ edges }: { edges: readonly Arc[] }, point: Position): boolean {
  let isInside = false;
  for (const edge of edges) {
    const { from, to, bulge } = edge;
    const right = cross(minus(point, from), minus(to, from));
    if (from.y > point.y !== to.y > point.y && right < 0 === to.y > from.y) isInside = !isInside;
    if (right * bulge > 0 && distance(point, centreOf(edge)) < radiusOf(edge)) isInside = !isInside;
  }
  return isInside;
}

/** Each edge's points, in no order. */
function cutEdges(edges: readonly Piece[], slack: number): Position[][] {
  const boxes = new Flatbush(edges.length);
  const boxAround = (edge: Arc): [number, number, number, number] => {
    const [{ from, to }, margin] = [
      edge,
      2 * slack + Math.abs(edge.bulge) * distance(edge.from, edge.to),
    ];
    return [
      Math.min(from.x, to.x) - margin,
      Math.min(from.y, to.y) - margin,
      Math.max(from.x, to.x) + margin,
      Math.max(from.y, to.y) + margin,
    ];
  };
  for (const edge of edges) boxes.add(...boxAround(edge));
  boxes.finish();
  const cuts = edges.map(({ from, to }) => [from, to]);
  for (const [index, one] of edges.entries()) {
    for (const at of boxes
      .search(...boxAround(one), (each) => each > index)
      .sort((a, b) => a - b)) {
      const other = edges[at];
      const follows = at === index + 1 ? [one.to] : [];
      const joints = at - index + 1 === one.loop.edges.length ? [...follows, one.from] : follows;
      for (const point of meetingsOf(one, other, slack)) {
        // Edges that join smoothly stay within the tolerance of each other for some way.
        const isJoint = joints.some((joint) => distance(joint, point) < 1e3 * slack);
        if (one.loop === other.loop && !isJoint)
          refuseAt(point, 'the path crosses or touches itself', one.loop.key);
        if (one.loop !== other.loop) for (const each of [index, at]) cuts[each].push(point);
      }
    }
  }
  return cuts;
}

/** Gives one object for all the points that lie within a distance of it. */
function createWelder(slack: number): (point: Position) => Position {
  const known = new Map<string, Position>();
  return (point) => {
    const [column, row] = [Math.round(point.x / slack), Math.round(point.y / slack)];
    for (let near = 0; near < 9; near++) {
      const found = known.get(`${column + (near % 3) - 1} ${row + Math.floor(near / 3) - 1}`);
      if (found) return found;
    }
    known.set(`${column} ${row}`, point);
    return point;
  };
}

export function boundaryOfGas(loops: readonly Loop[]): Piece[] {
  const [outline, ...holes] = loops;
  const size = distance(...boxOf(outline.edges));
  const edges = loops.flatMap((loop) => loop.edges.map((edge) => ({ ...edge, loop })));
  const weld = createWelder(10 * TOLERANCE * size);
  for (const { from } of edges) weld(from);
  const isGas = (point: Position): boolean =>
    encloses(outline, point) && !holes.some((hole) => encloses(hole, point));
  const kept = new Map<Position, Piece[]>();
  for (const [index, cuts] of cutEdges(edges, TOLERANCE * size).entries()) {
    const edge = edges[index];
    const points = [...new Set(cuts.map(weld))].sort((a, b) =>
      dot(minus(a, b), minus(edge.to, edge.from)),
    );
    for (const [at, to] of points.slice(1).entries()) {
      const arc = partOfArc(edge, points[at], to);
      const across = rightOf(minus(to, arc.from));
      const [onLeft, onRight] = [-1, 1].map((sign) =>
        isGas(plus(middleOf(arc), across, (sign * PROBE * size) / lengthOf(across))),
      );
      if (onLeft === onRight) continue;
      const piece = onLeft
        ? { ...edge, ...arc }
        : { ...edge, from: to, to: arc.from, bulge: -arc.bulge };
      const others = kept.get(piece.from) ?? [];
      // Where two shapes share an edge, the first has it.
      if (
        !others.some((other) => other.to === piece.to && Math.abs(other.bulge - piece.bulge) < 1e-6)
      )
        kept.set(piece.from, [...others, piece]);
    }
  }
  const pieces = [...kept.values()].flat();
  if (pieces.length === 0)
    refuse('mesh', 'expected some gas to be left inside the outline, got none');
  for (const hole of holes)
    if (!pieces.some(({ loop }) => loop === hole))
      refuseAt(middleOf(hole.edges[0]), 'the hole lies outside the gas, with its edge', hole.key);
  return pieces;
}
