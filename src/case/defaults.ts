// A case with every default filled in. It leaves out what the model does not use.
import { SPECIES, type FullGasSettings } from './gas.js';
import { SIDE_NAMES, bothAxes, boundariesOf } from './shapes.js';
import type {
  Case,
  Collision,
  GasSettings,
  HybridSettings,
  Limiter,
  Model,
  PerAxis,
  TimeSettings,
} from './types.js';

const DEFAULT_DEGREE = 1;
const DEFAULT_CFL = 0.9;
const DEFAULT_THRESHOLD = 1e-3;

export type FullHybridSettings = HybridSettings & Required<Omit<HybridSettings, 'kineticWhere'>>;

export interface FullCase extends Case {
  gas: FullGasSettings;
  mesh: Case['mesh'] & { degree: PerAxis };
  model: Model;
  hybrid?: FullHybridSettings;
  time: TimeSettings & { order: number };
  limiter: Limiter;
}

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

function fillGas(gas: GasSettings): FullGasSettings {
  const collision = collisionOf(gas);
  const viscosityExponent =
    typeof gas.species === 'string' ? SPECIES[gas.species].viscosityExponent : 1;
  return withDefaults(gas, {
    collision,
    viscosityExponent,
    ...(collision !== 'bgk' && { prandtl: 2 / 3 }),
  });
}

export function fillDefaults(input: Case, warnings: string[]): FullCase {
  const { name, description, initial, model = 'hybrid' } = input;
  const uses = { hybrid: model === 'hybrid', velocity: holdsDistributions(model) };
  for (const key of ['hybrid', 'velocity'] as const) {
    if (input[key] && !uses[key]) warnings.push(`${key} has no effect with model: ${model}.`);
  }
  const late = input.output?.times?.find((time) => time > (input.time?.end ?? Infinity));
  if (late !== undefined)
    warnings.push(`output.times has no effect from ${late} on, which is after time.end.`);
  const hybrid = {
    indicator: 'local',
    toKinetic: DEFAULT_THRESHOLD,
    toFluid: DEFAULT_THRESHOLD,
  } as const;
  const step = input.time?.step === undefined ? { cfl: DEFAULT_CFL } : {};
  const full: FullCase = {
    name,
    description,
    gas: fillGas(input.gas),
    mesh: withDefaults(input.mesh, { degree: DEFAULT_DEGREE }),
    velocity: uses.velocity ? { ...input.velocity } : undefined,
    initial,
    boundaries: Object.fromEntries(
      boundariesOf(input).map(({ settings }, side) => [SIDE_NAMES[side], settings]),
    ),
    force: input.force,
    model,
    hybrid: uses.hybrid ? withDefaults(input.hybrid, hybrid) : undefined,
    time: withDefaults(input.time, {
      ...step,
      order: Math.min(3, 1 + Math.max(...bothAxes(input.mesh.degree ?? DEFAULT_DEGREE))),
    }),
    limiter: input.limiter ?? 'shock',
    output: input.output,
  };
  return withDefaults(full, {});
}

export function degreesOf({ mesh }: FullCase): readonly [number, number] {
  const [alongX, alongY] = bothAxes(mesh.degree);
  return [alongX, mesh.y ? alongY : 0];
}
