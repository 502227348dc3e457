// Outlines of sets of cells in an unstructured mesh.

import { group } from 'd3-array';
import { pointOn } from '../mesh/plane.js';
import { EdgeTable, edgeOf } from '../mesh/tessellation.js';
import type { Result } from '../output/types.js';
import type { Axes } from './axes.js';
import { INK, path, polyline, type Pixel } from './figure.js';

export type PlainMesh = NonNullable<Result['mesh']>;

/** An edge, as cell × 4 + its number there. A curved one has a few points along it. */
export function pixelsAlong(axes: Axes, mesh: PlainMesh, edge: number): Pixel[] {
  const arc = edgeOf(mesh, edge >> 2, edge & 3);
  return (arc.bulge === 0 ? [0, 1] : [0, 0.25, 0.5, 0.75, 1]).map((share) => {
    const { x, y } = pointOn(arc, share);
    return axes.pixel(x, y);
  });
}

export const endOf = ({ corners }: PlainMesh, edge: number): number =>
  corners[(edge & ~3) + ((edge + 1) & 3)];

/** Path data for the closed lines round the marked cells. */
export function ringsAround(
  axes: Axes,
  mesh: PlainMesh,
  isMarked: (cell: number) => boolean,
): string {
  const edges = [...mesh.corners.keys()].filter(
    (edge) => isMarked(edge >> 2) && mesh.corners[edge] !== endOf(mesh, edge),
  );
  const table = new EdgeTable(mesh.points.length / 2);
  for (const edge of edges) table.add(mesh.corners[edge], endOf(mesh, edge), edge);
  const starting = group(
    edges.filter((edge) => table.find(endOf(mesh, edge), mesh.corners[edge]) === undefined),
    (edge) => mesh.corners[edge],
  );
  let data = '';
  for (const left of starting.values()) {
    while (left.length > 0) {
      const ring: Pixel[] = [];
      for (let edge = left.pop(); edge !== undefined; edge = starting.get(endOf(mesh, edge))?.pop())
        ring.push(...pixelsAlong(axes, mesh, edge));
      data += `${polyline(ring)}z`;
    }
  }
  return data;
}

/** Covers all of the box that is not gas. */
export function drawSurroundings(axes: Axes, mesh: PlainMesh, fill: string): string {
  const outline = ringsAround(axes, mesh, () => true);
  const box = polyline([
    [axes.left, axes.top],
    [axes.right, axes.top],
    [axes.right, axes.bottom],
    [axes.left, axes.bottom],
  ]);
  return (
    path(`${box}z${outline}`, { class: 'solid', fill, 'fill-rule': 'evenodd' }) +
    path(outline, { stroke: INK, 'stroke-linejoin': 'round' })
  );
}
