// The one door to the plots of a result.
import { describeValue } from '../messages/phrases.js';
import { FIELD_NAMES, MOLECULAR_FIELD_NAMES, type Result } from '../output/types.js';
import { drawField, type FieldOptions } from './field.js';
import { checkWidth, figure } from './figure.js';
import { FLOWS } from './flow.js';
import { drawHistory } from './history.js';
import { drawLoads } from './loads.js';
import { drawMesh } from './mesh.js';
import { labelOf } from './quantities.js';
import type { PlotField } from './values.js';

export interface PlotOptions extends FieldOptions {
  /** By default, the density. */
  plot?: PlotField | 'loads' | 'history' | 'mesh';
  /** In pixels. The height follows. */
  width?: number;
}

const PLOTS = [...FIELD_NAMES, ...MOLECULAR_FIELD_NAMES, 'speed', 'loads', 'history', 'mesh'];

function checkChoice(what: string, choice: string, choices: readonly string[]): void {
  if (!choices.includes(choice))
    throw new RangeError(
      `expected ${what} to be one of ${choices.join(', ')}, got ${describeValue(choice)}`,
    );
}

/** The text of an SVG file. */
export function toSvg(result: Result, options: PlotOptions = {}): string {
  const { plot = 'density', width = plot === 'loads' ? 1120 : 640, flow, range } = options;
  checkChoice('plot', plot, PLOTS);
  if (flow) checkChoice('flow', flow, Object.keys(FLOWS));
  checkWidth(width);
  if (range && !(Number.isFinite(range[1] - range[0]) && range[0] <= range[1]))
    throw new RangeError(`expected a range [low, high], got ${String(range)}`);
  if (plot === 'loads') return figure('Loads on the boundaries', width, drawLoads(result, width));
  if (plot === 'mesh') return figure('Mesh', width, drawMesh(result, width));
  if (plot === 'history') return figure('History', width, drawHistory(result, width));
  return figure(labelOf(plot, 'scaled').name, width, drawField(result, plot, options, width));
}
