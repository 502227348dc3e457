// What a scan keeps of each run.
import { brief } from '../messages/phrases.js';
import type { Outcome, Reading, ScanStatus } from '../output/scan.js';
import type { Result } from '../output/types.js';
import { labelOf, unitsOf, type Quantity } from '../plot/quantities.js';
import { isRound } from '../plot/round.js';
import { extentOf, noiseOf } from '../plot/values.js';

/** By load: the quantity that has its unit, and the one that has it in a round flow. */
const UNITS: Partial<Record<string, readonly Quantity[]>> = {
  massFlux: ['massFlux'],
  heatFlux: ['heatFlux'],
  energyFlux: ['energyFlux'],
  pressure: ['pressure'],
  shear: ['shear'],
  temperature: ['temperature'],
  torque: ['torque'],
  throughput: ['throughput'],
  forceX: ['force', 'roundForce'],
  forceY: ['force', 'roundForce'],
  heat: ['heat', 'roundHeat'],
  energyFlow: ['heat', 'roundHeat'],
  massFlow: ['massFlow', 'roundMassFlow'],
};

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

/** Below this a load is only rounding. */
function noiseOfLoad(result: Result, load: string, area: number): number {
  const [left, right] = extentOf(result.edges.x);
  const totals: Partial<Record<string, [Quantity, number]>> = {
    forceX: ['pressure', area],
    forceY: ['pressure', area],
    torque: ['pressure', area * (right - left)],
    heat: ['heatFlux', area],
    energyFlow: ['energyFlux', area],
    massFlow: ['massFlux', area],
    throughput: ['energyFlux', area],
  };
  const [quantity, factor] = totals[load] ?? [load as Quantity, 1];
  return factor * noiseOf(result, quantity);
}

function sectionArea(result: Result, name: string): number {
  if (result.y.length === 0) return 1;
  const { distance, y } = result.sections[name];
  return extentOf(distance)[1] * (isRound(result) ? 2 * Math.PI * extentOf(y)[1] : 1);
}

function readingsOf(result: Result): Reading[] {
  const { summary } = result;
  return (['boundaries', 'sections', 'probes'] as const).flatMap((kind) =>
    Object.entries<object>(summary[kind]).flatMap(([name, values]) => {
      const numbers = numbersOf(values);
      const errors = numbersOf(kind === 'probes' ? {} : summary.errors?.[kind][name]);
      const area = kind === 'sections' ? sectionArea(result, name) : (numbers.get('area') ?? 1);
      return Array.from(numbers, ([load, value]): Reading => {
        const quantity = kind === 'probes' ? undefined : UNITS[load]?.at(isRound(result) ? -1 : 0);
        const isPlotted = quantity && Math.abs(value) > noiseOfLoad(result, load, area);
        const error = errors.get(load);
        return {
          title: `${kind}.${name}.${load}`,
          value,
          ...(Number.isFinite(error) && { error }),
          ...(isPlotted && { unit: labelOf(quantity, unitsOf(result)).unit }),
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
