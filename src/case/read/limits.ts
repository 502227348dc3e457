// How large a case may be. docs/case-files.md states these.
import { refuse } from '../../messages/errors.js';

/** Bytes of a file, or characters of text. */
export const LARGEST_FILE = 2 ** 20;
export const DEEPEST_NESTING = 32;
export const MOST_ALIASES = 1000;
/** Numbers, words, lists and mappings, with aliases written out. */
export const MOST_VALUES = 50_000;
export const LONGEST_NUMBER_LIST = 20_000;
/** Of states, segments, solids or points. */
export const LONGEST_LIST = 1000;
export const LONGEST_PATH = 5000;
export const MOST_SPOTS = 8000;
/** Bytes of a mesh file. */
export const LARGEST_MESH_FILE = 2 ** 28;
/** In one error. */
export const MOST_PROBLEMS = 100;

export const TOO_DEEP = `expected at most ${DEEPEST_NESTING} levels of nesting, got more`;
export const TOO_MANY = `expected at most ${MOST_VALUES} values, counting each use of an alias, got more`;
export const TOO_LARGE = `expected a case of at most ${LARGEST_FILE / 2 ** 20} MiB, got more`;

/** Stops at the first excess, so that a cycle or aliases that multiply cost nothing. */
export function checkLimits(input: unknown): void {
  let values = 1;
  let characters = 0;
  function visit(value: unknown, depth: number, section: string): void {
    if (typeof value === 'string' && (characters += value.length) > LARGEST_FILE)
      refuse(section, TOO_LARGE);
    if (typeof value !== 'object' || value === null) return;
    if (depth >= DEEPEST_NESTING) refuse(section, TOO_DEEP);
    const isSized = Array.isArray(value) || ArrayBuffer.isView(value);
    values += isSized && 'length' in value ? value.length : Object.keys(value).length;
    if (values > MOST_VALUES) refuse(section, TOO_MANY);
    for (const [name, part] of Object.entries(value))
      visit(part, depth + 1, depth === 0 ? name : section);
  }
  visit(input, 0, '');
}
