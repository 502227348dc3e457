// What a page and the worker that runs its simulation say to each other.
import type { Case } from '../case/types.js';
import type { CaseProblem } from '../messages/errors.js';
import type { Place } from '../messages/phrases.js';
import type { PlainResult } from '../output/sampling.js';
import type { Progress } from './options.js';

export interface Opening {
  source: Case | Uint8Array;
  changed?: Case;
  threads?: number;
  from?: PlainResult;
  wantsOutputs: boolean;
}

export type Method =
  'open' | 'advanceTo' | 'advanceBy' | 'finish' | 'pause' | 'snapshot' | 'distributionAt' | 'save';

export interface Call {
  id: number;
  method: Method;
  values: unknown[];
}

/** Cloning an error would lose its class and its fields. */
export interface PlainError {
  name: string;
  message: string;
  problems?: readonly CaseProblem[];
  step?: number;
  time?: number;
  place?: Place;
}

export interface Status {
  time: number;
  isFinished: boolean;
}

export type Report = Status &
  (
    | { kind: 'answer'; id: number; value: unknown }
    | { kind: 'error'; id: number; error: PlainError }
    | { kind: 'progress'; progress: Progress }
    | { kind: 'warning'; warning: string }
    /** Its rows follow the first `knownRows` of the output before. */
    | { kind: 'output'; result: PlainResult; knownRows: number }
  );
