import { FIELD_NAMES, type Result } from './types.js';

/** One header line, then a row for each cell, x fastest, with numbers in shortest round-trip form. */
export function toCsv({ x, y, fields }: Result): string {
  const lines = [['x', ...(y.length > 0 ? ['y'] : []), ...FIELD_NAMES].join(',')];
  for (let cell = 0; cell < fields.density.length; cell++) {
    const place = y.length > 0 ? [x[cell % x.length], y[Math.floor(cell / x.length)]] : [x[cell]];
    lines.push([...place, ...FIELD_NAMES.map((name) => fields[name][cell])].join(','));
  }
  return `${lines.join('\n')}\n`;
}
