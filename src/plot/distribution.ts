// A velocity distribution beside its Maxwellian.
import type { Distribution } from '../output/types.js';
import { MARGIN, Axes } from './axes.js';
import { BAR_ROOM, drawColourBar, paletteOf } from './colours.js';
import { drawContours } from './contours.js';
import { arrange, checkWidth, figure, type Drawing } from './figure.js';
import { drawChart } from './lines.js';
import { labelOf, type Units } from './quantities.js';
import { extentOf } from './values.js';

export interface DistributionPlotOptions {
  /** For the labels. A case with `gas.species` is in SI units. By default, scaled. */
  units?: Units;
  /** In pixels. */
  width?: number;
}

/** The grid reaches far into the tails. This keeps the part where there is something to see. */
function cropped(distribution: Distribution): Distribution {
  const { vx, vy, values, maxwellian } = distribution;
  const least = 1e-3 * extentOf(values)[1];
  const seen = [...values.keys()].filter(
    (entry) => Math.max(values[entry], maxwellian[entry]) >= least,
  );
  const [west, east] = extentOf(seen.map((entry) => entry % vx.length));
  const [south, north] = extentOf(seen.map((entry) => Math.floor(entry / vx.length)));
  const hasColumn = (column: number): boolean => column >= west - 1 && column <= east + 1;
  const hasRow = (row: number): boolean => row >= south - 1 && row <= north + 1;
  const has = (_: number, entry: number): boolean =>
    hasColumn(entry % vx.length) && hasRow(Math.floor(entry / vx.length));
  return {
    ...distribution,
    vx: vx.filter((_, column) => hasColumn(column)),
    vy: vy.filter((_, row) => hasRow(row)),
    values: values.filter(has),
    maxwellian: maxwellian.filter(has),
  };
}

function drawCurves({ vx, values, maxwellian }: Distribution, units: Units, width: number) {
  return drawChart(
    {
      curves: [
        { name: 'distribution', x: vx, y: values, hasDots: true },
        { name: 'Maxwellian', x: vx, y: maxwellian, style: 'dashed' },
      ],
      x: labelOf('vx', units),
      y: labelOf('lineDistribution', units),
    },
    width,
  );
}

function drawMaps({ vx, vy, values, maxwellian }: Distribution, units: Units, width: number) {
  const palette = paletteOf([0, Math.max(extentOf(values)[1], extentOf(maxwellian)[1])]);
  const panel =
    (heading: string, shown: Float64Array) =>
    (room: number): Drawing => {
      const [x, y] = [extentOf(vx), extentOf(vy)];
      const across = room - MARGIN.left - BAR_ROOM;
      const axes = new Axes(
        { range: x, label: labelOf('vx', units) },
        { range: y, label: labelOf('vy', units) },
        across,
        across * Math.max(0.5, Math.min(1.5, (y[1] - y[0]) / (x[1] - x[0]))),
      );
      const layers = [
        drawContours(axes, { x: vx, y: vy, values: shown }, palette),
        drawColourBar(axes, palette, labelOf('planeDistribution', units)),
        axes.heading(heading),
        axes.draw(),
      ];
      return { markup: layers.join(''), height: axes.bottom + MARGIN.bottom };
    };
  const panels = [panel('Distribution', values), panel('Maxwellian', maxwellian)];
  return arrange(panels, width >= 720 ? 2 : 1, width);
}

/** The text of an SVG file: two curves for one velocity axis, and two maps for two. */
export function toDistributionSvg(
  distribution: Distribution,
  options: DistributionPlotOptions = {},
): string {
  const isPlane = distribution.vy.length > 0;
  const { units = 'scaled', width = isPlane ? 960 : 640 } = options;
  checkWidth(width);
  const drawing = (isPlane ? drawMaps : drawCurves)(cropped(distribution), units, width);
  return figure('Velocity distribution', width, drawing);
}
