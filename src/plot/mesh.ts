// The cells of a mesh, and its boundaries with their names.
import { group } from 'd3-array';
import type { Result } from '../output/types.js';
import { MARGIN, type Axes } from './axes.js';
import { regionOf } from './cells.js';
import { mapAxes, stretchNote } from './field.js';
import { LINE_COLOURS, SOLID, path, polyline, text, type Drawing, type Pixel } from './figure.js';
import { drawSurroundings, endOf, pixelsAlong } from './polygons.js';
import { planeFaces } from './round.js';

const LINES = '#8b95a3';
const BOUNDARY_COLOURS = [...LINE_COLOURS, '#e69f00', '#56b4e9', '#5b4b9a', '#7a5c00'];

function cellLines(axes: Axes, { mesh, edges }: Result): string {
  if (!mesh) {
    const upright = Array.from(edges.x, (x) =>
      polyline([
        [axes.pixelX(x), axes.top],
        [axes.pixelX(x), axes.bottom],
      ]),
    );
    return [
      ...upright,
      ...Array.from(edges.y, (y) =>
        polyline([
          [axes.left, axes.pixelY(y)],
          [axes.right, axes.pixelY(y)],
        ]),
      ),
    ].join('');
  }
  // Each inner edge belongs to two cells, which run along it in opposite ways.
  return Array.from(mesh.corners, (from, edge) =>
    from < endOf(mesh, edge) ? polyline(pixelsAlong(axes, mesh, edge)) : '',
  ).join('');
}

/** [face of the loads] */
function facePixels(axes: Axes, result: Result): Pixel[][] {
  const { mesh } = result;
  const pixels = planeFaces(result).map(({ x, y, normalX, normalY, area }) =>
    [-0.5, 0.5].map((end) => axes.pixel(x - end * area * normalY, y + end * area * normalX)),
  );
  for (const [edge, face] of mesh?.faces.entries() ?? [])
    if (mesh && face >= 0) pixels[face] = pixelsAlong(axes, mesh, edge);
  return pixels;
}

export function drawMesh(result: Result, width: number): Drawing {
  const { loads, mesh, solid, edges } = result;
  const { axes, stretch } = mapAxes(
    result.y.length > 0
      ? result
      : { ...result, edges: { x: edges.x, y: Float64Array.of(-0.5, 0.5) } },
    width,
    MARGIN.right,
  );
  const pixels = facePixels(axes, result);
  const boundaries = Array.from(
    group(loads.keys(), (face) => loads[face].boundary),
    ([name, faces], index) => {
      const colour = BOUNDARY_COLOURS[index % BOUNDARY_COLOURS.length];
      const { x, y, normalX, normalY } = loads[faces[faces.length >> 1]];
      const [across, down] = axes.pixel(x, y);
      const place = [across - 8 * normalX, down + 12 * normalY + 5] as const;
      const style = {
        'text-anchor': normalX > 0.3 ? 'end' : normalX < -0.3 ? 'start' : 'middle',
        'font-weight': 'bold',
        'font-size': 14,
      };
      return {
        line: path(faces.map((face) => polyline(pixels[face])).join(''), {
          class: 'boundary',
          stroke: colour,
          'stroke-width': 3,
          'stroke-linecap': 'round',
        }),
        label: text(...place, name, {
          ...style,
          fill: colour,
          stroke: '#fff',
          'stroke-width': 4,
          'paint-order': 'stroke',
        }),
      };
    },
  );
  const markup = [
    path(cellLines(axes, result), { class: 'cells', stroke: LINES, 'stroke-width': 0.6 }),
    mesh
      ? drawSurroundings(axes, mesh, '#eceff3')
      : path(
          regionOf(
            axes,
            { x: edges.x, y: edges.y.length > 0 ? edges.y : Float64Array.of(-0.5, 0.5) },
            solid,
          ).area,
          { class: 'solid', fill: SOLID },
        ),
    axes.draw(),
    ...boundaries.map(({ line }) => line),
    ...boundaries.map(({ label }) => label),
    text(
      axes.right,
      axes.top - 10,
      `${solid.length - solid.reduce((sum, each) => sum + each, 0)} cells`,
      { 'text-anchor': 'end' },
    ),
    result.y.length > 0 ? stretchNote(axes, stretch) : '',
  ];
  return { markup: markup.join(''), height: axes.bottom + MARGIN.bottom };
}
