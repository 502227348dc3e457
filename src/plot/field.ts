// One field: a curve on a 1D mesh, and a map on a 2D one.
import type { AnyFieldName, Result } from '../output/types.js';
import { MARGIN, Axes, type LegendKey } from './axes.js';
import { regionOf, runsOf } from './cells.js';
import { BAR_ROOM, drawColourBar, paletteOf } from './colours.js';
import { drawContours } from './contours.js';
import { INK, KINETIC, SOLID, path, rectangle, text, type Drawing } from './figure.js';
import { drawFlow, type FLOWS } from './flow.js';
import { drawChart } from './lines.js';
import { drawSurroundings, ringsAround } from './polygons.js';
import { labelOf, unitsOf } from './quantities.js';
import { rasterOf } from './raster.js';
import { bothHalves, upperHalf, withMirrorImage } from './round.js';
import { formatNumber, type Range } from './ticks.js';
import { denoised, noiseOf, rangeOf, valuesOf, type PlotField } from './values.js';

export interface FieldOptions {
  /** Mark the kinetic cells. By default, only on the curves of a 1D hybrid run. */
  kinetic?: boolean;
  /** Draw the velocity over a 2D field. */
  flow?: keyof typeof FLOWS;
  /** The values that the colours, or the upright axis, must cover. By default, the field's own. */
  range?: Range;
}

const FLUID = '#e8eef5';
/** Height over width. A domain beyond these is stretched to the nearer. */
const [FLATTEST, TALLEST] = [0.4, 1.6];

const endsOf = (edges: Float64Array): Range => [edges[0], edges[edges.length - 1]];

function drawProfile(result: Result, name: PlotField, options: FieldOptions, width: number) {
  const { x, edges, solid, fields, summary } = result;
  const { kinetic = summary.case.model === 'hybrid', range } = options;
  const units = unitsOf(result);
  const stretchesOf = (marks: ArrayLike<number>): Range[] =>
    runsOf(x.length, (cell) => marks[cell] > 0).map(([from, to]) => [edges.x[from], edges.x[to]]);
  return drawChart(
    {
      curves: [{ x, y: valuesOf(result, name).map((value, cell) => (solid[cell] ? NaN : value)) }],
      x: labelOf('x', units),
      y: labelOf(name, units),
      xRange: endsOf(edges.x),
      yRange: range ?? (name === 'kinetic' ? [0, 1] : undefined),
      noise: noiseOf(result, name),
      bands: [
        {
          name: 'kinetic',
          colour: '#fde3cf',
          style: 'area',
          stretches: stretchesOf(kinetic ? fields.kinetic : []),
        },
        { name: 'solid', colour: SOLID, style: 'area', stretches: stretchesOf(solid) },
      ],
    },
    width,
  );
}

export function mapAxes(result: Result, width: number, rightRoom = BAR_ROOM) {
  const [x, y] = (['x', 'y'] as const).map((name) => ({
    range: endsOf(result.edges[name]),
    label: labelOf(name, unitsOf(result)),
  }));
  const trueShape = (y.range[1] - y.range[0]) / (x.range[1] - x.range[0]);
  // Stretching would spoil a drawn shape, so that may be far flatter.
  const shape = Math.max(result.mesh ? FLATTEST / 3 : FLATTEST, Math.min(TALLEST, trueShape));
  const room = width - MARGIN.left - rightRoom;
  const height = room * Math.min(shape, 1.2);
  return { axes: new Axes(x, y, height / shape, height), stretch: shape / trueShape };
}

export function stretchNote(axes: Axes, stretch: number): string {
  if (stretch === 1) return '';
  const words = `${stretch > 1 ? 'y' : 'x'} stretched ${formatNumber(Math.max(stretch, 1 / stretch), 3)}×`;
  return text(axes.left, axes.top - 10, words, { 'font-size': 12, fill: '#5b6573' });
}

function drawMap(result: Result, name: PlotField, options: FieldOptions, width: number): Drawing {
  const { mesh } = result;
  const mirrored = bothHalves(result);
  const { axes: whole, stretch } = mapAxes(mirrored ?? result, width);
  const axes = mirrored ? upperHalf(whole) : whole;
  const names = new Set<AnyFieldName>([
    ...(name === 'speed' || options.flow ? (['ux', 'uy'] as const) : []),
    ...(name === 'speed' ? [] : [name]),
  ]);
  const lattice = mesh ? rasterOf(result, mesh, axes, [...names]) : result;
  const { x, y, edges, solid } = lattice;
  const kinetic = () => {
    const rings = mesh && ringsAround(axes, mesh, (cell) => result.fields.kinetic[cell] > 0);
    return rings === undefined
      ? regionOf(axes, edges, result.fields.kinetic)
      : { area: rings, outline: rings };
  };
  const layers: string[] = [];
  const keys: LegendKey[] = [];
  let [contrast, bar] = [INK, ''];
  if (name === 'kinetic') {
    layers.push(
      rectangle([axes.left, axes.top], [axes.right, axes.bottom], { fill: FLUID }),
      path(kinetic().area, { class: 'kinetic', fill: KINETIC }),
    );
    keys.push(
      { name: 'kinetic', colour: KINETIC, style: 'area' },
      { name: 'fluid', colour: FLUID, style: 'area' },
    );
  } else {
    const palette = paletteOf(
      options.range
        ? denoised(options.range, 1e-13 * Math.abs(options.range[0]))
        : rangeOf([result], name),
    );
    contrast = palette.contrast;
    layers.push(drawContours(axes, { x, y, solid, values: valuesOf(lattice, name) }, palette));
    bar = drawColourBar(whole, palette, labelOf(name, unitsOf(result)));
    if (options.kinetic) {
      const { area, outline } = kinetic();
      layers.push(
        path(area, { class: 'kinetic', fill: '#fff', opacity: 0.18 }),
        path(outline, { stroke: KINETIC, 'stroke-width': 1.3, 'stroke-linecap': 'square' }),
      );
      if (area) keys.push({ name: 'kinetic cells', colour: KINETIC });
    }
  }
  if (options.flow) layers.push(drawFlow(axes, result, lattice, options.flow, contrast));
  if (mesh) layers.push(drawSurroundings(axes, mesh, SOLID));
  else if (solid.includes(1)) {
    const { area, outline } = regionOf(axes, edges, solid);
    layers.push(
      path(area, { class: 'solid', fill: SOLID }),
      path(outline, { stroke: INK, 'stroke-linecap': 'square' }),
    );
    keys.push({ name: 'solid', colour: SOLID, style: 'area' });
  }
  const map = mirrored ? withMirrorImage(axes, layers.join('')) : layers.join('');
  return {
    markup: map + bar + stretchNote(whole, stretch) + whole.legend(keys) + whole.draw(),
    height: whole.bottom + MARGIN.bottom,
  };
}

export function drawField(
  result: Result,
  name: PlotField,
  options: FieldOptions,
  width: number,
): Drawing {
  return (result.y.length > 0 ? drawMap : drawProfile)(result, name, options, width);
}
