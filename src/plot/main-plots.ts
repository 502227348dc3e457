// Which plots are worth showing unasked.
import { MOLECULAR_FIELD_NAMES, type Result } from '../output/types.js';
import { toDistributionSvg } from './distribution.js';
import { unitsOf } from './quantities.js';
import { toSvg, type PlotOptions } from './svg.js';
import { rangeOf, type PlotField } from './values.js';

export type FieldPlot = PlotOptions & { plot: PlotField };

/** Given several states of one run, each plot has a range that covers them all. */
export function mainFields(states: readonly Result[]): FieldPlot[] {
  const [{ y, summary }] = states;
  const isHybrid = summary.case.model === 'hybrid';
  const isPlane = y.length > 0;
  const always: PlotField[] = ['density', isPlane ? 'speed' : 'ux', 'temperature', 'pressure'];
  if (summary.case.gas.internalDegrees) always.push(...MOLECULAR_FIELD_NAMES);
  const unlessZero: PlotField[] = isPlane ? ['qx', 'qy'] : ['uy', 'qx', 'pxy'];
  const plots = [...always, ...unlessZero]
    .map((plot) => ({ plot, range: rangeOf(states, plot) }))
    .filter(({ plot, range }) => always.includes(plot) || range.some((end) => end !== 0))
    .map((each): FieldPlot => (each.plot === 'speed' ? { ...each, flow: 'streamlines' } : each));
  return isPlane && isHybrid
    ? [...plots.slice(0, 4), { plot: 'kinetic' }, ...plots.slice(4)]
    : plots;
}

export const hasLoadsPlot = ({ y, loads }: Result): boolean => y.length > 0 && loads.length > 0;

export const hasHistoryPlot = ({ residuals, history }: Result): boolean =>
  residuals.length > 0 || history.length > 1;

/** The texts of the SVG files that a run writes, by file name. */
export function mainPlots(result: Result): Record<string, string> {
  const files: Record<string, string> = {};
  for (const options of mainFields([result])) files[`${options.plot}.svg`] = toSvg(result, options);
  if (result.mesh) files['mesh.svg'] = toSvg(result, { plot: 'mesh', width: 1000 });
  if (hasLoadsPlot(result)) files['loads.svg'] = toSvg(result, { plot: 'loads' });
  if (hasHistoryPlot(result)) files['history.svg'] = toSvg(result, { plot: 'history' });
  for (const [index, distribution] of result.distributions.entries())
    files[`distribution-${index}.svg`] = toDistributionSvg(distribution, {
      units: unitsOf(result),
    });
  return files;
}
