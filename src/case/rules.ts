// What must hold between the keys of a case that has the right shape.
import { describeValue, listOf, type CaseProblem } from '../errors.js';
import { collisionOf } from './defaults.js';
import { FormulaError, parseFormula, type Variable } from './formula.js';
import {
  AXIS_NAMES,
  SIDE_NAMES,
  boundaryNamesOf,
  boundaryOf,
  dimensionsOf,
  initialStatesOf,
  isList,
  itemsOf,
  longBoundary,
} from './shapes.js';
import type { Axis, BoundarySettings, Case, Segment, State } from './types.js';

type Problems = Generator<CaseProblem, void>;

const MOST_OUTPUTS = 100_000;

/** Keys of which a case gives only one. */
export const ALTERNATIVES = {
  gas: ['epsilon', 'knudsen', 'rarefaction', 'species'],
  time: ['step', 'cfl'],
  output: ['every', 'times'],
} as const;

function* countKeys<Settings extends object>(
  key: string,
  settings: Settings,
  names: readonly (keyof Settings & string)[],
  least: number,
  most: number,
): Problems {
  const given = names.filter((name) => settings[name] !== undefined);
  if (given.length >= least && given.length <= most) return;
  const count = `${least === most ? 'exactly' : 'at most'} ${most === 1 ? 'one' : 'two'}`;
  yield {
    key,
    message: `expected ${count} of ${listOf(names, 'and')}, got ${listOf(given, 'and') || 'none'}`,
  };
}

function* checkRising(key: string, values: readonly number[]): Problems {
  const at = values.findIndex((value, index) => index > 0 && value <= values[index - 1]);
  if (at > 0)
    yield {
      key: `${key}.${at}`,
      message: `expected more than ${values[at - 1]}, got ${values[at]}`,
    };
}

function* checkAxis(key: string, axis: Axis): Problems {
  if ('edges' in axis) {
    yield* checkRising(`${key}.edges`, axis.edges);
    return;
  }
  let end: number | undefined;
  for (const segment of itemsOf<Segment>(key, axis)) {
    const { from, to, cells, stretch = 1 } = segment.settings;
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

function* checkMesh({ mesh }: Case): Problems {
  yield* checkAxis('mesh.x', mesh.x);
  if (mesh.y) yield* checkAxis('mesh.y', mesh.y);
  else if (isList(mesh.degree)) {
    yield {
      key: 'mesh.degree',
      message: `expected one number on a 1D mesh, got ${describeValue(mesh.degree)}`,
    };
  }
}

/** Every text below a key, other than a `type`, is a formula. */
function* checkFormulas(key: string, value: unknown, variables: readonly Variable[]): Problems {
  if (typeof value === 'object' && value !== null) {
    for (const [name, part] of Object.entries(value)) {
      if (name !== 'type') yield* checkFormulas(`${key}.${name}`, part, variables);
    }
  } else if (typeof value === 'string') {
    try {
      parseFormula(value, variables);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      yield { key, message: `in the formula ${describeValue(value)}, ${error.message}` };
    }
  }
}

function checkState(key: string, state: State): Problems {
  return countKeys(key, state, ['density', 'temperature', 'pressure'], 2, 2);
}

function* checkInitial(input: Case, space: readonly Variable[]): Problems {
  for (const [index, { key, settings }] of initialStatesOf(input).entries()) {
    yield* checkState(key, settings);
    yield* checkFormulas(key, settings, space);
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
  yield* checkFormulas(key, settings, variables);
}

function* checkBoundaries(input: Case, variables: readonly Variable[]): Problems {
  yield* checkSides(input, 0);
  yield* checkSides(input, 1);
  for (const name of [...AXIS_NAMES, ...SIDE_NAMES]) {
    const boundary = input.boundaries[name];
    if (boundary) yield* checkBoundary(`boundaries.${name}`, longBoundary(boundary), variables);
  }
}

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

function* checkGas({ gas }: Case): Problems {
  yield* countKeys('gas', gas, ALTERNATIVES.gas, 1, 1);
  const collision = collisionOf(gas);
  if (gas.prandtl === undefined) return;
  if (collision === 'bgk') {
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

function* checkOutput({ output = {}, time: { end = 0 } = {} }: Case): Problems {
  yield* countKeys('output', output, ALTERNATIVES.output, 0, 1);
  yield* checkRising('output.times', output.times ?? []);
  if (output.every !== undefined && end > MOST_OUTPUTS * output.every) {
    yield {
      key: 'output.every',
      message: `expected at most ${MOST_OUTPUTS} outputs, got ${Math.ceil(end / output.every)}`,
    };
  }
}

export function* checkRules(input: Case): Problems {
  const space = AXIS_NAMES.slice(0, dimensionsOf(input));
  yield* checkGas(input);
  yield* checkMesh(input);
  yield* checkInitial(input, space);
  yield* checkBoundaries(input, [...space, 't']);
  yield* checkSolids(input, [...space, 't']);
  yield* checkFormulas('force', input.force, [...space, 't']);
  yield* checkFormulas('hybrid.kineticWhere', input.hybrid?.kineticWhere, [...space, 't']);
  yield* countKeys('time', input.time ?? {}, ALTERNATIVES.time, 0, 1);
  yield* checkOutput(input);
}
