// What `scan` and `knudsen scan` have in common: which cases they run, and where each starts.
import { pathOf } from '../case/override.js';
import type { Case } from '../case/types.js';
import { CaseError, refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { textOfValue } from '../output/scan.js';
import { checkEnd } from './simulation.js';

export interface Variation {
  /** A key of the case, such as `gas.knudsen` or `initial.1.density`. */
  key: string;
  values: readonly unknown[];
}

/** Checks every value's case, so that none is refused after hours of work on the others. */
export async function casesOf(
  { key, values }: Variation,
  caseWith: (value: unknown) => Case | Promise<Case>,
): Promise<Case[]> {
  const seen = new Set<string>();
  const cases: Case[] = [];
  for (const value of values) {
    const text = textOfValue(value);
    if (seen.has(text) && typeof value !== 'function')
      refuse(key, `expected each value once, got ${describeValue(value)} twice`);
    seen.add(text);
    try {
      const input = await caseWith(value);
      checkEnd(input);
      if (input.steady && key === 'time.end')
        refuse(key, 'expected another key, because a steady case has no end');
      cases.push(input);
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      throw new CaseError(
        error.problems.map((problem) =>
          problem.key === pathOf(key).join('.')
            ? problem
            : { ...problem, message: `${problem.message} (with ${key}=${text})` },
        ),
      );
    }
  }
  return cases;
}

/**
 * A steady case takes its neighbour's result as a guess, and has a second try without one. A transient
 * takes only what the user gave, since its start is part of its answer.
 */
export async function solvePoint<Start, Point extends { status: string }>(
  input: Case,
  { given, neighbour }: { given: Start | undefined; neighbour: Start | undefined },
  solve: (start: Start | undefined, firstTry?: Point) => Promise<Point>,
): Promise<Point> {
  if (!input.steady) return solve(given);
  const guess = neighbour ?? given;
  const point = await solve(guess);
  return guess === undefined || point.status === 'done' ? point : solve(undefined, point);
}
