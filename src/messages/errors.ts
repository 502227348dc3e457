import { brief, describePlace, type Place } from './phrases.js';

/** One thing that is wrong with a case. */
export interface CaseProblem {
  /** The key at fault, such as `mesh.x.cells`; empty for the case as a whole. */
  readonly key: string;
  readonly message: string;
  /** Where the case came from, if that is known. Lines count from 1. */
  readonly file?: string;
  readonly line?: number;
}

const MOST_SHOWN = 50;

function describeProblem({ file, line, key, message }: CaseProblem): string {
  const place = line === undefined ? file : file ? `${file}:${line}` : `line ${line}`;
  return [place, key, message].filter(Boolean).join(': ');
}

/** The case, or an option or argument that goes with it, is wrong. */
export class CaseError extends Error {
  override readonly name = 'CaseError';
  readonly problems: readonly CaseProblem[];

  constructor(problems: readonly CaseProblem[]) {
    const lines = problems.slice(0, MOST_SHOWN).map(describeProblem);
    super([...lines, ...(problems.length > MOST_SHOWN ? ['and more'] : [])].join('\n'));
    this.problems = problems;
  }
}

/** The case needs more memory than there is. */
export class TooLarge extends CaseError {}

/** A run could not go on. */
export class RunError extends Error {
  override readonly name = 'RunError';
  /** The step that failed, counted from 1, and the time at which it began. */
  readonly step: number;
  readonly time: number;
  /** The centre of the cell at fault, if there is one. */
  readonly place: Place | undefined;

  constructor(
    reason: string,
    context: { step: number; time: number; place?: Place; cause?: unknown },
  ) {
    const { step, time, place, cause } = context;
    const where = place ? `, ${describePlace(place)}` : '';
    super(`step ${step}, t = ${brief(time)}${where}: ${reason}`, cause ? { cause } : {});
    this.step = step;
    this.time = time;
    this.place = place;
  }
}

export function refuse(key: string, message: string): never {
  throw new CaseError([{ key, message }]);
}

export function refuseAsTooLarge(message: string): never {
  throw new TooLarge([{ key: 'mesh', message }]);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
