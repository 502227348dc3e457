// Inside { } and [ ], YAML splits a value at any comma. These find the splits that were not meant.
import { isScalar, type ParsedNode, type YAMLMap, type YAMLSeq } from 'yaml';
import { DECIMAL_COMMA, describeValue } from '../../messages/phrases.js';

export interface Split {
  offset: number;
  /** Of the entry that was cut short. */
  index: number;
  message: string;
}

type Neighbour = ParsedNode | null;

/** What two plain scalars were before the split, and the gap between them. */
function join(text: string, before: Neighbour, after: Neighbour) {
  if (!isScalar(before) || !isScalar(after) || before.type !== 'PLAIN' || after.type !== 'PLAIN')
    return undefined;
  return {
    offset: before.range[0],
    gap: text.slice(before.range[1], after.range[0]),
    whole: text.slice(before.range[0], after.range[1]),
  };
}

export function splitsInMapping(text: string, { flow, items }: YAMLMap.Parsed): Split[] {
  return (flow ? items.slice(1) : []).flatMap(({ key, value }, index) => {
    const joined = value === null ? join(text, items[index].value, key) : undefined;
    if (!joined) return [];
    const { offset, whole } = joined;
    const cause =
      !whole.includes('(') && /\d,\d/.test(whole)
        ? DECIMAL_COMMA
        : 'inside { }, put quotes round a value that has a comma';
    return { offset, index, message: `a comma splits ${describeValue(whole)}; ${cause}` };
  });
}

/**
 * `[0,2]` is a pair, as in compact JSON. It is in doubt if other commas of the list have a space
 * after them, if it reads `0,05`, or if the list could as well have one item.
 */
export function splitsInList(
  text: string,
  { flow, items }: YAMLSeq.Parsed,
  mayBeSingle: boolean,
): Split[] {
  const joins = (flow ? items.slice(1) : []).map((item, index) => join(text, items[index], item));
  const isInDoubt =
    joins.some((joined) => joined && /^, +$/.test(joined.gap)) ||
    (mayBeSingle && items.length === 2);
  return joins.flatMap((joined, index) => {
    if (joined?.gap !== ',') return [];
    const { offset, whole } = joined;
    const isDecimal = /^[-+−]?\d+,(?:0\d|\d+;)/.test(whole);
    if (!isDecimal && !(isInDoubt && /(?:^|[^\w.])\d+,\d+(?![\d.])/.test(whole))) return [];
    const message = `${describeValue(whole)} may be one value or two; ${DECIMAL_COMMA}, or put a space after the comma`;
    return { offset, index, message };
  });
}
