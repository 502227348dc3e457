// Totals and probes against time, and the fields along sections.
import type { ByField, Result } from '../output/types.js';
import { boundariesInOrder, mainTotals } from './boundaries.js';
import type { Chart } from './lines.js';
import { withoutZeros, type Panel } from './panels.js';
import { labelOf, unitsOf, type Label } from './quantities.js';
import { sectionArea, totalLabel, totalNoise, type Total } from './totals.js';
import { extentOf, noiseOf } from './values.js';

export const READ_FIELDS = ['pressure', 'temperature', 'density', 'ux', 'uy'] as const;
export const SECTION_FLOWS = ['massFlow', 'energyFlow'] as const;

/** The steps of a steady run are no history of the gas. */
const hasSeries = ({ series, summary }: Result): boolean =>
  !summary.case.steady && series.time.length > 1;

function fieldCharts(
  result: Result,
  fields: ByField<Float64Array>,
  x: Float64Array,
  label: Label,
): Chart[] {
  return READ_FIELDS.map((field) => ({
    curves: [{ x, y: fields[field] }],
    x: label,
    xRange: extentOf(x),
    y: labelOf(field, unitsOf(result)),
    noise: noiseOf(result, field),
  }));
}

export function seriesPanels(result: Result): Panel[] {
  if (!hasSeries(result)) return [];
  const { series, summary } = result;
  const chartsOf = (
    values: Partial<Record<Total, Float64Array>>,
    totals: readonly Total[],
    area: number,
  ): Chart[] =>
    totals.map((total) => ({
      curves: [{ x: series.time, y: values[total] ?? [] }],
      x: labelOf('time', unitsOf(result)),
      y: totalLabel(result, total),
      noise: totalNoise(result, total, area),
    }));
  return withoutZeros([
    ...boundariesInOrder(result).map(({ name, role }) => ({
      heading: name,
      charts: chartsOf(
        series.boundaries[name],
        mainTotals(result, role),
        summary.boundaries[name].area ?? 0,
      ),
    })),
    ...Object.entries(series.sections).map(([name, flows]) => ({
      heading: `Section ${name}`,
      charts: chartsOf(flows, SECTION_FLOWS, sectionArea(result, name)),
    })),
  ]);
}

export function probePanels(result: Result): Panel[] {
  if (!hasSeries(result)) return [];
  const { time, probes } = result.series;
  return withoutZeros(
    Object.entries(probes).map(([name, fields]) => ({
      heading: `Probe ${name}`,
      charts: fieldCharts(result, fields, time, labelOf('time', unitsOf(result))),
    })),
  );
}

export function sectionPanels(result: Result): Panel[] {
  return withoutZeros(
    Object.entries(result.sections).map(([name, { distance, fields }]) => ({
      heading: `Section ${name}`,
      charts: fieldCharts(result, fields, distance, labelOf('fromStart', unitsOf(result))),
    })),
  );
}
