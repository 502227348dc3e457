// A case allows short forms. These give the long ones.
import { AXIS_NAMES } from '../mesh/axes.js';
import type {
  Boundary,
  BoundarySettings,
  Case,
  InitialState,
  MeshSettings,
  Segment,
  SideName,
} from './types.js';

/** In the order of the kernels' side numbers. */
export const SIDE_NAMES = ['left', 'right', 'bottom', 'top'] as const satisfies SideName[];
/** A part of a case, with the key under which the user wrote it. */
export interface Keyed<Settings> {
  key: string;
  settings: Settings;
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export function itemsOf<Item>(key: string, value: Item | readonly Item[]): Keyed<Item>[] {
  if (!isList(value)) return [{ key, settings: value }];
  return value.map((settings, index) => ({ key: `${key}.${index}`, settings }));
}

/** Whether it is a shape or a file, and no tensor mesh. */
export function isUnstructured({
  outline,
  file,
  data,
}: Pick<MeshSettings, 'outline' | 'file' | 'data'>): boolean {
  return (outline ?? file ?? data) !== undefined;
}

export function dimensionsOf(input: Case): number {
  return input.mesh.y || isUnstructured(input.mesh) ? 2 : 1;
}

export function initialStatesOf(input: Case): Keyed<InitialState>[] {
  return itemsOf('initial', input.initial);
}

export function longBoundary(boundary: Boundary): BoundarySettings {
  return typeof boundary === 'string' ? { type: boundary } : boundary;
}

/** Of a tensor mesh. A case that is still being checked may have anything there. */
export function lowestY({ mesh: { y } }: Case): unknown {
  const [first] = [y].flat(1) as Partial<Segment & { edges: number[] }>[] | undefined[];
  return first?.from ?? first?.edges?.[0];
}

/** Whether the bottom of a tensor mesh is the axis. */
export const touchesAxis = (input: Case): boolean =>
  input.mesh.axisymmetric === true && lowestY(input) === 0;

export function boundaryOf(input: Case, side: number): Keyed<BoundarySettings> | undefined {
  if (SIDE_NAMES[side] === 'bottom' && touchesAxis(input))
    return { key: 'boundaries.bottom', settings: { type: 'symmetry' } };
  for (const name of [SIDE_NAMES[side], AXIS_NAMES[side >> 1]]) {
    const boundary = input.boundaries[name];
    if (boundary) return { key: `boundaries.${name}`, settings: longBoundary(boundary) };
  }
  return undefined;
}

/** Of a checked case, by side. */
export function boundariesOf(input: Case): Keyed<BoundarySettings>[] {
  return SIDE_NAMES.flatMap((_, side) => boundaryOf(input, side) ?? []);
}

export function solidBoundariesOf(input: Case): Keyed<BoundarySettings>[] {
  return (input.mesh.solids ?? []).map(({ boundary }, index) => ({
    key: `mesh.solids.${index}.boundary`,
    settings: longBoundary(boundary),
  }));
}

/** The four sides, then the solids. */
export function boundaryNamesOf(input: Case): string[] {
  return [
    ...SIDE_NAMES,
    ...(input.mesh.solids ?? []).map(({ name }, index) => name ?? `solid-${index + 1}`),
  ];
}
