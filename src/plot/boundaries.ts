// What each boundary is, which decides its place in a list and the totals that matter on it.
import { SIDE_NAMES, longBoundary } from '../case/long-forms.js';
import type { Boundary } from '../case/types.js';
import type { Result } from '../output/types.js';
import type { Total } from './totals.js';
import { noiseOf } from './values.js';

const ROLES = ['body', 'wall', 'opening', 'symmetry'] as const;
export type Role = (typeof ROLES)[number];

function roleOf(result: Result, name: string): Role {
  const { bodies, summary } = result;
  if (bodies.includes(name)) return 'body';
  const rules = new Map<string, Boundary | undefined>(Object.entries(summary.case.boundaries));
  const axis = ['x', 'y'][SIDE_NAMES.findIndex((side) => side === name) >> 1];
  // A result has only the name of a Gmsh curve whose rule may stand under its number.
  const hasNumbers = [...rules.keys()].some((key) => /^\d+$/.test(key));
  const rule =
    rules.get(name) ?? rules.get(axis) ?? (hasNumbers ? undefined : rules.get('default'));
  if (!rule)
    return Math.abs(summary.boundaries[name].massFlux ?? 0) > noiseOf(result, 'massFlux')
      ? 'opening'
      : 'wall';
  const { type } = longBoundary(rule);
  if (type === 'wall' || type === 'phase-change') return 'wall';
  return type === 'symmetry' ? type : 'opening';
}

/** Bodies come first. */
export function boundariesInOrder(result: Result): { name: string; role: Role }[] {
  return Object.keys(result.summary.boundaries)
    .map((name) => ({ name, role: roleOf(result, name) }))
    .sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role));
}

export function mainTotals({ mesh }: Result, role: Role): Total[] {
  // Nothing turns on a tensor mesh.
  const ofSurface: Total[] = [
    'forceX',
    'forceY',
    ...(mesh ? ['torque' as const] : []),
    'heat',
    'massFlow',
  ];
  const totals: Record<Role, Total[]> = {
    body: ofSurface,
    wall: ofSurface,
    opening: ['massFlow', 'throughput'],
    symmetry: [],
  };
  return totals[role];
}
