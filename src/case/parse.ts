import { CaseError, type CaseProblem } from '../messages/errors.js';
import { explain, overlaps } from './explain.js';
import { liftMeshData } from './mesh-data.js';
import { checkSideNames } from './mesh-rules.js';
import { normalise } from './normalise.js';
import { within } from './origin.js';
import { readDocument } from './read/document.js';
import { MOST_PROBLEMS, checkLimits } from './read/limits.js';
import { checkRules } from './rules.js';
import { caseSchema } from './schema.js';
import type { Case } from './types.js';

/** Like `checkCase`, given the problems of reading. It keeps quiet about what follows from them. */
export function checkRead(input: unknown, earlier: readonly CaseProblem[]): Case {
  if (earlier.length >= MOST_PROBLEMS) throw new CaseError(earlier);
  const { rest, data } = liftMeshData(input);
  checkLimits(rest);
  const plain = normalise(rest);
  const result = caseSchema.safeParse(plain);
  const unknown = [...checkSideNames(plain)];
  const misshapen = [
    ...unknown,
    ...explain(result.error?.issues ?? [], plain).filter(
      ({ key }) => !unknown.some((other) => overlaps(key, other.key)),
    ),
  ];
  const faults = [...earlier, ...misshapen];
  const problems = [
    ...earlier,
    ...misshapen.filter(({ key }) => !earlier.some((other) => overlaps(key, other.key))),
    // The rules read only the parts that have no fault, and those are as `Case` says.
    ...(faults.length < MOST_PROBLEMS ? checkRules(result.data ?? (plain as Case), faults) : []),
  ];
  if (!result.success || problems.length > 0) throw new CaseError(problems);
  return data === undefined ? result.data : { ...result.data, mesh: { ...result.data.mesh, data } };
}

/** Returns a copy, so that later changes to the input do not reach a run. */
export function checkCase(input: unknown): Case {
  return checkRead(input, []);
}

/**
 * Reads and checks a case in YAML or JSON, from text or from the bytes of a file. Throws a
 * `CaseError` that lists what is wrong with it, by line. `file` is only for those messages.
 */
export function parseCase(source: string | Uint8Array, file?: string): Case {
  if (typeof source !== 'string' && !ArrayBuffer.isView(source)) return checkCase(source);
  const { value, lines, problems } = within({ file }, () => readDocument(source));
  return within({ file, lines }, () => checkRead(value, problems));
}
