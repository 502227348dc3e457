// What must hold between the keys of a case that has the right shape.
import { leastBulkViscosity } from '../gas/transport.js';
import { AXIS_NAMES, bothAxes } from '../mesh/axes.js';
import type { CaseProblem } from '../messages/errors.js';
import { brief, describeValue, listOf } from '../messages/phrases.js';
import {
  checkFormulas,
  checkRising,
  checkState,
  countKeys,
  type IsSound,
  type Problems,
} from './common-rules.js';
import { collisionOf, holdsDistributions, indicatorOf, internalDegreesOf } from './defaults.js';
import { overlaps } from './explain.js';
import type { Variable } from './formula/parser.js';
import {
  SIDE_NAMES,
  boundaryNamesOf,
  boundaryOf,
  dimensionsOf,
  initialStatesOf,
  isUnstructured,
  longBoundary,
} from './long-forms.js';
import { checkMesh } from './mesh-rules.js';
import { isMapping } from './read/document.js';
import { checkRound } from './round-rules.js';
import { checkTime } from './time-rules.js';
import type { BoundarySettings, Case, GasSettings } from './types.js';

const MOST_OUTPUTS = 100_000;

/** Keys of which a case gives only one. */
export const ALTERNATIVES = {
  gas: ['epsilon', 'knudsen', 'rarefaction', 'species'],
  time: ['step', 'cfl', 'tolerance'],
  output: ['every', 'times'],
} as const;

export const WALL_ALTERNATIVES = ['temperature', 'heatFlux'] as const;

function* checkInitial(input: Case, space: readonly Variable[], isSound: IsSound): Problems {
  for (const [index, { key, settings }] of initialStatesOf(input).entries()) {
    for (const problem of checkFormulas(key, settings, space))
      if (isSound(problem.key)) yield problem;
    if (!isSound(key)) continue;
    yield* checkState(key, settings);
    if (index > 0 && settings.where === undefined) {
      yield {
        key: `${key}.where`,
        message: 'expected a condition, got nothing; this state would hide all before it',
      };
    }
  }
}

function* checkSides(input: Case, axis: number): Problems {
  const pair = AXIS_NAMES[axis];
  const sides = [2 * axis, 2 * axis + 1];
  const given = [pair, ...sides.map((side) => SIDE_NAMES[side])].filter(
    (name) => input.boundaries[name],
  );
  if (axis >= dimensionsOf(input)) {
    for (const name of given)
      yield {
        key: `boundaries.${name}`,
        message: 'expected nothing, because the mesh has no y axis',
      };
    return;
  }
  const [low, high] = sides.map((side) => boundaryOf(input, side)?.settings.type);
  const both = listOf(
    sides.map((side) => SIDE_NAMES[side]),
    'and',
  );
  if (!low || !high || (given[0] === pair && given.length > 1)) {
    yield {
      key: 'boundaries',
      message: `expected either ${pair}, or ${both}, got ${listOf(given, 'and') || 'none of them'}`,
    };
  } else if ((low === 'periodic') !== (high === 'periodic')) {
    yield {
      key: 'boundaries',
      message: `expected ${both} to be both periodic or neither, got ${low} and ${high}`,
    };
  }
}

function* checkBoundary(
  key: string,
  settings: BoundarySettings,
  variables: readonly Variable[],
): Problems {
  if (settings.type === 'inflow') yield* checkState(key, settings);
  if (settings.type === 'wall') yield* countKeys(key, settings, WALL_ALTERNATIVES, 1, 1);
  yield* checkFormulas(key, settings, variables);
}

function* checkBoundaries(input: Case, variables: readonly Variable[], isSound: IsSound): Problems {
  for (const name of isMapping(input.boundaries) ? Object.keys(input.boundaries) : []) {
    const boundary = isSound(`boundaries.${name}`) && input.boundaries[name];
    if (boundary) yield* checkBoundary(`boundaries.${name}`, longBoundary(boundary), variables);
  }
}

// The transforms take four lines at a time.
const FEWEST_BOLTZMANN_POINTS = 8;
const SOLID_TYPES = ['wall', 'symmetry', 'phase-change'];

function* checkSolids(input: Case, variables: readonly Variable[]): Problems {
  const names = boundaryNamesOf(input);
  for (const [index, { y, boundary }] of (input.mesh.solids ?? []).entries()) {
    const key = `mesh.solids.${index}`;
    const settings = longBoundary(boundary);
    const name = names[SIDE_NAMES.length + index];
    if (!name || names.indexOf(name) < SIDE_NAMES.length + index) {
      yield {
        key: `${key}.name`,
        message: `expected a name that no side or other solid has, got ${describeValue(name)}`,
      };
    }
    if (!y !== !input.mesh.y) {
      yield {
        key: `${key}.y`,
        message: `expected ${y ? 'nothing on a 1D mesh' : 'a range [from, to]'}, got ${describeValue(y)}`,
      };
    }
    if (!SOLID_TYPES.includes(settings.type))
      yield {
        key: `${key}.boundary`,
        message: `expected ${listOf(SOLID_TYPES)}, got ${settings.type}`,
      };
    yield* checkBoundary(`${key}.boundary`, settings, variables);
  }
}

function* checkMolecules(gas: GasSettings): Problems {
  const internalDegrees = internalDegreesOf(gas);
  const { bulkViscosity } = gas;
  const least = leastBulkViscosity({ internalDegrees });
  if (internalDegrees > 0 && collisionOf(gas) === 'boltzmann')
    yield {
      key: 'gas.collision',
      message: `expected bgk, es-bgk or shakhov, because the Boltzmann operator is for atoms and this gas has ${internalDegrees} internal degrees of freedom, got boltzmann`,
    };
  if (internalDegrees === 0 && bulkViscosity)
    yield {
      key: 'gas.bulkViscosity',
      message: `expected nothing, because a gas without internalDegrees has none, got ${bulkViscosity}`,
    };
  else if (bulkViscosity !== undefined && bulkViscosity < least)
    yield {
      key: 'gas.bulkViscosity',
      message: `expected at least ${brief(1.005 * least, 3)} times the shear viscosity, at which every collision evens out the two temperatures, got ${bulkViscosity}`,
    };
}

function* checkGas({ gas }: Case): Problems {
  yield* countKeys('gas', gas, ALTERNATIVES.gas, 1, 1);
  const collision = collisionOf(gas);
  yield* checkMolecules(gas);
  const { viscosityExponent = 1 } = gas;
  if (collision === 'boltzmann' && !(viscosityExponent >= 0.5 && viscosityExponent <= 1)) {
    yield {
      key: 'gas.viscosityExponent',
      message: `expected 0.5 (hard spheres) to 1 (Maxwell molecules) with boltzmann, got ${viscosityExponent}`,
    };
  }
  if (gas.prandtl === undefined) return;
  if (collision === 'boltzmann') {
    yield {
      key: 'gas.prandtl',
      message: `expected nothing, because with boltzmann it follows from the collisions, got ${gas.prandtl}; use es-bgk or shakhov`,
    };
  } else if (collision === 'bgk') {
    yield {
      key: 'gas.prandtl',
      message: `expected nothing, because bgk always has 1, got ${gas.prandtl}; use es-bgk or shakhov`,
    };
  } else if (collision === 'es-bgk' && gas.prandtl < 0.666) {
    yield {
      key: 'gas.prandtl',
      message: `expected 2/3 or more, or else es-bgk has no Gaussian, got ${gas.prandtl}`,
    };
  }
}

function* checkVelocity({ gas, velocity = {} }: Case): Problems {
  const collision = collisionOf(gas);
  if (collision === 'boltzmann') {
    if (Math.min(...bothAxes(velocity.points ?? FEWEST_BOLTZMANN_POINTS)) < FEWEST_BOLTZMANN_POINTS)
      yield {
        key: 'velocity.points',
        message: `expected at least ${FEWEST_BOLTZMANN_POINTS} with boltzmann, got ${describeValue(velocity.points)}`,
      };
    return;
  }
  for (const name of ['transverse', 'modes', 'directions'] as const) {
    if (velocity[name] === undefined) continue;
    yield {
      key: `velocity.${name}`,
      message: `expected nothing, because only gas.collision: boltzmann has that and this is ${collision}, got ${describeValue(velocity[name])}`,
    };
  }
}

function* checkHybrid({ hybrid = {} }: Case): Problems {
  const indicator = indicatorOf(hybrid);
  const isRelative = indicator === 'relative';
  for (const name of isRelative ? (['toKinetic', 'toFluid'] as const) : (['tolerance'] as const)) {
    if (hybrid[name] === undefined) continue;
    yield {
      key: `hybrid.${name}`,
      message: `expected nothing, because the ${indicator} indicator takes ${isRelative ? 'a tolerance' : 'toKinetic and toFluid'}, got ${hybrid[name]}`,
    };
  }
}

function* checkSteady({ steady, model = 'kinetic' }: Case): Problems {
  if (typeof steady === 'object' && steady.method === 'sweeps' && !holdsDistributions(model))
    yield {
      key: 'steady.method',
      message: `expected marching, because model: ${model} has no distribution to sweep, got sweeps`,
    };
}

function* checkOutput({ output = {} }: Case, end = 0): Problems {
  yield* countKeys('output', output, ALTERNATIVES.output, 0, 1);
  yield* checkRising('output.times', output.times ?? []);
  for (const kind of ['probes', 'sections'] as const) {
    const names = (output[kind] ?? []).map(({ name }) => name);
    for (const [index, name] of names.entries()) {
      if (name && names.indexOf(name) === index) continue;
      yield {
        key: `output.${kind}.${index}.name`,
        message: `expected a name that no other of the ${kind} has, got ${describeValue(name)}`,
      };
    }
  }
  if (output.every !== undefined && end > MOST_OUTPUTS * output.every) {
    yield {
      key: 'output.every',
      message: `expected at most ${MOST_OUTPUTS} outputs, got ${Math.ceil(end / output.every)}`,
    };
  }
}

/** Skips the rules that would read a key with one of the `faults`. */
export function* checkRules(input: Case, faults: readonly CaseProblem[] = []): Problems {
  const isSound: IsSound = (...keys) =>
    !faults.some((fault) => keys.some((key) => overlaps(key, fault.key)));
  if (faults.some(({ key }) => !key)) return;
  // An unknown key of the mesh may be a misspelt y.
  const hasDimensions =
    isMapping(input.mesh) &&
    faults.every(
      ({ key }) =>
        !/^mesh\b/.test(key) ||
        /^mesh\.(?:x|y|degree|solids|outline|holes|size|spots|file|data|scale|split|axisymmetric)\b/.test(
          key,
        ),
    );
  const space = AXIS_NAMES.slice(0, hasDimensions ? dimensionsOf(input) : 2);
  const variables = [...space, 't'] as const;
  if (isSound('gas')) yield* checkGas(input);
  if (isSound('gas', 'velocity')) yield* checkVelocity(input);
  yield* checkMesh(input, isSound);
  yield* checkInitial(input, space, isSound);
  if (isSound('mesh', 'gas', 'boundaries', 'force')) yield* checkRound(input);
  if (hasDimensions && !isUnstructured(input.mesh) && isSound('boundaries')) {
    yield* checkSides(input, 0);
    yield* checkSides(input, 1);
  }
  yield* checkBoundaries(input, variables, isSound);
  if (hasDimensions && isSound('mesh.solids', 'mesh.y')) yield* checkSolids(input, variables);
  if (isSound('force')) yield* checkFormulas('force', input.force, variables);
  if (isSound('hybrid.kineticWhere'))
    yield* checkFormulas('hybrid.kineticWhere', input.hybrid?.kineticWhere, variables);
  if (isSound('steady', 'model')) yield* checkSteady(input);
  if (isSound('hybrid')) yield* checkHybrid(input);
  if (isSound('time')) yield* countKeys('time', input.time ?? {}, ALTERNATIVES.time, 0, 1);
  if (isSound('time', 'steady', 'model')) yield* checkTime(input);
  if (isSound('output')) yield* checkOutput(input, isSound('time.end') ? input.time?.end : 0);
}
