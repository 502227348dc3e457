export { createSimulation, restoreSimulation, simulate } from './api.js';
export { CheckpointError } from './checkpoint/error.js';
export { parseCase } from './case/parse.js';
export type { Boundary, Case, Condition, State, Value } from './case/types.js';
export { CaseError, RunError, type CaseProblem } from './errors.js';
export { examples } from './examples.js';
export type { Options, Progress } from './options.js';
export { toBoundariesCsv, toCsv } from './output/csv.js';
export { toNpz } from './output/npz.js';
export type {
  Distribution,
  FieldName,
  FinalResult,
  Result,
  Sample,
  Summary,
} from './output/types.js';
export type { Simulation } from './simulation.js';
export { toPvd, toVtk } from './output/vtk.js';
export { toDistributionSvg, type DistributionPlotOptions } from './plot/distribution.js';
export { toSvg, type PlotOptions } from './plot/svg.js';
export type { Frame } from './report/frames.js';
export { toReport } from './report/report.js';
