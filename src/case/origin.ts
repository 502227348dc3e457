// Tells where in its file each problem of a case lies.
import { CaseError, type CaseProblem } from '../messages/errors.js';
import { overlaps } from './explain.js';
import { caseSchema } from './schema.js';

export interface Origin {
  file?: string;
  lines?: ReadonlyMap<string, number>;
  /** Keys whose values no longer come from the file. */
  changed?: readonly string[];
}

/** A key that is missing takes the line of the mapping that should hold it. */
function lineOf(key: string, { lines }: Origin): number | undefined {
  for (let end = key.length; end > 0; end = key.lastIndexOf('.', end - 1)) {
    const line = lines?.get(key.slice(0, end));
    if (line !== undefined) return line;
  }
  return undefined;
}

export function locateProblem(problem: CaseProblem, origin: Origin): CaseProblem {
  const { key } = problem;
  const { file, changed = [] } = origin;
  if (problem.file !== undefined) return problem;
  if (problem.line === undefined && key && changed.some((other) => overlaps(key, other)))
    return problem;
  const line = problem.line ?? lineOf(key, origin);
  return { ...problem, ...(file !== undefined && { file }), ...(line !== undefined && { line }) };
}

/** Whether a key is part of a case, and not an option such as `threads`. */
export function isCaseKey(key: string): boolean {
  return Object.hasOwn(caseSchema.shape, key.split('.')[0]);
}

/** Runs `action`, and gives the problems that it throws their place, in the order of the file. */
export function within<Result>(origin: Origin, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const problems = error.problems.map((problem) => locateProblem(problem, origin));
    throw new CaseError(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }
}
