// The values that a plot shows, their range, and how much of them is round-off.
import { fieldOf } from '../output/fields.js';
import type { AnyFieldName, Result } from '../output/types.js';
import type { Quantity } from './quantities.js';
import type { Range } from './ticks.js';

export type PlotField = AnyFieldName | 'speed';
type State = Pick<Result, 'fields' | 'solid'>;

const ROUND_OFF = 1e-11;

export function valuesOf({ fields }: Pick<Result, 'fields'>, name: PlotField): Float64Array {
  if (name !== 'speed') return fieldOf(fields, name);
  return fields.ux.map((ux, cell) => Math.sqrt(ux * ux + fields.uy[cell] ** 2));
}

/** Of the finite values outside solids. */
export function extentOf(values: ArrayLike<number>, solid?: Uint8Array): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if ((value >= low && value <= high) || !Number.isFinite(value) || solid?.[index]) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 0];
}

/** A velocity of 1e-17 is noise only beside the speed of the molecules, so the gas sets the scale. */
export function noiseOf({ fields, solid }: State, quantity: Quantity): number {
  const [density, pressure, temperature] = [
    fields.density,
    fields.pressure,
    fields.temperature,
  ].map((values) => extentOf(values, solid)[1]);
  const speed = Math.sqrt(pressure / density);
  const flux = pressure * speed;
  const scales: Partial<Record<Quantity, number>> = {
    density,
    temperature,
    translationalTemperature: temperature,
    internalTemperature: temperature,
    kinetic: 1,
    ux: speed,
    uy: speed,
    speed,
    qx: flux,
    qy: flux,
    heatFlux: flux,
    energyFlux: flux,
    massFlux: density * speed,
  };
  return ROUND_OFF * (scales[quantity] ?? pressure);
}

/** Both ends are the same if only noise parts them. */
export function denoised([low, high]: Range, noise: number): Range {
  const snapped = (value: number): number => (Math.abs(value) <= noise ? 0 : value);
  if (high - low > noise) return [snapped(low), snapped(high)];
  const middle = snapped(Number(((low + high) / 2).toPrecision(11)));
  return [middle, middle];
}

/** Over one state or several. */
export function rangeOf(states: readonly State[], name: PlotField): Range {
  const ends = states.flatMap((state) => extentOf(valuesOf(state, name), state.solid));
  return denoised(extentOf(ends), noiseOf(states[0], name));
}
