// The cells of a mesh, and its boundaries with their names.
import { group } from 'd3-array';
import type { Result } from '../output/types.js';
import { MARGIN, type Axes } from './axes.js';
import { regionOf } from './cells.js';
import { LINE_COLOURS, SOLID, path, polyline, text, type Drawing, type Pixel } from './figure.js';
import { HALO, drawPins, drawSectionLines, pinned } from './marks.js';
import { drawSurroundings, endOf, pixelsAlong } from './polygons.js';
import { planeFaces } from './round.js';
import { Viewport } from './viewport.js';

const LINES = '#8b95a3';
const BOUNDARY_COLOURS = [...LINE_COLOURS, '#e69f00', '#56b4e9', '#5b4b9a', '#7a5c00'];

export function cellLines(axes: Axes, { mesh, edges }: Result): string {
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

export function drawMesh(result: Result, width: number, isZoomable = false): Drawing {
  const { loads, mesh, solid } = result;
  const isPlane = result.y.length > 0;
  const edges = isPlane ? result.edges : { x: result.edges.x, y: Float64Array.of(-0.5, 0.5) };
  const viewport = new Viewport({ ...result, edges }, width, isZoomable, MARGIN.right);
  const { axes } = viewport;
  const boundaries = Array.from(
    group(loads.keys(), (face) => loads[face].boundary),
    ([name, faces], index) => ({
      name,
      faces,
      colour: BOUNDARY_COLOURS[index % BOUNDARY_COLOURS.length],
    }),
  );
  const cells = viewport.fine(
    axes,
    (fine) =>
      path(cellLines(fine, result), { class: 'cells', stroke: LINES, 'stroke-width': 0.6 }) +
      (mesh
        ? drawSurroundings(fine, mesh, '#eceff3')
        : path(regionOf(fine, edges, solid).area, { class: 'solid', fill: SOLID })),
  );
  const lines = viewport.fine(axes, (fine) => {
    const pixels = facePixels(fine, result);
    const outlines = boundaries.map(({ faces, colour }) =>
      path(faces.map((face) => polyline(pixels[face])).join(''), {
        class: 'boundary',
        stroke: colour,
        // A window cuts off the outer half.
        'stroke-width': isZoomable ? 4 : 3,
        'stroke-linecap': 'round',
      }),
    );
    return outlines.join('') + drawSectionLines(fine, result);
  });
  const labels = boundaries.map(({ name, faces, colour }) => {
    const { x, y, normalX, normalY } = loads[faces[faces.length >> 1]];
    const label = text(-8 * normalX, 12 * normalY + 5, name, {
      'text-anchor': normalX > 0.3 ? 'end' : normalX < -0.3 ? 'start' : 'middle',
      'font-weight': 'bold',
      'font-size': 14,
      fill: colour,
      ...HALO,
    });
    return pinned(axes.pixel(x, y), label);
  });
  const marks = lines + labels.join('') + drawPins(axes, result);
  const count = solid.length - solid.reduce((sum, each) => sum + each, 0);
  return viewport.drawing(
    [
      isZoomable
        ? viewport.window(cells + marks) + viewport.frame()
        : cells + viewport.frame() + marks,
      text(axes.right, axes.top - 10, `${count} cells`, { 'text-anchor': 'end' }),
      isPlane ? viewport.stretchNote() : '',
    ].join(''),
  );
}
