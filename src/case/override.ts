// Changes one key of a case that has been read but not yet checked.
import { AXIS_NAMES } from '../mesh/axes.js';
import { refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { keyOf } from './explain.js';
import { SIDE_NAMES } from './long-forms.js';
import { GRADINGS } from './mesh-rules.js';
import { isMapping } from './read/document.js';
import { DEEPEST_NESTING, TOO_DEEP } from './read/limits.js';
import { ALTERNATIVES, WALL_ALTERNATIVES } from './rules.js';

type Mapping = Record<string, unknown>;

function without(mapping: Mapping, names: readonly string[]): Mapping {
  return Object.fromEntries(Object.entries(mapping).filter(([name]) => !names.includes(name)));
}

/** Setting one side splits its pair. Setting a pair replaces its sides, or joins them if they agree. */
function makeRoomForBoundary(boundaries: Mapping, name: string, isWhole: boolean): Mapping {
  for (const [axis, pair] of AXIS_NAMES.entries()) {
    const [low, high] = SIDE_NAMES.slice(2 * axis);
    if (name === pair && !(pair in boundaries)) {
      const agree = JSON.stringify(boundaries[low]) === JSON.stringify(boundaries[high]);
      if (isWhole || agree) return { ...without(boundaries, [low, high]), [pair]: boundaries[low] };
    } else if ((name === low || name === high) && pair in boundaries) {
      return { ...without(boundaries, [pair]), [low]: boundaries[pair], [high]: boundaries[pair] };
    }
  }
  return boundaries;
}

/** Drops the keys that cannot stand beside the one being set. */
function makeRoom(mapping: Mapping, key: string, name: string, isWhole: boolean): Mapping {
  if (key === 'boundaries') return makeRoomForBoundary(mapping, name, isWhole);
  if (/^mesh\.[xy]$/.test(key) && name === 'edges') return { edges: mapping.edges };
  const rivals: readonly string[] = /^mesh\.[xy]\b/.test(key)
    ? GRADINGS
    : mapping.type === 'wall'
      ? WALL_ALTERNATIVES
      : (Object.entries(ALTERNATIVES).find(([at]) => at === key)?.[1] ?? []);
  const gone = rivals.includes(name) ? rivals.filter((rival) => rival !== name) : [];
  return without(mapping, /^mesh\.[xy]$/.test(key) ? ['edges', ...gone] : gone);
}

function withValue(
  parent: unknown,
  path: readonly string[],
  depth: number,
  value: unknown,
): unknown {
  if (depth === path.length) return value;
  const key = keyOf(path.slice(0, depth));
  const name = path[depth];
  if (Array.isArray(parent)) {
    const items: unknown[] = parent.slice();
    if (!/^\d+$/.test(name) || Number(name) > items.length) {
      refuse(key, `this is a list, so expected an index from 0 to ${items.length}, got "${name}"`);
    }
    items[Number(name)] = withValue(items[Number(name)], path, depth + 1, value);
    return items.filter((item) => item !== null);
  }
  if (key === 'steady' && typeof parent === 'boolean') return withValue({}, path, depth, value);
  if (parent !== undefined && !isMapping(parent)) {
    refuse(key, `expected a mapping in which to set "${name}", got ${describeValue(parent)}`);
  }
  const mapping =
    value === null ? (parent ?? {}) : makeRoom(parent ?? {}, key, name, depth + 1 === path.length);
  const child = withValue(
    Object.hasOwn(mapping, name) ? mapping[name] : undefined,
    path,
    depth + 1,
    value,
  );
  return child === null ? without(mapping, [name]) : { ...mapping, [name]: child };
}

/** `initial[1].density` is `initial.1.density`. */
export function pathOf(key: string): string[] {
  const path = key.replace(/\[(\d+)\]/g, '.$1').split('.');
  return path.length > DEEPEST_NESTING ? refuse(path[0], TOO_DEEP) : path;
}

/** A copy with the value at `key.path`. The value null removes the key. */
export function override(input: unknown, key: string, value: unknown): unknown {
  return withValue(input, pathOf(key), 0, value);
}
