// A case with every default filled in. It leaves out what the model does not use.
import { namedSpecies } from '../gas/species.js';
import {
  bulkViscosityFor,
  euckenPrandtl,
  leastBulkViscosity,
  type Collision,
} from '../gas/transport.js';
import { bothAxes, type PerAxis } from '../mesh/axes.js';
import {
  SIDE_NAMES,
  boundariesOf,
  dimensionsOf,
  isUnstructured,
  longBoundary,
} from './long-forms.js';
import type {
  Case,
  GasSettings,
  HybridSettings,
  Limiter,
  Model,
  SteadySettings,
  TimeSettings,
} from './types.js';

const DEFAULT_DEGREE = 1;
export const DEFAULT_TOLERANCE = 1e-8;
const MOST_SWEEPS = 2000;
const MOST_STEPS = 10_000_000;
export const DEFAULT_CFL = 0.9;
const DEFAULT_HYBRID_TOLERANCE = 2e-3;
export const DEFAULT_TIME_TOLERANCE = 2e-3;
export const LEAST_TIME_TOLERANCE = 1e-8;
const DEFAULT_THRESHOLD = 1e-3;
// That relax a molecule's rotation, as DSMC commonly assumes.
const USUAL_COLLISIONS = 5;

export type FullGasSettings = GasSettings & { collision: Collision; viscosityExponent: number };

export type ThresholdSettings = Required<Pick<HybridSettings, 'toKinetic' | 'toFluid'>> & {
  indicator: Exclude<HybridSettings['indicator'], 'relative' | undefined>;
};

export type FullHybridSettings = Pick<HybridSettings, 'kineticWhere'> &
  ({ indicator: 'relative'; tolerance: number } | ThresholdSettings);

export type FullSteadySettings = Required<SteadySettings>;

export interface FullCase extends Case {
  gas: FullGasSettings;
  mesh: Case['mesh'] & { degree: PerAxis };
  model: Model;
  hybrid?: FullHybridSettings;
  time: TimeSettings & { order: number };
  limiter: Limiter;
  steady?: FullSteadySettings;
}

/** Whether it is solved by sweeps, with no time at all. */
export function isSwept({ steady }: Pick<FullCase, 'steady'>): boolean {
  return steady?.method === 'sweeps';
}

export const isImplicit = ({ time, steady }: Pick<Case, 'time' | 'steady'>): boolean =>
  !steady && time?.method === 'implicit';

/** For its steady state, or for each step in time. */
export const usesSweeps = (settings: Pick<Case, 'time'> & Pick<FullCase, 'steady'>): boolean =>
  isSwept(settings) || isImplicit(settings);

export function holdsDistributions(model: Model): boolean {
  return model === 'hybrid' || model === 'kinetic';
}

/** A key that is present but undefined must not hide a default. */
function withDefaults<Given extends object, Defaults extends object>(
  given: Given | undefined,
  defaults: Defaults,
): Given & Defaults {
  const present = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(present), ...defaults, ...Object.fromEntries(present) } as Given &
    Defaults;
}

export function collisionOf(gas: GasSettings): Collision {
  return gas.collision ?? (gas.species ? 'shakhov' : 'bgk');
}

export function internalDegreesOf(gas: GasSettings): number {
  return gas.internalDegrees ?? namedSpecies(gas.species)?.internal?.internalDegrees ?? 0;
}

function fillGas(gas: GasSettings): FullGasSettings {
  const collision = collisionOf(gas);
  const { viscosityExponent = 1, internal } = namedSpecies(gas.species) ?? {};
  const molecules = { internalDegrees: internalDegreesOf(gas) };
  // What was measured of a molecule holds whatever its degrees of freedom are taken to be.
  const own = molecules.internalDegrees > 0 ? internal : undefined;
  const prandtl = own?.prandtl ?? euckenPrandtl(molecules);
  const bulkViscosity = own
    ? Math.max(own.bulkViscosity, leastBulkViscosity(molecules))
    : bulkViscosityFor(molecules, USUAL_COLLISIONS);
  return withDefaults(gas, {
    collision,
    viscosityExponent,
    ...((collision === 'es-bgk' || collision === 'shakhov') && { prandtl }),
    ...(molecules.internalDegrees > 0 && { ...molecules, bulkViscosity }),
  });
}

export function indicatorOf({ indicator, toKinetic, toFluid }: HybridSettings = {}) {
  return indicator ?? ((toKinetic ?? toFluid) === undefined ? 'relative' : 'local');
}

function fillHybrid(hybrid: HybridSettings | undefined): FullHybridSettings {
  const indicator = indicatorOf(hybrid);
  return indicator === 'relative'
    ? withDefaults(hybrid, { indicator, tolerance: DEFAULT_HYBRID_TOLERANCE })
    : withDefaults(hybrid, { indicator, toKinetic: DEFAULT_THRESHOLD, toFluid: DEFAULT_THRESHOLD });
}

export const steadySettingsOf = ({ steady }: Pick<Case, 'steady'>): SteadySettings =>
  typeof steady === 'object' ? steady : {};

/** Of a steady case. Output times need a time, so a hybrid that has them marches. */
export function steadyMethodOf(input: Case): FullSteadySettings['method'] {
  const { model = 'kinetic', output } = input;
  const isSwept =
    model === 'kinetic' || (model === 'hybrid' && (output?.every ?? output?.times) === undefined);
  return steadySettingsOf(input).method ?? (isSwept ? 'sweeps' : 'marching');
}

/** A steady hybrid that leaves its method open marches where sweeps cannot serve. This is that case, if it is one. */
export function asMarchingHybrid(input: Case): Case | undefined {
  const steady = steadySettingsOf(input);
  const isOpen = input.steady && input.model === 'hybrid' && !steady.method;
  return isOpen ? { ...input, steady: { ...steady, method: 'marching' } } : undefined;
}

/** For a run that goes to its end by itself. Marching again costs several runs, so it waits to be asked. */
export function withDefaultAccuracy(input: Case): Case {
  const isCheap = input.steady && steadyMethodOf(input) === 'sweeps';
  return isCheap ? { ...input, accuracy: input.accuracy ?? 'estimate' } : input;
}

function fillSteady(input: Case): FullSteadySettings | undefined {
  if (!input.steady) return undefined;
  const method = steadyMethodOf(input);
  return withDefaults(steadySettingsOf(input), {
    method,
    tolerance: DEFAULT_TOLERANCE,
    maxIterations: method === 'sweeps' ? MOST_SWEEPS : MOST_STEPS,
  });
}

/** What steps in time need. Sweeps have no limiter of this kind, and steady ones no step. */
function fillMarching(
  input: Case,
  isSwept: boolean,
  warnings: string[],
): Pick<FullCase, 'time' | 'limiter' | 'output'> {
  const { time = {}, limiter, output } = input;
  const hasSweeps = isSwept || isImplicit(input);
  if (hasSweeps && limiter && limiter !== 'none')
    warnings.push(`limiter has no effect on ${isSwept ? 'steady sweeps' : 'implicit steps'}.`);
  if (isSwept) {
    if ((time.step ?? time.cfl ?? time.method) !== undefined || (time.order ?? 1) > 1)
      warnings.push('time has no effect on steady sweeps.');
    const { every, times, ...places } = output ?? {};
    if (every !== undefined || times)
      warnings.push('output times have no effect on steady sweeps.');
    return {
      time: { order: 1 },
      limiter: 'none',
      output: Object.keys(places).length > 0 ? places : undefined,
    };
  }
  const end = input.steady ? undefined : time.end;
  const late = output?.times?.find((wanted) => wanted > (end ?? Infinity));
  if (late !== undefined)
    warnings.push(`output.times has no effect from ${late} on, which is after time.end.`);
  if (hasSweeps) {
    const sizing = time.step === undefined && { tolerance: DEFAULT_TIME_TOLERANCE };
    return { time: withDefaults(time, { ...sizing, order: 2 }), limiter: 'none', output };
  }
  const order = Math.min(3, 1 + Math.max(...bothAxes(input.mesh.degree ?? DEFAULT_DEGREE)));
  const defaults = { ...(time.step === undefined && { cfl: DEFAULT_CFL }), order };
  // A limiter that bounds the slopes keeps them astir, so a run with it would never settle.
  return {
    time: withDefaults({ ...time, end }, defaults),
    limiter: limiter ?? (input.steady ? 'positivity' : 'shock'),
    output,
  };
}

export function fillDefaults(input: Case, warnings: string[]): FullCase {
  const {
    name,
    description,
    initial,
    force,
    steady,
    model = steady || isImplicit(input) ? 'kinetic' : 'hybrid',
  } = input;
  const settling = fillSteady(input);
  const sweeps = usesSweeps({ time: input.time, steady: settling });
  const uses = { hybrid: model === 'hybrid', velocity: holdsDistributions(model) };
  for (const key of ['hybrid', 'velocity'] as const) {
    if (input[key] && !uses[key]) warnings.push(`${key} has no effect with model: ${model}.`);
  }
  if (sweeps && uses.hybrid && input.hybrid)
    warnings.push(
      `hybrid has no effect on ${steady ? 'steady sweeps' : 'implicit steps'}, which keep every cell kinetic.`,
    );
  if (model === 'navier-stokes' && steady && !steadySettingsOf(input).method)
    warnings.push(
      'model: navier-stokes marches to its steady state. Above a Knudsen number of 1e-5, sweeps are usually far faster: leave model out.',
    );
  const full: FullCase = {
    name,
    description,
    gas: fillGas(input.gas),
    mesh: withDefaults(input.mesh, { degree: DEFAULT_DEGREE }),
    velocity: uses.velocity ? { ...input.velocity } : undefined,
    initial,
    boundaries: Object.fromEntries(
      isUnstructured(input.mesh)
        ? Object.entries(input.boundaries).flatMap(([name, boundary]) =>
            boundary ? [[name, longBoundary(boundary)]] : [],
          )
        : boundariesOf(input).map(({ settings }, side) => [SIDE_NAMES[side], settings]),
    ),
    force,
    model,
    hybrid: uses.hybrid && !sweeps ? fillHybrid(input.hybrid) : undefined,
    steady: settling,
    ...fillMarching(input, isSwept({ steady: settling }), warnings),
    accuracy: input.accuracy,
  };
  return withDefaults(full, {});
}

export function degreesOf(settings: FullCase): readonly [number, number] {
  const [alongX, alongY] = bothAxes(settings.mesh.degree);
  return [alongX, dimensionsOf(settings) === 2 ? alongY : 0];
}
