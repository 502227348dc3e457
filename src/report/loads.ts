// The loads and their errors as text, for the terminal, the report and the playground alike.
import { brief } from '../messages/phrases.js';
import { asPercent, withError } from '../messages/uncertainty.js';
import { LOAD_NAMES, type Result, type Summary } from '../output/types.js';
import { noiseOf } from '../plot/values.js';

export interface LoadText {
  name: string;
  isSolid: boolean;
  /** By the names of the summary. A force has `forceX` and `forceY`. */
  values: Record<string, string>;
}

/** Without an error, a value has five digits. What is only rounding is 0. */
export function loadTexts(result: Result): LoadText[] {
  const { boundaries, errors } = result.summary;
  const noises = new Map<string, number>(LOAD_NAMES.map((load) => [load, noiseOf(result, load)]));
  const length = result.edges.x[result.edges.x.length - 1] - result.edges.x[0];
  const perArea = {
    force: 'pressure',
    heat: 'heatFlux',
    massFlow: 'massFlux',
    torque: 'pressure',
  } as Record<string, string | undefined>;
  return Object.entries<object>(boundaries).map(([name, loads]) => {
    const area = boundaries[name].area ?? 0;
    const bars = errors?.boundaries[name] as Record<string, number | number[]> | undefined;
    const values = Object.entries(loads as Record<string, number | number[]>).flatMap(
      ([load, numbers]) => {
        const noise =
          noises.get(load) ??
          area * (load === 'torque' ? length : 1) * (noises.get(perArea[load] ?? '') ?? 0);
        return [numbers].flat().map((value, axis): [string, string] => {
          const bar = bars && [bars[load]].flat()[axis];
          const isNoise = Math.max(Math.abs(value), bar ?? 0) <= noise;
          const text = isNoise ? '0' : bar === undefined ? brief(value, 5) : withError(value, bar);
          return [typeof numbers === 'number' ? load : load + 'XY'[axis], text];
        });
      },
    );
    return { name, isSolid: result.bodies.includes(name), values: Object.fromEntries(values) };
  });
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
