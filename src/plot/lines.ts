// A chart of one or more curves.
import { element } from '../output/markup.js';
import { MARGIN, Axes, strokeOf, type LegendKey } from './axes.js';
import { LINE_COLOURS, path, polyline, rectangle, rounded, type Drawing } from './figure.js';
import type { Label } from './quantities.js';
import type { Range } from './ticks.js';
import { denoised, extentOf } from './values.js';

export interface Curve {
  name?: string;
  x: ArrayLike<number>;
  /** NaN breaks the curve. */
  y: ArrayLike<number>;
  /** Half the length of each point's bar; NaN for none. */
  errors?: ArrayLike<number>;
  style?: 'dashed';
  hasDots?: boolean;
}

export interface Chart {
  curves: readonly Curve[];
  x: Label;
  y: Label;
  heading?: string;
  xRange?: Range;
  yRange?: Range;
  isLogarithmic?: boolean;
  /** Then x spans whole decades, whatever `xRange` is. */
  isLogarithmicX?: boolean;
  /** The names of x = 0, 1, 2 and so on. */
  xWords?: readonly string[];
  /** A spread below this is drawn flat. */
  noise?: number;
  /** Shaded stretches of x. */
  bands?: readonly (LegendKey & { stretches: readonly Range[] })[];
  /** Of the box. */
  height?: number;
}

function widened([low, high]: Range, share: number): Range {
  const room = high > low ? share * (high - low) : Math.abs(low) / 10 || 1;
  return [low - room, high + room];
}

function decadesAround([low, high]: Range): Range {
  return widened([Math.floor(low), Math.max(Math.floor(low) + 1, Math.ceil(high))], 0.03);
}

/** The two ends of each error bar. */
function barsOf(
  { x, y, errors = [] }: Curve,
  isLogarithmic = false,
): { x: number; ends: number[] }[] {
  return Array.from(errors, (error, at) => ({
    x: x[at],
    ends: [y[at] - error, y[at] + error].map(isLogarithmic ? Math.log10 : Number),
  })).filter(({ ends }) => ends.every(Number.isFinite));
}

function drawBars(axes: Axes, curve: Curve, colour: string): string {
  const strokes = barsOf(curve, axes.y.isLogarithmic).map(({ x, ends }) => {
    const [across, low, high] = [axes.pixelX(x), ...ends.map((end) => axes.pixelY(end))].map(
      rounded,
    );
    return `M${across} ${low}m-4 0h8m-4 0V${high}m-4 0h8`;
  });
  return path(strokes.join(''), { class: 'error-bars', stroke: colour });
}

function drawCurve(axes: Axes, { x, style, hasDots }: Curve, y: number[], colour: string) {
  const pixels = y.map((value, index) => axes.pixel(x[index], value));
  // A point with no neighbour makes no line.
  const dots = pixels
    .filter(
      (_, at) =>
        Number.isFinite(y[at]) &&
        (hasDots ?? [-1, 1].every((step) => !Number.isFinite(y[at + step]))),
    )
    .map(([cx, cy]) => element('circle', { cx: rounded(cx), cy: rounded(cy), r: 3, fill: colour }));
  return path(polyline(pixels), { class: 'curve', ...strokeOf(colour, style) }) + dots.join('');
}

export function drawChart(chart: Chart, width: number): Drawing {
  const { isLogarithmic, isLogarithmicX, noise = 0, bands = [] } = chart;
  const curves = chart.curves.map((curve) =>
    isLogarithmicX ? { ...curve, x: Array.from(curve.x, Math.log10) } : curve,
  );
  const across = extentOf(curves.flatMap(({ x }) => extentOf(x)));
  const heights = curves.map(({ y }) => Array.from(y, isLogarithmic ? Math.log10 : Number));
  const spread = extentOf(
    [
      ...heights,
      ...curves.flatMap((curve) => barsOf(curve, isLogarithmic)).map(({ ends }) => ends),
    ].flat(),
  );
  const [low, high] = denoised(spread, Math.max(noise, 1e-13 * Math.abs(spread[0])));
  const axes = new Axes(
    {
      label: chart.x,
      isLogarithmic: isLogarithmicX,
      words: chart.xWords,
      range: isLogarithmicX ? decadesAround(across) : (chart.xRange ?? widened(across, 0)),
    },
    {
      label: chart.y,
      isLogarithmic,
      range: isLogarithmic
        ? [Math.floor(low), Math.floor(high) + 1]
        : widened(chart.yRange ?? [low, high], 0.05),
    },
    width - MARGIN.left - MARGIN.right,
    chart.height ?? Math.max(170, 0.48 * width),
  );
  const shown = bands.filter(({ stretches }) => stretches.length > 0);
  const shading = shown.flatMap(({ name, colour, stretches }) =>
    stretches.map(([from, to]) =>
      rectangle([axes.pixelX(from), axes.top], [axes.pixelX(to), axes.bottom], {
        class: name,
        fill: colour,
      }),
    ),
  );
  const colourOf = (index: number): string => LINE_COLOURS[index % LINE_COLOURS.length];
  const lines = curves.map((curve, index) => {
    const y = heights[index].map((value) => (low === high && Number.isFinite(value) ? low : value));
    return drawBars(axes, curve, colourOf(index)) + drawCurve(axes, curve, y, colourOf(index));
  });
  const keys = curves.flatMap(({ name, style }, index) =>
    name === undefined ? [] : [{ name, style, colour: colourOf(index) }],
  );
  // An inner svg element clips without needing an id.
  const box = { x: axes.left, y: axes.top, width: axes.width, height: axes.height };
  const clipped = chart.yRange
    ? element('svg', { ...box, viewBox: Object.values(box).join(' ') }, lines.join(''))
    : lines.join('');
  return {
    markup: [
      ...shading,
      axes.grid(),
      clipped,
      axes.heading(chart.heading ?? ''),
      axes.legend([...keys, ...shown]),
      axes.draw(),
    ].join(''),
    height: axes.bottom + MARGIN.bottom,
  };
}
