// The columns of a series, and how they lie in its rows.
import type { Series, Summary } from './types.js';

export type Readings = Pick<Summary, 'boundaries' | 'sections' | 'probes'>;

function mapEntries<Given, Value>(
  record: Record<string, Given>,
  valueOf: (given: Given) => Value,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).map(([name, given]) => [name, valueOf(given)]));
}

/** The shape of a series, with `column` called for each of its numbers, always in one order. */
export function mapColumns<Column>(
  { boundaries, sections, probes }: Readings,
  column: (value: number) => Column,
) {
  return {
    boundaries: mapEntries(
      boundaries,
      ({ force: [forceX, forceY] = [0, 0], heat = 0, massFlow = 0, torque = 0 }) =>
        mapEntries({ forceX, forceY, heat, massFlow, torque }, column),
    ),
    sections: mapEntries(sections, (flows) => mapEntries({ ...flows }, column)),
    probes: mapEntries(probes, (sample) => mapEntries<number, Column>(sample, column)),
  };
}

/** The recorded rows, and then the present state. */
export function seriesOf(rows: readonly Float64Array[], present: Summary): Series {
  const earlier = rows.filter((row) => row[1] < present.time);
  let index = 0;
  const column = (value: number): Float64Array => {
    index++;
    return Float64Array.from([...earlier.map((row) => row[index]), value]);
  };
  return { time: column(present.time), ...mapColumns(present, column) } as Series;
}
