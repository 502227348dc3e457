// The table of a scan: a row for each value.
import { csvTable } from './csv.js';

export type ScanStatus = 'done' | 'unconverged' | 'failed';

/** One number of a summary. */
export interface Reading {
  /** Its path there, such as `sections.gate.massFlow`. */
  title: string;
  value: number;
  error?: number;
  /** Only of a load or a section's flow that is more than rounding, which earns it a plot. */
  unit?: string;
}

/** All that the table and the plots need of a run. It is plain data, which a file can hold. */
export interface Outcome {
  status: ScanStatus | 'pending';
  reason?: string;
  iterations?: number;
  steps?: number;
  seconds?: number;
  readings: Reading[];
}

export interface ScanRow extends Outcome {
  value: unknown;
}

export function textOfValue(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : (value as string | number).toString();
}

/** The first column is not named after the key, since `boundaries.left.pressure` is also a load. */
export function scanTable(rows: readonly ScanRow[]): string {
  const cells = rows.map(({ readings }) => {
    const byTitle = new Map<string, number>();
    for (const { title, value, error } of readings) {
      byTitle.set(title, value);
      if (error !== undefined) byTitle.set(`errors.${title}`, error);
    }
    return byTitle;
  });
  const titles = [
    ...new Set(rows.flatMap(({ readings }) => readings.map(({ title }) => title))),
  ].flatMap((title) =>
    [title, `errors.${title}`].filter((each) => cells.some((row) => row.has(each))),
  );
  const figures = ['status', 'reason', 'iterations', 'steps', 'seconds'] as const;
  return csvTable(
    ['value', ...figures, ...titles],
    rows.map((row, index) => [
      typeof row.value === 'number' ? row.value : textOfValue(row.value),
      ...figures.map((name) => row[name] ?? ''),
      ...titles.map((title) => cells[index].get(title) ?? ''),
    ]),
  );
}
