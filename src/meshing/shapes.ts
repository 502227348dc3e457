// Shapes as users write them, and as closed chains of arcs.
import { bulgeThrough, distance, halvesOf, type Arc, type Position } from '../mesh/plane.js';
import { refuseAt, type Curve } from '../mesh/tessellation.js';
import { refuse } from '../messages/errors.js';

type Pair = readonly [number, number];

export interface PathPoint {
  to: Pair;
  /** Makes the edge that ends here an arc of a circle. */
  through?: Pair;
  /** Of the edge that ends here. */
  name?: string;
}

/** Give one of `rectangle`, `circle` and `path`. */
export interface Shape {
  name?: string;
  rectangle?: { x: Pair; y: Pair };
  circle?: { centre: Pair; radius: number };
  /** It closes by itself. */
  path?: readonly PathPoint[];
  /** Of the cells along it. */
  size?: number;
}

export interface Edge extends Arc {
  curve: Curve;
}

export interface Loop {
  /** In the case. */
  key: string;
  edges: Edge[];
  size: number | undefined;
}

// That of a quarter of a circle, and a little more.
const MOST_BULGE = 0.4143;

const positionOf = ([x, y]: Pair): Position => ({ x, y });

/** An outline's rectangle also names its sides. */
function pathOf({ rectangle, circle, path = [] }: Shape, isOutline: boolean): readonly PathPoint[] {
  if (circle) {
    const {
      centre: [x, y],
      radius,
    } = circle;
    return [
      { to: [x - radius, y], through: [x, y + radius] },
      { to: [x + radius, y], through: [x, y - radius] },
    ];
  }
  if (!rectangle) return path;
  const { x, y } = rectangle;
  const corners: Pair[] = [
    [x[0], y[0]],
    [x[1], y[0]],
    [x[1], y[1]],
    [x[0], y[1]],
  ];
  return corners.map((to, at) => ({
    to,
    name: isOutline ? ['left', 'bottom', 'right', 'top'][at] : undefined,
  }));
}

function quartersOf(arc: Arc): Arc[] {
  return Math.abs(arc.bulge) > MOST_BULGE ? halvesOf(arc).flatMap(quartersOf) : [arc];
}

/** `index` counts the holes from 1, after the outline. */
export function loopOf(shape: Shape, index: number): Loop {
  const key = index === 0 ? 'mesh.outline' : `mesh.holes.${index - 1}`;
  const path = pathOf(shape, index === 0);
  const own = shape.name ?? (index === 0 ? 'outline' : `hole-${index}`);
  const edges = path.flatMap(({ to: end, through, name }, at): Edge[] => {
    const [from, to] = [positionOf(path[(at + path.length - 1) % path.length].to), positionOf(end)];
    // A path may be closed by hand.
    if (distance(from, to) === 0 && !through) return [];
    const bulge = through ? bulgeThrough(from, positionOf(through), to) : 0;
    if (!(Math.abs(bulge) < 1e3))
      refuseAt(
        positionOf(through ?? end),
        'expected a point between two distinct ends of an arc, got one',
        `${key}.path.${at}.through`,
      );
    const curve = {
      groups:
        name === undefined ? [[own]] : shape.rectangle && shape.name ? [[name], [own]] : [[name]],
    };
    return quartersOf({ from, to, bulge: Math.abs(bulge) < 1e-9 ? 0 : bulge }).map((arc) => ({
      ...arc,
      curve,
    }));
  });
  if (edges.length < 2) refuse(key, 'expected a shape that encloses an area, got a point');
  return { key, edges, size: shape.size };
}
