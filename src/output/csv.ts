// Tables with one header line, and numbers in their shortest round-trip form.
import { fieldNamesOf, fieldOf } from './fields.js';
import { printable } from './markup.js';
import { LOAD_NAMES, type Result, type Series } from './types.js';

/** A spreadsheet must take a user's text for text, and not for a formula or for two columns. */
function quoted(text: string): string {
  const inert = printable(/^[=+\-@\s]/.test(text) ? `'${text}` : text);
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

type Row = readonly (number | string)[];

const ROWS_IN_A_PIECE = 4096;

function linesOf(rows: readonly Row[]): string {
  return rows
    .map(
      (row) => `${row.map((cell) => (typeof cell === 'string' ? quoted(cell) : cell)).join(',')}\n`,
    )
    .join('');
}

export function csvTable(header: readonly string[], rows: readonly Row[]): string {
  return linesOf([header, ...rows]);
}

/** A large mesh has more text than one string can hold. */
export function* csvPieces({
  y,
  cells: centres,
  fields,
  solid,
  summary,
}: Result): Generator<string> {
  const names = fieldNamesOf(summary.case.gas);
  yield linesOf([['x', ...(y.length > 0 ? ['y'] : []), ...names]]);
  const columns = names.map((name) => fieldOf(fields, name));
  for (let first = 0; first < solid.length; first += ROWS_IN_A_PIECE) {
    const cells = Array.from(
      solid.subarray(first, first + ROWS_IN_A_PIECE),
      (_, index) => first + index,
    );
    yield linesOf(
      cells
        .filter((cell) => !solid[cell])
        .map((cell) => [
          ...(y.length > 0 ? [centres.x[cell], centres.y[cell]] : [centres.x[cell]]),
          ...columns.map((values) => values[cell]),
        ]),
    );
  }
}

/** The text of `fields.csv`: a row for each gas cell, x fastest. */
export function toCsv(result: Result): string {
  return [...csvPieces(result)].join('');
}

/** The text of `boundaries.csv`: a row for each face on a boundary. */
export function toBoundariesCsv({ y, loads }: Result): string {
  const place =
    y.length > 0
      ? (['x', 'y', 'normalX', 'normalY', 'area'] as const)
      : (['x', 'normalX'] as const);
  const found = loads.some(({ temperature }) => temperature !== undefined)
    ? (['temperature'] as const)
    : [];
  const header = ['boundary', ...place, ...LOAD_NAMES, ...found] as const;
  return csvTable(
    header,
    loads.map((face) => header.map((name) => face[name] ?? '')),
  );
}

function seriesTable(series: Series, kinds: readonly Exclude<keyof Series, 'time'>[]): string {
  const columns = kinds.flatMap((kind) =>
    Object.entries<Partial<Record<string, Float64Array>>>(series[kind]).flatMap(
      ([name, quantities]) =>
        Object.entries(quantities).map(([quantity, values]) => ({
          title: `${kind}.${name}.${quantity}`,
          values,
        })),
    ),
  );
  return csvTable(
    ['time', ...columns.map(({ title }) => title)],
    Array.from(series.time, (time, row) => [
      time,
      ...columns.map(({ values }) => values?.[row] ?? ''),
    ]),
  );
}

/** The text of `loads.csv`: a row for each time. */
export const toLoadsCsv = ({ series }: Result): string =>
  seriesTable(series, ['boundaries', 'sections']);

/** The text of `probes.csv`: a row for each time. */
export const toProbesCsv = ({ series }: Result): string => seriesTable(series, ['probes']);

/** The text of `sections.csv`: a row for each point of a section that lies in the gas. */
export function toSectionsCsv({ sections, summary }: Result): string {
  const names = fieldNamesOf(summary.case.gas);
  return csvTable(
    ['section', 'distance', 'x', 'y', ...names],
    Object.entries(sections).flatMap(([section, { distance, x, y, fields }]) =>
      Array.from(distance, (along, at) => [
        section,
        along,
        x[at],
        y[at],
        ...names.map((name) => fieldOf(fields, name)[at]),
      ]).filter((_, at) => !Number.isNaN(fields.density[at])),
    ),
  );
}

/** The text of `residuals.csv`. */
export function toResidualsCsv({ residuals }: Result): string {
  return csvTable(
    ['iteration', 'residual'],
    residuals.map(({ iteration, residual }) => [iteration, residual]),
  );
}

/** The text of `distributions.csv`: a row for each point and velocity, vx fastest. */
export function toDistributionsCsv({ y: rows, distributions }: Result): string {
  const axes = rows.length > 0 ? 2 : 1;
  const velocityAxes = distributions.some(({ vy }) => vy.length > 0) ? 2 : 1;
  return csvTable(
    [...['x', 'y'].slice(0, axes), ...['vx', 'vy'].slice(0, velocityAxes), 'value', 'maxwellian'],
    distributions.flatMap(({ x, y, vx, vy, values, maxwellian }) =>
      Array.from(values, (value, entry) => [
        ...[x, y].slice(0, axes),
        ...[vx[entry % vx.length], vy[Math.floor(entry / vx.length)]].slice(0, velocityAxes),
        value,
        maxwellian[entry],
      ]),
    ),
  );
}
