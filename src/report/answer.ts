// The answer of a run: its forces, heat and flow rates, for the terminal, the report and the playground alike.
import { brief } from '../messages/phrases.js';
import { asPercent, withError } from '../messages/uncertainty.js';
import { LOAD_NAMES, type Result, type Summary } from '../output/types.js';
import { boundariesInOrder, mainTotals, type Role } from '../plot/boundaries.js';
import { labelOf, unitsOf, type Label, type Quantity } from '../plot/quantities.js';
import { READ_FIELDS, SECTION_FLOWS } from '../plot/readings.js';
import { titleOf } from '../plot/ticks.js';
import { isTotal, sectionArea, totalLabel, totalNoise, type Total } from '../plot/totals.js';
import { noiseOf } from '../plot/values.js';

type Key = Total | Quantity;
type Numbers = Partial<Record<Key, number>>;

/** A boundary, a section or a probe. */
interface Source {
  name: string;
  values: Numbers;
  errors?: Numbers;
  area: number;
}

export interface Table {
  /** What the rows are. */
  kind: string;
  columns: Label[];
  /** A cell is 0 if it is only rounding, and empty if its row has no such number. */
  rows: { name: string; cells: string[] }[];
}

export const isBlank = (cell: string): boolean => cell === '' || cell === '0';

/** Without the rows and columns that are all zeros; nothing if none is left. */
function tableOf(
  result: Result,
  kind: string,
  keys: readonly Key[],
  sources: readonly Source[],
): Table[] {
  const columns = keys
    .map((key) => {
      const noise = isTotal(key) ? totalNoise(result, key, 1) : noiseOf(result, key);
      const cells = sources.map(({ values: { [key]: value }, errors, area }) => {
        if (value === undefined) return '';
        if (Math.abs(value) <= noise * (isTotal(key) ? area : 1)) return '0';
        const error = errors?.[key];
        return error === undefined ? brief(value, 5) : withError(value, error);
      });
      return {
        label: isTotal(key) ? totalLabel(result, key) : labelOf(key, unitsOf(result)),
        cells,
      };
    })
    .filter(({ cells }) => !cells.every(isBlank));
  const rows = sources
    .map(({ name }, row) => ({ name, cells: columns.map(({ cells }) => cells[row]) }))
    .filter(({ cells }) => !cells.every(isBlank));
  return rows.length > 0 ? [{ kind, columns: columns.map(({ label }) => label), rows }] : [];
}

function boundarySource({ summary }: Result, name: string): Source {
  const numbersOf = ({ force, ...others }: Summary['boundaries'][string] = {}): Numbers => ({
    ...others,
    forceX: force?.[0],
    forceY: force?.[1],
  });
  const loads = summary.boundaries[name];
  return {
    name,
    values: numbersOf(loads),
    errors: numbersOf(summary.errors?.boundaries[name]),
    area: loads.area ?? 0,
  };
}

/** Bodies, walls, openings, sections and probes, in that order. */
export function answerOf(result: Result): Table[] {
  const { sections, probes, errors } = result.summary;
  const ofRole = (kind: string, role: Role): Table[] =>
    tableOf(
      result,
      kind,
      [...mainTotals(result, role), 'temperature'],
      boundariesInOrder(result)
        .filter((boundary) => boundary.role === role)
        .map(({ name }) => boundarySource(result, name)),
    );
  const crossed = Object.entries(sections).map(([name, values]) => ({
    name,
    values,
    errors: errors?.sections[name],
    area: sectionArea(result, name),
  }));
  const probed = Object.entries(probes).map(([name, values]) => ({ name, values, area: 0 }));
  const tables = [
    ...ofRole('Body', 'body'),
    ...ofRole('Wall', 'wall'),
    ...ofRole('Opening', 'opening'),
    ...tableOf(result, 'Section', SECTION_FLOWS, crossed),
    ...tableOf(result, 'Probe', READ_FIELDS, probed),
  ];
  // In a closed vessel every total may cancel.
  return tables.length > 0 ? tables : meansOf(result);
}

/** The means per unit area on every boundary. */
export function meansOf(result: Result): Table[] {
  const sources = boundariesInOrder(result).map(({ name }) => boundarySource(result, name));
  return tableOf(result, 'Boundary', LOAD_NAMES, sources);
}

/** The header, and then the rows. The page says once that units are scaled. */
export function textsOf({ kind, columns, rows }: Table): string[][] {
  const titles = columns.map((label) => (label.unit === 'scaled' ? label.name : titleOf(label)));
  return [[kind, ...titles], ...rows.map(({ name, cells }) => [name, ...cells])];
}

/** When the answer holds, in what units, and which way it counts. */
export function describeAnswer(result: Result): string {
  const { time, case: input } = result.summary;
  const isSi = unitsOf(result) === 'si';
  const flat = result.y.length > 0 ? 'per unit depth' : 'per unit area';
  return [
    input.steady ? '' : `At t = ${brief(time)}${isSi ? ' s' : ''}. `,
    `Totals are ${input.mesh.axisymmetric ? 'over the whole revolution' : flat}${isSi ? '' : ', in scaled units'}. `,
    'Forces act on the boundary; heat and mass count out of the gas',
    input.output?.sections?.length ? ', and across a section from its left to its right.' : '.',
  ].join('');
}

/** The fields' errors and what to do about them, or that there is no estimate. */
export function describeErrors({ errors, case: { accuracy = 'none' } }: Summary): string {
  if (!errors)
    return `These numbers have no error estimate${accuracy === 'none' ? '; accuracy: estimate gives one' : ''}.`;
  const fields = Object.entries(errors.fields).map(
    ([name, share]) => `${name} ± ${asPercent(share)}`,
  );
  return `Fields: ${fields.join(', ')}, of their variation. ${errors.advice}`;
}
