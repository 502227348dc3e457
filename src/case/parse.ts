import { parseDocument } from 'yaml';
import { CaseError, messageOf, refuse } from '../errors.js';
import { explain } from './explain.js';
import { checkRules } from './rules.js';
import { caseSchema } from './schema.js';
import type { Case } from './types.js';

/** YAML includes JSON. */
export function readYaml(text: string): unknown {
  const document = parseDocument(text);
  const faults = [...document.errors, ...document.warnings];
  if (faults.length > 0) {
    throw new CaseError(
      faults.map((fault) => ({ key: '', message: fault.message.split(':\n')[0] })),
    );
  }
  try {
    return document.toJS();
  } catch (error) {
    refuse('', messageOf(error));
  }
}

/** Returns a copy, so that later changes to the input do not reach a run. */
export function checkCase(input: unknown): Case {
  const result = caseSchema.safeParse(input);
  if (!result.success) throw new CaseError(explain(result.error.issues, input));
  const problems = [...checkRules(result.data)];
  if (problems.length > 0) throw new CaseError(problems);
  return result.data;
}

/** Reads and checks a case in YAML or JSON. Throws a `CaseError` that lists what is wrong with it. */
export function parseCase(text: string): Case {
  return checkCase(typeof text === 'string' ? readYaml(text) : text);
}
