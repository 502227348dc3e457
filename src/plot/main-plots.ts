// Which plots are worth showing unasked.
import { MOLECULAR_FIELD_NAMES, type Result } from '../output/types.js';
import { toDistributionSvg } from './distribution.js';
import { unitsOf } from './quantities.js';
import { PANEL_PLOTS, toSvg, type PanelPlot, type PlotOptions } from './svg.js';
import { rangeOf, type PlotField } from './values.js';

export type FieldPlot = PlotOptions & { plot: PlotField };

/** Given several states of one run, each plot has a range that covers them all. Zeros are left out, unless `kept`. */
export function mainFields(
  states: readonly Result[],
  kept: readonly PlotField[] = [],
): FieldPlot[] {
  const [{ y, summary }] = states;
  const isHybrid = summary.case.model === 'hybrid';
  const isPlane = y.length > 0;
  const names: PlotField[] = ['density', isPlane ? 'speed' : 'ux', 'temperature', 'pressure'];
  if (isPlane && isHybrid) names.push('kinetic');
  if (summary.case.gas.internalDegrees) names.push(...MOLECULAR_FIELD_NAMES);
  names.push(...(isPlane ? (['qx', 'qy'] as const) : (['uy', 'qx', 'pxy'] as const)));
  return names
    .map((plot) => ({ plot, range: rangeOf(states, plot) }))
    .filter(({ plot, range }) => kept.includes(plot) || range.some((end) => end !== 0))
    .map((each): FieldPlot => (each.plot === 'speed' ? { ...each, flow: 'streamlines' } : each));
}

/** Those that have something to show. On a 1D mesh, the loads along a boundary are only its totals. */
export function mainPanelPlots(result: Result): PanelPlot[] {
  return (Object.keys(PANEL_PLOTS) as PanelPlot[]).filter(
    (plot) =>
      (plot !== 'loads' || result.y.length > 0) && PANEL_PLOTS[plot].panelsOf(result).length > 0,
  );
}

export const hasHistoryPlot = ({ residuals, history }: Result): boolean =>
  residuals.length > 0 || history.length > 1;

// Scripts may count on these files.
const ALWAYS_WRITTEN = ['speed', 'ux', 'kinetic'] as const;

/** The texts of the SVG files that a run writes, by file name. */
export function mainPlots(result: Result): Record<string, string> {
  const files: Record<string, string> = {};
  for (const options of mainFields([result], ALWAYS_WRITTEN))
    files[`${options.plot}.svg`] = toSvg(result, options);
  if (result.mesh) files['mesh.svg'] = toSvg(result, { plot: 'mesh', width: 1000 });
  for (const plot of mainPanelPlots(result)) files[`${plot}.svg`] = toSvg(result, { plot });
  if (hasHistoryPlot(result)) files['history.svg'] = toSvg(result, { plot: 'history' });
  for (const [index, distribution] of result.distributions.entries())
    files[`distribution-${index}.svg`] = toDistributionSvg(distribution, {
      units: unitsOf(result),
    });
  return files;
}
