// Round numbers along an axis, in few digits however small the values or their spread.
import { range, tickStep, ticks } from 'd3-array';
import type { Label } from './quantities.js';

export type Range = readonly [number, number];

export interface Ticks {
  marks: { value: number; text: string }[];
  /** With the unit, and whatever factor and offset the marks leave out. */
  title: string;
  /** A mark's text is (value − offset) / 10^exponent. */
  offset?: number;
  exponent?: number;
}

const MOST_DIGITS = 6;

const signed = (digits: string): string => digits.replace(/^-/, '−');
const decadeOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)) + 1e-9);

function powerOfTen(exponent: number): string {
  const raised = (digit: string): string => (digit === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);
  return `10${String(exponent).replace(/./g, raised)}`;
}

export function formatNumber(value: number, digits = 4): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6)
    return signed(String(Number(value.toPrecision(digits))));
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  return `${signed(String(Number(mantissa)))} × ${powerOfTen(Number(exponent))}`;
}

export function titleOf({ name, unit }: Label, exponent = 0): string {
  const factor = exponent === 0 ? '' : powerOfTen(exponent);
  const note = [factor, unit].filter(Boolean).join(unit === 'scaled' ? ', ' : ' ');
  return note ? `${name} (${note})` : name;
}

/** Labels values that are whole multiples of `step`. */
export function labelTicks(values: readonly number[], step: number, label: Label): Ticks {
  const largest = (offset: number): number =>
    Math.max(step, ...values.map((value) => Math.abs(value - offset)));
  const isLong = decadeOf(largest(0)) - decadeOf(step) >= MOST_DIGITS;
  const shortness = (value: number): number => formatNumber(value, 15).length;
  const offset = isLong ? [...values].sort((a, b) => shortness(a) - shortness(b))[0] : 0;
  const decade = decadeOf(largest(offset));
  const exponent = decade < -2 || decade > 3 ? 3 * Math.floor(decade / 3) : 0;
  const decimals = Math.max(0, exponent - decadeOf(step));
  const shift = ` ${offset < 0 ? '+' : '−'} ${formatNumber(Math.abs(offset), 15)}`;
  return {
    marks: values.map((value) => ({
      value,
      text: signed(((value - offset) / 10 ** exponent).toFixed(decimals)),
    })),
    title: titleOf({ ...label, name: label.name + (offset === 0 ? '' : shift) }, exponent),
    offset,
    exponent,
  };
}

export function linearTicks([low, high]: Range, count: number, label: Label): Ticks {
  const enough = ticks(low, high, count).length < 3 ? count + 2 : count;
  return labelTicks(ticks(low, high, enough), tickStep(low, high, enough), label);
}

/** The range is of the logarithms, and so are the marks' values. */
export function logarithmicTicks([low, high]: Range, count: number, label: Label): Ticks {
  const decades = range(Math.ceil(low), high + 1e-9, Math.ceil((high - low) / count));
  return {
    marks: decades.map((value) => ({ value, text: powerOfTen(value) })),
    title: titleOf(label),
  };
}
