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

export interface Place {
  readonly x: number;
  /** Absent on a 1D mesh. */
  readonly y?: number;
}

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

/** A number as a message shows it. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function describePlace({ x, y }: Place): string {
  return y === undefined ? `x = ${brief(x)}` : `x = ${brief(x)}, y = ${brief(y)}`;
}

/** A user's value as a message shows it. */
export function describeValue(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'symbol')
    return String(value);
  let text: string;
  try {
    text = JSON.stringify(value);
  } catch {
    return 'an object that cannot be shown';
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** "a, b or c" */
export function listOf(words: readonly string[], conjunction = 'or'): string {
  const last = words.at(-1) ?? '';
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${conjunction} ${last}` : last;
}
