// Turns the schema's findings into messages that name the key, what was expected and what came.
import type * as z from 'zod/mini';
import type { CaseProblem } from '../messages/errors.js';
import { DECIMAL_COMMA, describeValue } from '../messages/phrases.js';
import { suggest } from '../messages/suggest.js';
import { MOST_PROBLEMS } from './read/limits.js';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

export function keyOf(path: Path): string {
  return path.map(String).join('.');
}

/** Whether two keys are the same, or one lies within the other. */
export function overlaps(a: string, b: string): boolean {
  return !a || !b || a === b || a.startsWith(`${b}.`) || b.startsWith(`${a}.`);
}

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(
    (value, key) => (value as Record<PropertyKey, unknown> | null | undefined)?.[key],
    root,
  );
}

/** The names in a message such as "a mapping with a, b or c". */
function namesIn(expected: string): string[] {
  return expected.replace('a mapping with ', '').split(/, | or /);
}

/** Of the forms that a key may take, the one that the user most likely meant. */
function likeliestForm(forms: readonly Issue[][]): Issue[] | undefined {
  const isOtherForm = ({ path, code }: Issue): boolean =>
    path.length === 0 && ['invalid_type', 'invalid_value', 'custom'].includes(code);
  const faults = (issues: Issue[]): number =>
    issues.reduce(
      (sum, issue) => sum + (issue.code === 'unrecognized_keys' ? 2 * issue.keys.length : 1),
      0,
    );
  return forms
    .filter((issues) => !issues.some(isOtherForm))
    .sort((a, b) => faults(a) - faults(b))
    .at(0);
}

function explainIssue(issue: Issue, root: unknown, parent: Path): CaseProblem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    const names = namesIn(issue.message);
    return issue.keys.slice(0, MOST_PROBLEMS).map((name) => ({
      key: keyOf([...path, name]),
      message: `unknown key${suggest(name, names)}; expected one of ${names.join(', ')}`,
    }));
  }
  const form = issue.code === 'invalid_union' ? likeliestForm(issue.errors) : undefined;
  if (form) return explain(form, root, path);
  const value = valueAt(root, path);
  if (issue.code === 'too_big' && issue.origin === 'array' && issue.message.startsWith('at most')) {
    const { length } = value as unknown[];
    return [{ key: keyOf(path), message: `expected ${issue.message}, got ${length}` }];
  }
  const words = namesIn(issue.message).filter((name) => !name.includes(' '));
  const text = typeof value === 'string' ? value : '';
  const nearest = issue.code === 'invalid_type' ? '' : suggest(text, words);
  const hint = /\d,\d/.test(text) ? `; ${DECIMAL_COMMA}` : nearest;
  return [
    { key: keyOf(path), message: `expected ${issue.message}, got ${describeValue(value)}${hint}` },
  ];
}

export function explain(issues: readonly Issue[], root: unknown, parent: Path = []): CaseProblem[] {
  const problems = new Map<string, CaseProblem>();
  for (const issue of issues) {
    if (problems.size >= MOST_PROBLEMS) break;
    for (const problem of explainIssue(issue, root, parent)) problems.set(problem.key, problem);
  }
  return [...problems.values()];
}
