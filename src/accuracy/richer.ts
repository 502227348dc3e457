// The same case, solved more finely in one respect at a time.
import { DEFAULT_CFL, isSwept } from '../case/defaults.js';
import { isList } from '../case/long-forms.js';
import type { Axis, Case, MeshSettings, TimeSettings } from '../case/types.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { brief } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import { MOST_POINTS, type VelocityAxisSettings, type VelocityGrid } from '../velocity/grid.js';
import { cutoffFor, settingsOf, type States } from '../velocity/sizing.js';

export type ErrorSource = 'x' | 'y' | 'velocity' | 'step' | 'model';

// A richer grid has this much finer a spacing, and reaches this many thermal speeds beyond the gas.
const FINER_SPACING = 1.3;
const RICH_REACH = 5.7;

/** Into how many equal parts each cell is cut along an axis. */
export type Cutting = (axis: number, index: number) => number;

function cutAxis(given: Axis, edges: Float64Array, parts: readonly number[]): Axis {
  if (parts.every((count) => count === 1)) return given;
  const segments = 'edges' in given ? [] : [given].flat();
  if (
    segments.length > 0 &&
    segments.every(({ stretch = 1 }) => stretch === 1) &&
    new Set(parts).size === 1
  ) {
    const finer = segments.map((segment) => ({ ...segment, cells: parts[0] * segment.cells }));
    return isList(given) ? finer : finer[0];
  }
  const inner = parts.flatMap((count, index) =>
    Array.from(
      { length: count },
      (_, part) => edges[index] + (part * (edges[index + 1] - edges[index])) / count,
    ),
  );
  return { edges: [...inner, edges[parts.length]] };
}

export function cutMesh({ settings, mesh }: Problem, cutting: Cutting): MeshSettings {
  const given = settings.mesh;
  const cut = (axis: number, old: Axis): Axis => {
    const { edges } = mesh.axes[axis];
    return cutAxis(
      old,
      edges,
      Array.from(edges.subarray(1), (_, index) => cutting(axis, index)),
    );
  };
  // A solid that was near enough to an edge of the old mesh need not be so on the new one.
  const snap = (axis: number, range: readonly [number, number]): [number, number] => {
    const [low, high] = range.map((end) =>
      mesh.axes[axis].edges.reduce((best, edge) =>
        Math.abs(edge - end) < Math.abs(best - end) ? edge : best,
      ),
    );
    return [low, high];
  };
  return {
    ...given,
    x: cut(0, given.x),
    y: given.y && cut(1, given.y),
    solids: given.solids?.map((solid) => ({
      ...solid,
      x: snap(0, solid.x),
      y: solid.y && snap(1, solid.y),
    })),
  };
}

/** `states` are those of the gas and of its boundaries. */
export function richerGrid({ axes }: VelocityGrid, states: States): VelocityAxisSettings[] {
  return axes.map(({ rule, cutoff: old, points }, axis) => {
    const cutoff = Number(brief(Math.max(1.01 * old, cutoffFor(states, axis, RICH_REACH)), 4));
    // Gauss points crowd towards zero, so their spacing there grows only with the root of the cutoff.
    const wider = rule === 'uniform' ? cutoff / old : Math.sqrt(cutoff / old);
    return {
      rule,
      cutoff,
      points: Math.min(MOST_POINTS, 2 * Math.ceil((FINER_SPACING * wider * points) / 2)),
    };
  });
}

/** Any shorter step, fixed or automatic. */
export function shortened(time: TimeSettings = {}, share: number): TimeSettings {
  return time.step === undefined
    ? { ...time, cfl: share * (time.cfl ?? DEFAULT_CFL) }
    : { ...time, step: share * time.step };
}

export interface Richer {
  source: ErrorSource;
  /** As progress names it. */
  description: string;
  input: Case;
}

/** The step comes first, because the others shorten it too, and that part is taken out of theirs. */
export function richerCases(
  problem: Problem,
  finerGrid: readonly VelocityAxisSettings[] | undefined,
): Richer[] {
  const { settings, mesh, grid, givenVelocity } = problem;
  const base: Case = {
    ...settings,
    velocity: grid && givenVelocity,
    output: undefined,
    accuracy: undefined,
  };
  const stable = (share: number): TimeSettings =>
    settings.time.step === undefined ? settings.time : shortened(settings.time, share);
  const cases: Richer[] = [];
  const add = (source: ErrorSource, description: string, changes: Partial<Case>): void =>
    void cases.push({ source, description, input: { ...base, ...changes } });

  if (!isSwept(settings)) add('step', 'half the step', { time: shortened(settings.time, 0.5) });
  for (const [along, name] of AXIS_NAMES.slice(0, mesh.dimensions).entries()) {
    add(name, `twice the cells along ${name}`, {
      mesh: cutMesh(problem, (axis) => (axis === along ? 2 : 1)),
      // Viscosity limits a fluid's step by the square of the width.
      time: stable(settings.model === 'navier-stokes' ? 0.25 : 0.5),
    });
  }
  if (grid && finerGrid) {
    const slower = Math.min(
      ...grid.axes.map(({ cutoff }, axis) => cutoff / finerGrid[axis].cutoff),
    );
    add('velocity', 'more velocities', {
      velocity: settingsOf(finerGrid),
      time: stable(slower / (problem.force ? 2 : 1)),
    });
  }
  if (settings.hybrid) add('model', 'every cell kinetic', { model: 'kinetic', hybrid: undefined });
  return cases;
}
