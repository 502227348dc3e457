// What must hold between the keys of a mesh.
import { AXIS_NAMES } from '../mesh/axes.js';
import type { Shape } from '../meshing/shapes.js';
import { describeValue, listOf } from '../messages/phrases.js';
import { suggest } from '../messages/suggest.js';
import {
  checkFormulas,
  checkRising,
  countKeys,
  type IsSound,
  type Problems,
} from './common-rules.js';
import { SIDE_NAMES, isList, isUnstructured, itemsOf } from './long-forms.js';
import { isMapping } from './read/document.js';
import { MOST_PROBLEMS } from './read/limits.js';
import type { Axis, Case, MeshSettings, Segment } from './types.js';

const HIGHEST_UNSTRUCTURED_DEGREE = 3;

/** By the key that says which kind of mesh it is, the others that go with it. */
const KINDS = {
  x: ['y', 'solids'],
  outline: ['holes', 'size', 'spots', 'split'],
  file: ['data', 'scale', 'split'],
} as const;

export const GRADINGS = ['stretch', 'grow'] as const;

function* checkAxis(key: string, axis: Axis): Problems {
  if ('edges' in axis) {
    yield* checkRising(`${key}.edges`, axis.edges);
    return;
  }
  let end: number | undefined;
  for (const segment of itemsOf<Segment>(key, axis)) {
    const { from, to, cells, stretch = 1, grow = 1 } = segment.settings;
    yield* countKeys(segment.key, segment.settings, GRADINGS, 0, 1);
    if (grow !== 1 && cells < 2)
      yield { key: `${segment.key}.grow`, message: `expected 1 with a single cell, got ${grow}` };
    if (to <= from)
      yield { key: `${segment.key}.to`, message: `expected more than from, ${from}, got ${to}` };
    if (end !== undefined && from !== end) {
      yield {
        key: `${segment.key}.from`,
        message: `expected ${end}, where the segment before it ends, got ${from}`,
      };
    }
    if (stretch !== 1 && cells < 3) {
      yield {
        key: `${segment.key}.stretch`,
        message: `expected 1 with fewer than three cells, got ${stretch}`,
      };
    }
    end = to;
  }
}

function* checkShape(key: string, shape: Shape): Problems {
  yield* countKeys(key, shape, ['rectangle', 'circle', 'path'], 1, 1);
  for (const name of AXIS_NAMES)
    if (shape.rectangle) yield* checkRising(`${key}.rectangle.${name}`, shape.rectangle[name]);
  if ([shape.name, ...(shape.path ?? []).map(({ name }) => name)].includes(''))
    yield { key, message: 'expected each name to have some text, got an empty one' };
}

function* checkKind(mesh: MeshSettings): Problems {
  const given = { ...mesh, file: mesh.file ?? mesh.data };
  const kinds = (Object.keys(KINDS) as (keyof typeof KINDS)[]).filter(
    (kind) => given[kind] !== undefined,
  );
  if (kinds.length === 0)
    yield {
      key: 'mesh.x',
      message: 'expected { from, to, cells }, or else mesh.outline or mesh.file, got nothing',
    };
  else yield* countKeys('mesh', given, ['x', 'outline', 'file'], 1, 1);
  if (kinds.length !== 1) return;
  const allowed: readonly string[] = [kinds[0], 'degree', 'axisymmetric', ...KINDS[kinds[0]]];
  for (const [name, value] of Object.entries<unknown>({ ...mesh }))
    if (value !== undefined && !allowed.includes(name))
      yield {
        key: `mesh.${name}`,
        message: `expected nothing, because a mesh with ${kinds[0]} takes ${listOf(allowed.slice(1), 'and')}`,
      };
}

export function* checkMesh({ mesh }: Case, isSound: IsSound): Problems {
  if (isSound('mesh.x') && mesh.x) yield* checkAxis('mesh.x', mesh.x);
  if (isSound('mesh.y') && mesh.y) yield* checkAxis('mesh.y', mesh.y);
  if (!isSound('mesh')) return;
  yield* checkKind(mesh);
  if (mesh.outline) yield* checkShape('mesh.outline', mesh.outline);
  for (const [index, hole] of (mesh.holes ?? []).entries())
    yield* checkShape(`mesh.holes.${index}`, hole);
  yield* checkFormulas('mesh.size', mesh.size, AXIS_NAMES);
  const { degree = 0 } = mesh;
  if (isUnstructured(mesh) && (isList(degree) || degree > HIGHEST_UNSTRUCTURED_DEGREE))
    yield {
      key: 'mesh.degree',
      message: `expected one number from 0 to ${HIGHEST_UNSTRUCTURED_DEGREE} for a shape or a file, got ${describeValue(degree)}`,
    };
  else if (!mesh.y && isList(degree))
    yield {
      key: 'mesh.degree',
      message: `expected one number on a 1D mesh, got ${describeValue(degree)}`,
    };
}

/** A tensor mesh has only its sides. The names on any other are known once it is made. */
export function* checkSideNames(input: unknown): Problems {
  if (
    !isMapping(input) ||
    !isMapping(input.boundaries) ||
    (isMapping(input.mesh) && isUnstructured(input.mesh))
  )
    return;
  const names = [...AXIS_NAMES, ...SIDE_NAMES] as string[];
  for (const name of Object.keys(input.boundaries)
    .filter((each) => !names.includes(each))
    .slice(0, MOST_PROBLEMS))
    yield {
      key: `boundaries.${name}`,
      message: `unknown key${suggest(name, names)}; expected one of ${names.join(', ')}`,
    };
}
