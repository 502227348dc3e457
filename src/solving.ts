// The half of the API that computes. It is also a standalone file, so it stays small.
export { createSimulation, restoreSimulation, simulate } from './run/api.js';
export { parseCase } from './case/parse.js';
export type { Boundary, Case, Condition, State, Value } from './case/types.js';
export { CheckpointError } from './checkpoint/error.js';
export { CaseError, RunError, type CaseProblem } from './messages/errors.js';
export { examples } from './run/examples.js';
export type { Options, Progress } from './run/options.js';
export { toBoundariesCsv, toCsv } from './output/csv.js';
export type {
  Distribution,
  FieldName,
  FinalResult,
  Result,
  Sample,
  Summary,
} from './output/types.js';
export type { Simulation } from './run/simulation.js';
