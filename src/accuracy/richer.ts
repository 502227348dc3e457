// The same case, solved more finely in one respect at a time.
import { richerResolution } from '../boltzmann/resolution.js';
import {
  DEFAULT_CFL,
  DEFAULT_TIME_TOLERANCE,
  LEAST_TIME_TOLERANCE,
  isImplicit,
  isSwept,
} from '../case/defaults.js';
import { LONGEST_NUMBER_LIST } from '../case/read/limits.js';
import type { Case, MeshSettings, OutputSettings, TimeSettings } from '../case/types.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { brief } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import {
  axisSettingsOf,
  wholePoints,
  type VelocityAxisSettings,
  type VelocityGrid,
  type VelocitySettings,
} from '../velocity/grid.js';
import { cutoffFor, settingsOf, type States } from '../velocity/sizing.js';
import { cutMesh, isTensor, partsToSee } from './cutting.js';

/** On an unstructured mesh, `x` stands for both directions. */
export type ErrorSource = 'x' | 'y' | 'velocity' | 'step' | 'model';

// A richer grid has this much finer a spacing, and reaches this many thermal speeds beyond the gas.
const FINER_SPACING = 1.3;
const RICH_REACH = 5.7;

/** `states` are those of the gas and of its boundaries. */
export function richerGrid(grid: VelocityGrid, states: States): VelocityAxisSettings[] {
  return axisSettingsOf(grid).map((settings, axis) => {
    const { rule, cutoff: old, points } = settings;
    const cutoff = Number(brief(Math.max(1.01 * old, cutoffFor(states, axis, RICH_REACH)), 4));
    // Gauss points crowd towards zero, so their spacing there grows only with the root of the cutoff.
    const wider = rule === 'uniform' ? cutoff / old : Math.sqrt(cutoff / old);
    return {
      ...settings,
      cutoff,
      points: wholePoints(FINER_SPACING * wider * points, settings),
    };
  });
}

/** The Boltzmann operator is refined along with the grid. */
export function richerVelocity(
  { resolution, grid }: Problem,
  axes: readonly VelocityAxisSettings[],
): VelocitySettings {
  return {
    ...settingsOf(axes),
    ...(resolution && grid?.transverse && richerResolution(resolution, grid.transverse)),
  };
}

/** Any shorter step, fixed or automatic. */
export function shortened(time: TimeSettings = {}, share: number): TimeSettings {
  if (time.method === 'implicit' && time.step === undefined)
    return {
      ...time,
      tolerance: Math.max(
        LEAST_TIME_TOLERANCE,
        share * share * (time.tolerance ?? DEFAULT_TIME_TOLERANCE),
      ),
    };
  return time.step === undefined
    ? { ...time, cfl: share * (time.cfl ?? DEFAULT_CFL) }
    : { ...time, step: share * time.step };
}

/** An implicit step may span all the way from one output to the next, and then only another output halves it. */
function withMiddles({ every, times, sections }: OutputSettings, end: number): OutputSettings {
  if (every) return { every: every / 2, sections };
  const ends = [...new Set([0, ...(times ?? []).filter((time) => time < end), end])];
  const halved = ends.slice(1).flatMap((time, index) => [(ends[index] + time) / 2, time]);
  return {
    times: times && halved.length <= LONGEST_NUMBER_LIST && end > 0 ? [...new Set(halved)] : times,
    sections,
  };
}

/** Viscosity limits a fluid's step by the square of the width. */
export function stepShare({ settings }: Problem, narrowing: number): number {
  return settings.model === 'navier-stokes' ? narrowing * narrowing : narrowing;
}

export const splitOnceMore = (mesh: MeshSettings): MeshSettings => ({
  ...mesh,
  split: (mesh.split ?? 0) + 1,
});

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
  time: number,
): Richer[] {
  const { settings, mesh, grid, givenVelocity } = problem;
  const { every, times, sections } = settings.output ?? {};
  // Output times shape implicit steps, and may be all that shows them a pulse.
  const output = isImplicit(settings) ? { every, times, sections } : { sections };
  const base: Case = {
    ...settings,
    velocity: grid && givenVelocity,
    output,
    accuracy: undefined,
  };
  const stable = (share: number): TimeSettings =>
    settings.time.step === undefined || isImplicit(settings)
      ? settings.time
      : shortened(settings.time, share);
  const cases: Richer[] = [];
  const add = (source: ErrorSource, description: string, changes: Partial<Case>): void =>
    void cases.push({ source, description, input: { ...base, ...changes } });

  if (!isSwept(settings))
    add('step', 'half the step', {
      time: shortened(settings.time, 0.5),
      output: isImplicit(settings) ? withMiddles(output, time) : output,
    });
  if (!isTensor(problem))
    add('x', 'every cell cut in four', {
      mesh: splitOnceMore(settings.mesh),
      time: stable(stepShare(problem, 0.5)),
    });
  else
    for (const [along, name] of AXIS_NAMES.slice(0, mesh.dimensions).entries()) {
      const parts = partsToSee(problem, along, time);
      const narrowing = 1 / parts.reduce((most, count) => Math.max(most, count));
      add(name, `twice the cells along ${name}`, {
        mesh: cutMesh(problem, along === 0 ? [parts] : [[], parts]),
        time: stable(stepShare(problem, narrowing)),
      });
    }
  if (grid && finerGrid) {
    const slower = Math.min(
      ...grid.axes.map(({ cutoff }, axis) => cutoff / finerGrid[axis].cutoff),
    );
    add('velocity', 'more velocities', {
      velocity: richerVelocity(problem, finerGrid),
      time: stable(slower / (problem.force ? 2 : 1)),
    });
  }
  if (settings.hybrid) add('model', 'every cell kinetic', { model: 'kinetic', hybrid: undefined });
  return cases;
}
