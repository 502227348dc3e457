// One field of a 2D result, as filled contours.
import type { AnyFieldName, Result } from '../output/types.js';
import type { Axes, LegendKey } from './axes.js';
import { regionOf } from './cells.js';
import {
  BAR_ROOM_BELOW,
  drawColourBar,
  drawColourBarBelow,
  paletteOf,
  type Palette,
} from './colours.js';
import { drawContours } from './contours.js';
import { INK, KINETIC, SOLID, path, rectangle, type Drawing } from './figure.js';
import { drawFlow, type FLOWS } from './flow.js';
import { drawPins, drawSectionLines } from './marks.js';
import { drawMeshContours } from './mesh-contours.js';
import { cellLines } from './mesh.js';
import { drawSurroundings, ringsAround } from './polygons.js';
import { labelOf, unitsOf } from './quantities.js';
import { rasterOf } from './raster.js';
import { bothHalves, upperHalf, withMirrorImage } from './round.js';
import type { Range } from './ticks.js';
import { denoised, rangeOf, valuesOf, type PlotField } from './values.js';
import { Viewport } from './viewport.js';

export interface FieldOptions {
  /** Mark the kinetic cells. By default, only on the curves of a 1D hybrid run. */
  kinetic?: boolean;
  /** Draw the velocity over a 2D field. */
  flow?: keyof typeof FLOWS;
  /** The values that the colours, or the upright axis, must cover. By default, the field's own. */
  range?: Range;
}

/** For a map that a page will zoom. */
export interface Zooming {
  /** Whether it carries the lines of its cells, which show once it is zoomed. */
  hasCells: boolean;
}

const FLUID = '#e8eef5';

function kineticRegion(axes: Axes, { mesh, edges, fields }: Result) {
  if (!mesh) return regionOf(axes, edges, fields.kinetic);
  const rings = ringsAround(axes, mesh, (cell) => fields.kinetic[cell] > 0);
  return { area: rings, outline: rings };
}

function drawKineticMap(axes: Axes, result: Result): string {
  return (
    rectangle([axes.left, axes.top], [axes.right, axes.bottom], { fill: FLUID }) +
    path(kineticRegion(axes, result).area, { class: 'kinetic', fill: KINETIC })
  );
}

function drawKineticOutline(axes: Axes, result: Result): string {
  const { area, outline } = kineticRegion(axes, result);
  return (
    path(area, { class: 'kinetic', fill: '#fff', opacity: 0.18 }) +
    path(outline, { stroke: KINETIC, 'stroke-width': 1.3, 'stroke-linecap': 'square' })
  );
}

function drawColours(
  axes: Axes,
  result: Result,
  name: PlotField,
  palette: Palette,
  isZoomable: boolean,
): string {
  const { mesh, cells } = result;
  if (mesh && isZoomable)
    return drawMeshContours(axes, mesh, cells, valuesOf(result, name), palette);
  const names: AnyFieldName[] = name === 'speed' ? ['ux', 'uy'] : [name];
  const lattice = mesh ? rasterOf(result, mesh, axes, names) : result;
  return drawContours(axes, { ...lattice, values: valuesOf(lattice, name) }, palette);
}

function drawSolids(axes: Axes, { mesh, edges, solid }: Result): string {
  if (mesh) return drawSurroundings(axes, mesh, SOLID);
  const { area, outline } = regionOf(axes, edges, solid);
  return (
    path(area, { class: 'solid', fill: SOLID }) +
    path(outline, { stroke: INK, 'stroke-linecap': 'square' })
  );
}

function keysOf(
  { fields, solid }: Result,
  name: PlotField,
  { kinetic }: FieldOptions,
): LegendKey[] {
  const keys: LegendKey[] = [];
  if (name === 'kinetic')
    keys.push(
      { name: 'kinetic', colour: KINETIC, style: 'area' },
      { name: 'fluid', colour: FLUID, style: 'area' },
    );
  else if (kinetic && fields.kinetic.some((mark) => mark > 0))
    keys.push({ name: 'kinetic cells', colour: KINETIC });
  if (solid.includes(1)) keys.push({ name: 'solid', colour: SOLID, style: 'area' });
  return keys;
}

export function drawMap(
  result: Result,
  name: PlotField,
  options: FieldOptions,
  width: number,
  zooming?: Zooming,
): Drawing {
  const { mesh } = result;
  const { range, flow, kinetic } = options;
  const mirrored = bothHalves(result);
  const viewport = new Viewport(mirrored ?? result, width, zooming !== undefined);
  const { axes: whole, isNarrow, isZoomable } = viewport;
  const axes = mirrored ? upperHalf(whole) : whole;
  const palette =
    name === 'kinetic'
      ? undefined
      : paletteOf(range ? denoised(range, 1e-13 * Math.abs(range[0])) : rangeOf([result], name));
  const contrast = palette?.contrast ?? INK;
  const layers = [
    viewport.fine(axes, (fine) =>
      [
        palette
          ? drawColours(fine, result, name, palette, isZoomable)
          : drawKineticMap(fine, result),
        palette && kinetic ? drawKineticOutline(fine, result) : '',
        zooming?.hasCells
          ? path(cellLines(fine, result), {
              class: 'near',
              stroke: contrast,
              'stroke-width': 0.5,
              opacity: 0.35,
            })
          : '',
      ].join(''),
    ),
    flow
      ? drawFlow(
          axes,
          result,
          mesh ? rasterOf(result, mesh, axes, ['ux', 'uy']) : result,
          flow,
          contrast,
          isZoomable,
        )
      : '',
    viewport.fine(axes, (fine) => drawSolids(fine, result) + drawSectionLines(fine, result)),
  ].join('');
  const drawBar = isNarrow ? drawColourBarBelow : drawColourBar;
  const markup = [
    viewport.window((mirrored ? withMirrorImage(axes, layers) : layers) + drawPins(whole, result)),
    palette ? drawBar(whole, palette, labelOf(name, unitsOf(result))) : '',
    viewport.stretchNote(),
    whole.legend(keysOf(result, name, options)),
    viewport.frame(),
  ];
  return viewport.drawing(markup.join(''), palette && isNarrow ? BAR_ROOM_BELOW : 0);
}
