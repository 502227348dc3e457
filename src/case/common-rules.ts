// Checks that several of the rules share.
import type { CaseProblem } from '../messages/errors.js';
import { describeValue, listOf } from '../messages/phrases.js';
import { FormulaError, parseFormula, type Variable } from './formula/parser.js';
import type { State } from './types.js';

export type Problems = Generator<CaseProblem, void>;

export function* countKeys<Settings extends object>(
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

export function* checkRising(key: string, values: readonly number[]): Problems {
  const at = values.findIndex((value, index) => index > 0 && value <= values[index - 1]);
  if (at > 0)
    yield {
      key: `${key}.${at}`,
      message: `expected more than ${values[at - 1]}, got ${values[at]}`,
    };
}

/** Every text below a key, other than a `type`, is a formula. */
export function* checkFormulas(
  key: string,
  value: unknown,
  variables: readonly Variable[],
): Problems {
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

export function checkState(key: string, state: State): Problems {
  return countKeys(key, state, ['density', 'temperature', 'pressure'], 2, 2);
}

/** Whether these keys have the right shape, so that a rule may read them. */
export type IsSound = (...keys: string[]) => boolean;
