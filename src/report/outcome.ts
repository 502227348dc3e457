// What a scan keeps of each run.
import { brief } from '../messages/phrases.js';
import type { Outcome, Reading, ScanStatus } from '../output/scan.js';
import { LOAD_NAMES, type Result } from '../output/types.js';
import { labelOf, unitsOf, type Quantity } from '../plot/quantities.js';
import { isTotal, sectionArea, totalLabel, totalNoise } from '../plot/totals.js';
import { noiseOf } from '../plot/values.js';

/** The means per unit area that earn a plot, beside the totals. */
const MEANS: readonly Quantity[] = [...LOAD_NAMES, 'temperature'];

/** A force becomes `forceX` and `forceY`. */
function numbersOf(values: object = {}): Map<string, number> {
  return new Map(
    Object.entries(values as Record<string, number | number[] | undefined>).flatMap(
      ([name, value = []]): [string, number][] =>
        typeof value === 'number'
          ? [[name, value]]
          : value.map((part, axis) => [name + 'XY'[axis], part]),
    ),
  );
}

/** None for a number that is no load, or is only rounding. */
function unitToPlot(result: Result, load: string, value: number, area: number): string | undefined {
  if (isTotal(load))
    return Math.abs(value) > totalNoise(result, load, area)
      ? totalLabel(result, load).unit
      : undefined;
  const mean = MEANS.find((name) => name === load);
  return mean && Math.abs(value) > noiseOf(result, mean)
    ? labelOf(mean, unitsOf(result)).unit
    : undefined;
}

function readingsOf(result: Result): Reading[] {
  const { summary } = result;
  return (['boundaries', 'sections', 'probes'] as const).flatMap((kind) =>
    Object.entries<object>(summary[kind]).flatMap(([name, values]) => {
      const numbers = numbersOf(values);
      const errors = numbersOf(kind === 'probes' ? {} : summary.errors?.[kind][name]);
      const area = kind === 'sections' ? sectionArea(result, name) : (numbers.get('area') ?? 1);
      return Array.from(numbers, ([load, value]): Reading => {
        const unit = kind === 'probes' ? undefined : unitToPlot(result, load, value, area);
        const error = errors.get(load);
        return {
          title: `${kind}.${name}.${load}`,
          value,
          ...(Number.isFinite(error) && { error }),
          ...(unit && { unit }),
        };
      }).filter(({ value }) => Number.isFinite(value));
    }),
  );
}

export const statusOf = ({ summary }: Result): ScanStatus =>
  summary.converged === false ? 'unconverged' : 'done';

export function outcomeOf(result: Result): Outcome {
  const { iterations, steps, seconds, residual = NaN } = result.summary;
  const status = statusOf(result);
  return {
    status,
    ...(status === 'unconverged' && {
      reason: `the residual is ${brief(residual, 2)} after ${steps} iterations`,
    }),
    iterations,
    steps,
    seconds,
    readings: readingsOf(result),
  };
}

export function failureOf(message: string): Outcome {
  return { status: 'failed', reason: message.replaceAll('\n', '; '), readings: [] };
}
