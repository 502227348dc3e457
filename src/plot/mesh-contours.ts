// Filled contours traced through the cells of an unstructured mesh, so that the smallest cells keep their detail.
import { pointOn } from '../mesh/plane.js';
import { edgeOf } from '../mesh/tessellation.js';
import type { Result } from '../output/types.js';
import type { Axes } from './axes.js';
import type { Palette } from './colours.js';
import { path, polyline, rectangle, type Pixel } from './figure.js';
import { endOf, type PlainMesh } from './polygons.js';
import { atPoints } from './raster.js';

const ARC_SHARES = [0.25, 0.5, 0.75];

/** A stretch of a ring, without its last point. Rings keep the higher values on their left. */
interface Link {
  to: number;
  pixels: Pixel[];
}

function ringsOf(links: Map<number, Link[]>): string {
  let data = '';
  for (const starting of links.values()) {
    while (starting.length > 0) {
      const ring: Pixel[] = [];
      for (let link = starting.pop(); link; link = links.get(link.to)?.pop())
        ring.push(...link.pixels);
      data += `${polyline(ring)}z`;
    }
  }
  return data;
}

/** Each cell is a fan of triangles about its centre, and the field is linear on each. */
export function drawMeshContours(
  axes: Axes,
  mesh: PlainMesh,
  cells: Result['cells'],
  means: Float64Array,
  { levels, colours }: Palette,
): string {
  // The nodes are the mesh's points, and then the centres.
  const points = mesh.points.length / 2;
  const values = Float64Array.from([...atPoints(mesh, cells, means), ...means]);
  const pixels = Array.from(values, (_, node) =>
    node < points
      ? axes.pixel(mesh.points[2 * node], mesh.points[2 * node + 1])
      : axes.pixel(cells.x[node - points], cells.y[node - points]),
  );
  const keyOf = (one: number, other = one): number =>
    Math.min(one, other) * values.length + Math.max(one, other);
  const uses = new Map<number, number>();
  const edges = [...mesh.corners.keys()].filter((edge) => mesh.corners[edge] !== endOf(mesh, edge));
  const keys = edges.map((edge) => keyOf(mesh.corners[edge], endOf(mesh, edge)));
  for (const key of keys) uses.set(key, (uses.get(key) ?? 0) + 1);
  const outer = edges.filter((_, index) => uses.get(keys[index]) === 1);

  function regionAbove(level: number): string {
    const links = new Map<number, Link[]>();
    const add = (from: number, link: Link) => links.set(from, [...(links.get(from) ?? []), link]);
    const isAbove = (node: number): boolean => values[node] >= level;
    const shareOf = (from: number, to: number): number =>
      (level - values[from]) / (values[to] - values[from]);
    const onOutline = new Map<number, Pixel>();
    for (const edge of outer) {
      const [from, to] = [mesh.corners[edge], endOf(mesh, edge)];
      if (!isAbove(from) && !isAbove(to)) continue;
      const arc = edgeOf(mesh, edge >> 2, edge & 3);
      const along = (share: number): Pixel => {
        const { x, y } = pointOn(arc, share);
        return axes.pixel(x, y);
      };
      const [start, end] = [
        isAbove(from) ? 0 : shareOf(from, to),
        isAbove(to) ? 1 : shareOf(from, to),
      ];
      const between = ARC_SHARES.filter((share) => arc.bulge !== 0 && share > start && share < end);
      if (!isAbove(to)) onOutline.set(keyOf(from, to), along(end));
      add(isAbove(from) ? keyOf(from) : keyOf(from, to), {
        to: isAbove(to) ? keyOf(to) : keyOf(from, to),
        pixels: [start, ...between].map(along),
      });
    }
    for (const edge of edges) {
      const [centre, first, second] = [points + (edge >> 2), mesh.corners[edge], endOf(mesh, edge)];
      if (isAbove(centre) === isAbove(first) && isAbove(first) === isAbove(second)) continue;
      const sides = [
        [centre, first],
        [first, second],
        [second, centre],
      ];
      const [[high, low]] = sides.filter(([from, to]) => isAbove(from) && !isAbove(to));
      const [rising] = sides.filter(([from, to]) => !isAbove(from) && isAbove(to));
      const between = (axis: number): number =>
        pixels[high][axis] + shareOf(high, low) * (pixels[low][axis] - pixels[high][axis]);
      add(keyOf(high, low), {
        to: keyOf(rising[0], rising[1]),
        pixels: [onOutline.get(keyOf(high, low)) ?? [between(0), between(1)]],
      });
    }
    return ringsOf(links);
  }

  // Round-off about a level must fall on one side of it.
  const slack = 1e-4 * (levels[1] - levels[0]);
  const bands = colours.slice(1).map((fill, band) =>
    path(regionAbove(levels[band + 1] - slack), {
      class: 'contour',
      fill,
      'fill-rule': 'evenodd',
    }),
  );
  return (
    rectangle([axes.left, axes.top], [axes.right, axes.bottom], { fill: colours[0] }) +
    bands.join('')
  );
}
