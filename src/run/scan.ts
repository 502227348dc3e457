// One run for each value of a key.
import { override } from '../case/override.js';
import { checkCase } from '../case/parse.js';
import type { Case } from '../case/types.js';
import { CaseError, RunError, refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { scanTable, type ScanStatus } from '../output/scan.js';
import type { FinalResult, Result } from '../output/types.js';
import { failureOf, outcomeOf, statusOf } from '../report/outcome.js';
import { pause } from '../runtime/pause.js';
import { simulate } from './api.js';
import { checkOptions, type Options } from './options.js';
import { casesOf, solvePoint, type Variation } from './scan-rules.js';

export interface ScanPoint {
  value: unknown;
  status: ScanStatus;
  /** Unless it failed. */
  result?: FinalResult;
  /** If it failed. */
  error?: CaseError | RunError;
}

export interface ScanOptions extends Options {
  /** Called as each point ends. The scan waits for a promise that it returns. */
  onPoint?: (point: ScanPoint) => unknown;
}

function checkVariation(variation: unknown): void {
  const { key, values, ...rest } = (variation ?? {}) as Record<string, unknown>;
  if (typeof key !== 'string' || !key)
    refuse('key', `expected a key of the case, such as gas.knudsen, got ${describeValue(key)}`);
  if (!Array.isArray(values) || values.length === 0 || values.includes(undefined))
    refuse('values', `expected a list of one value or more, got ${describeValue(values)}`);
  for (const name of Object.keys(rest)) refuse(name, 'unknown key; expected key and values');
}

/**
 * Runs a case once for each value of a key. A point that fails is marked, and the rest go on. Throws a
 * `CaseError`, before anything runs, if the key or a value is wrong.
 */
export async function scan(
  input: Case,
  variation: Variation,
  { onPoint, ...options }: ScanOptions = {},
): Promise<ScanPoint[]> {
  checkVariation(variation);
  checkOptions(options);
  if (!['undefined', 'function'].includes(typeof onPoint))
    refuse('onPoint', `expected a function, got ${describeValue(onPoint)}`);
  const { key } = variation;
  const values = [...variation.values];
  const cases = await casesOf({ key, values }, (value) => checkCase(override(input, key, value)));
  const points: ScanPoint[] = [];
  let neighbour: Result | undefined;
  for (const [index, value] of values.entries()) {
    // Short runs never pause, and would keep a page from drawing or a signal from arriving.
    await pause();
    const solve = async (from: Result | undefined): Promise<ScanPoint> => {
      try {
        const result = await simulate(cases[index], { ...options, from });
        return { value, status: statusOf(result), result };
      } catch (error) {
        if (!(error instanceof RunError || error instanceof CaseError)) throw error;
        return { value, status: 'failed', error };
      }
    };
    const point = await solvePoint(cases[index], { given: options.from, neighbour }, solve);
    if (point.status === 'done') neighbour = point.result;
    points.push(point);
    await onPoint?.(point);
  }
  return points;
}

/** The text of `scan.csv`: a row for each point. */
export function toScanCsv(points: readonly ScanPoint[]): string {
  return scanTable(
    points.map(({ value, result, error }) => ({
      value,
      ...(result ? outcomeOf(result) : failureOf(error?.message ?? '')),
    })),
  );
}
