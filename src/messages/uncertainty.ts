// Numbers with their errors, to no more digits than they deserve.
import { brief } from './phrases.js';

const exponentOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** Upwards, to one digit, or to two if it begins with 1 or 2. Also gives the power of ten of its last digit. */
function roundError(error: number): { digits: number; place: number } {
  const [mantissa, exponent] = error.toExponential(6).split('e').map(Number);
  const extra = mantissa < 3 ? 1 : 0;
  return { digits: Math.ceil(mantissa * (extra ? 10 : 1) - 1e-9), place: exponent - extra };
}

/** "0.1234 ± 0.0007", or "(-2.5 ± 0.4)e-5" */
export function withError(value: number, error: number): string {
  if (!(error > 0 && error < Infinity)) return `${brief(value, 6)} ± ${error}`;
  // Nobody reads more digits than this.
  const { digits, place } = roundError(Math.max(error, 5e-9 * Math.abs(value)));
  const bar = Number(`${digits}e${place}`);
  const rounded = Number(`${Math.round(value / Number(`1e${place}`))}e${place}`);
  const exponent = exponentOf(Math.max(Math.abs(rounded), bar));
  const shift = exponent >= -3 && exponent < 6 ? 0 : exponent;
  const [first, second] = [rounded, bar].map((each) =>
    (each / Number(`1e${shift}`)).toFixed(Math.max(0, shift - place)),
  );
  if (shift === 0) return `${first} ± ${second}`;
  return rounded === 0 ? `0 ± ${second}e${shift}` : `(${first} ± ${second})e${shift}`;
}

/** A relative error, rounded in the same way. */
export function asPercent(share: number): string {
  if (!(share > 0 && share < Infinity)) return `${share}%`;
  const { digits, place } = roundError(100 * share);
  return `${brief(Number(`${digits}e${place}`))}%`;
}
