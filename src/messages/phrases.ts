// Numbers, places and values as messages show them.

export interface Place {
  readonly x: number;
  /** Absent on a 1D mesh. */
  readonly y?: number;
}

/** A number as a message shows it. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function describePlace({ x, y }: Place): string {
  return y === undefined ? `x = ${brief(x)}` : `x = ${brief(x)}, y = ${brief(y)}`;
}

/** A user's value as a message shows it. */
export function describeValue(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'symbol')
    return String(value);
  let text: string;
  try {
    text = JSON.stringify(value);
  } catch {
    return 'an object that cannot be shown';
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** "a, b or c" */
export function listOf(words: readonly string[], conjunction = 'or'): string {
  const last = words.at(-1) ?? '';
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${conjunction} ${last}` : last;
}

export function describeBytes(bytes: number): string {
  return bytes < 1e9 ? `${brief(bytes / 1e6, 3)} MB` : `${brief(bytes / 1e9, 3)} GB`;
}

export const DECIMAL_COMMA = 'write decimals with a point, not a comma';
