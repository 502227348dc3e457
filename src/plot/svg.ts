// The one door to the plots of a result.
import { describeValue } from '../messages/phrases.js';
import { FIELD_NAMES, MOLECULAR_FIELD_NAMES, type Result } from '../output/types.js';
import { drawField } from './field.js';
import { checkWidth, figure } from './figure.js';
import { FLOWS } from './flow.js';
import { drawHistory } from './history.js';
import { loadPanels } from './loads.js';
import type { FieldOptions, Zooming } from './map.js';
import { drawMesh } from './mesh.js';
import { drawPanels } from './panels.js';
import { labelOf } from './quantities.js';
import { probePanels, sectionPanels, seriesPanels } from './readings.js';
import type { PlotField } from './values.js';

/** The plots that are rows of small charts. */
export const PANEL_PLOTS = {
  series: {
    title: 'Loads and flows against time',
    panelsOf: seriesPanels,
    otherwise: 'No load or flow has a history.',
  },
  probes: {
    title: 'Probes against time',
    panelsOf: probePanels,
    otherwise: 'No probe has a history.',
  },
  sections: {
    title: 'Profiles along sections',
    panelsOf: sectionPanels,
    otherwise: 'The case has no sections.',
  },
  loads: {
    title: 'Loads on the boundaries',
    panelsOf: loadPanels,
    otherwise: 'Every side is periodic, so there are no loads.',
  },
};

export type PanelPlot = keyof typeof PANEL_PLOTS;

export const isPanelPlot = (plot: string): plot is PanelPlot => Object.hasOwn(PANEL_PLOTS, plot);

export interface PlotOptions extends FieldOptions {
  /** By default, the density. */
  plot?: PlotField | PanelPlot | 'history' | 'mesh';
  /** In pixels. The height follows. */
  width?: number;
}

const PLOTS = [
  ...FIELD_NAMES,
  ...MOLECULAR_FIELD_NAMES,
  'speed',
  ...Object.keys(PANEL_PLOTS),
  'history',
  'mesh',
];

function checkChoice(what: string, choice: string, choices: readonly string[]): void {
  if (!choices.includes(choice))
    throw new RangeError(
      `expected ${what} to be one of ${choices.join(', ')}, got ${describeValue(choice)}`,
    );
}

/** With `zooming`, a map needs the styles and the script of the report or the playground. */
export function toPageSvg(result: Result, options: PlotOptions, zooming?: Zooming): string {
  const { plot = 'density', width = isPanelPlot(plot) ? 1120 : 640, flow, range } = options;
  checkChoice('plot', plot, PLOTS);
  if (flow) checkChoice('flow', flow, Object.keys(FLOWS));
  checkWidth(width);
  if (range && !(Number.isFinite(range[1] - range[0]) && range[0] <= range[1]))
    throw new RangeError(`expected a range [low, high], got ${String(range)}`);
  if (isPanelPlot(plot)) {
    const { title, panelsOf, otherwise } = PANEL_PLOTS[plot];
    return figure(title, width, drawPanels(panelsOf(result), width, otherwise));
  }
  if (plot === 'mesh') return figure('Mesh', width, drawMesh(result, width, zooming !== undefined));
  if (plot === 'history') return figure('History', width, drawHistory(result, width));
  return figure(
    labelOf(plot, 'scaled').name,
    width,
    drawField(result, plot, options, width, zooming),
  );
}

/** The text of an SVG file. */
export function toSvg(result: Result, options: PlotOptions = {}): string {
  return toPageSvg(result, options);
}
