// One field: a curve on a 1D mesh, and a map on a 2D one.
import type { Result } from '../output/types.js';
import { runsOf } from './cells.js';
import { SOLID, type Drawing } from './figure.js';
import { drawChart } from './lines.js';
import { drawMap, type FieldOptions, type Zooming } from './map.js';
import { labelOf, unitsOf } from './quantities.js';
import type { Range } from './ticks.js';
import { noiseOf, valuesOf, type PlotField } from './values.js';
import { endsOf } from './viewport.js';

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

export function drawField(
  result: Result,
  name: PlotField,
  options: FieldOptions,
  width: number,
  zooming?: Zooming,
): Drawing {
  return result.y.length > 0
    ? drawMap(result, name, options, width, zooming)
    : drawProfile(result, name, options, width);
}
