// Reads `--vary key=a,b,c`, in which an item may be a range.
import { pathOf } from '../src/case/override.js';
import { readYaml } from '../src/case/read/document.js';
import { CaseError, refuse } from '../src/messages/errors.js';
import { describeValue } from '../src/messages/phrases.js';
import type { Variation } from '../src/run/scan-rules.js';

const MOST_IN_A_RANGE = 1000;
const DIGITS = 12;
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER}) *\.\. *(${NUMBER}):(\d+)(:log)?$`);
const MEANT_AS_RANGE = new RegExp(String.raw`^${NUMBER} *\.\.`);

/** The keys that count something, and what their values are multiples of. The first that fits holds. */
const COUNTS: readonly [RegExp, number][] = [
  [/^velocity\.(modes|transverse\.points)$/, 4],
  [/^velocity\.points\b/, 2],
  [/^(mesh\.([xy]\.(\d+\.)?cells|degree|split)|time\.order|steady\.maxIterations)\b/, 1],
];

const isRange = (item: unknown): item is string =>
  typeof item === 'string' && MEANT_AS_RANGE.test(item);

function valuesInRange(text: string): number[] {
  const refuseRange = (expected: string): never =>
    refuse('--vary', `expected ${expected}, got ${describeValue(text)}`);
  const parts = RANGE.exec(text) ?? refuseRange('from..to:count or from..to:count:log');
  const [from, to, count] = parts.slice(1, 4).map(Number);
  const isLogarithmic = Boolean(parts[4]);
  if (count < 2 || count > MOST_IN_A_RANGE) refuseRange(`a count from 2 to ${MOST_IN_A_RANGE}`);
  if (from === to || !Number.isFinite(from - to)) refuseRange('two finite ends that differ');
  if (isLogarithmic && Math.sign(from) !== Math.sign(to))
    refuseRange('ends of one sign for a log range');
  return Array.from({ length: count }, (_, index) => {
    const share = index / (count - 1);
    if (share === 0 || share === 1) return share ? to : from;
    const value = isLogarithmic
      ? Math.sign(from) * Math.abs(from) ** (1 - share) * Math.abs(to) ** share
      : from + share * (to - from);
    // Rounded, so that 0.3 is 0.3 in a folder's name, and in any range that passes through it.
    const isZero = !isLogarithmic && Math.abs(value) < 10 ** -DIGITS * Math.abs(to - from);
    return isZero ? 0 : Number(value.toPrecision(DIGITS));
  });
}

/** The ends stay as they are given, so that a wrong one is refused. */
function roundedFor(key: string, values: number[]): number[] {
  const unit = COUNTS.find(([pattern]) => pattern.test(key))?.[1];
  if (!unit) return values;
  const between = values.slice(1, -1).map((value) => unit * Math.round(value / unit));
  return [...new Set([values[0], ...between, ...values.slice(-1)])];
}

function readItems(text: string): unknown[] {
  try {
    const items = readYaml(`[${text}]`);
    return Array.isArray(items) ? items : [];
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const causes = error.problems.map(({ message }) => message).join('; ');
    refuse('--vary', `cannot read ${describeValue(text)}: ${causes}`);
  }
}

export function readVariation(flag: string): Variation & { isLogarithmic: boolean } {
  const [, path = '', text = ''] = /^([^=]*)=(.*)$/s.exec(flag) ?? [];
  const items = path.trim() ? readItems(text) : [];
  if (items.length === 0)
    refuse('--vary', `expected key=a,b,c or key=from..to:count, got ${describeValue(flag)}`);
  const key = pathOf(path.trim()).join('.');
  return {
    key,
    values: items.flatMap((item) =>
      isRange(item) ? roundedFor(key, valuesInRange(item)) : [item],
    ),
    isLogarithmic: items.some((item) => isRange(item) && item.endsWith(':log')),
  };
}
