// Small charts in named groups, such as the loads along one boundary.
import { arrange, notice, shifted, text, type Drawing } from './figure.js';
import { drawChart, type Chart } from './lines.js';
import { extentOf } from './values.js';

export interface Panel {
  heading: string;
  charts: Chart[];
}

const HEADING_ROOM = 22;
const CHART_HEIGHT = 150;
const NARROWEST_CHART = 260;

const isAboveNoise = ({ curves, noise = 0 }: Chart): boolean =>
  curves.some(({ y }) => extentOf(y).some((end) => Math.abs(end) > noise));

/** Without the charts that show only zero or round-off, and the panels that have no others. */
export function withoutZeros(panels: readonly Panel[]): Panel[] {
  return panels
    .map(({ heading, charts }) => ({ heading, charts: charts.filter(isAboveNoise) }))
    .filter(({ charts }) => charts.length > 0);
}

export const drawSmallChart = (chart: Chart, width: number): Drawing =>
  drawChart({ ...chart, height: CHART_HEIGHT }, width);

export function drawPanels(panels: readonly Panel[], width: number, otherwise: string): Drawing {
  if (panels.length === 0) return notice(otherwise, width);
  const most = Math.max(...panels.map(({ charts }) => charts.length));
  const fitting = Math.max(1, Math.floor(width / NARROWEST_CHART));
  const columns = Math.min(most, fitting);
  const rows = panels.map(({ heading, charts }) => (): Drawing => {
    const drawers = charts.map((chart) => (room: number) => drawSmallChart(chart, room));
    const { markup, height } = arrange(drawers, columns, width);
    const title = text(12, HEADING_ROOM, heading, { 'font-weight': 'bold', 'font-size': 14 });
    return { markup: title + shifted(0, 8, markup), height: height + 8 };
  });
  return arrange(rows, 1, width);
}
