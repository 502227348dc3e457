// Opens a checkpoint, and makes a run of it again.
import { steadyMethodOf, steadySettingsOf } from '../case/defaults.js';
import { checkCase } from '../case/parse.js';
import { withResolutionOf } from '../case/resolution.js';
import type { Case } from '../case/types.js';
import {
  bytesOf,
  decodeState,
  readRecord,
  recordBytes,
  type Source,
} from '../checkpoint/container.js';
import { withDefaultsOf } from '../checkpoint/defaults.js';
import { CheckpointError } from '../checkpoint/error.js';
import { FUNCTION, stateSchema, withoutFunctions, type SavedRun } from '../checkpoint/schema.js';
import { CONSERVED } from '../gas/variables.js';
import { restoreTessellation } from '../mesh/tessellation.js';
import { CaseError, RunError, messageOf, refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { withGrid } from '../problem/problem.js';
import { bestDivision } from '../ranks/division.js';
import { Subdomain } from '../ranks/subdomain.js';
import { Clock } from '../state/clock.js';
import type { Resources } from '../state/flow-state.js';
import { makeKinetic } from '../state/kinetic-cells.js';
import { axisSettingsOf, type VelocityAxisSettings } from '../velocity/grid.js';
import { distributionBytes } from '../velocity/layout.js';
import { Run, problemFor } from './run.js';

/** What may differ when a run goes on. None of it changes the steps that have been taken. */
const FREE_KEYS = /^(name|description|accuracy|time\.end|output\.distributionAt)(\.|$)/;

export interface Checkpoint {
  state: SavedRun;
  source: Source;
  tailOffset: number;
}

function damaged(reason: string, cause?: unknown): CheckpointError {
  return new CheckpointError(`the checkpoint is damaged: ${reason}`, { cause });
}

export function openCheckpoint(source: Source): Checkpoint {
  try {
    const { state, tailOffset } = decodeState(source);
    const parsed = stateSchema.safeParse(state);
    if (!parsed.success)
      throw damaged(
        `its ${parsed.error.issues[0].path.join('.') || 'header'} is not what the format has`,
      );
    return { state: parsed.data, source, tailOffset };
  } catch (error) {
    throw error instanceof CheckpointError ? error : damaged(messageOf(error), error);
  }
}

function* leavesOf(value: unknown, key = ''): Generator<[string, unknown]> {
  if (typeof value !== 'object' || value === null) yield [key, value];
  else
    for (const [name, part] of Object.entries(value))
      yield* leavesOf(part, key ? `${key}.${name}` : name);
}

export function storedCase({ state }: Checkpoint): Case {
  const missing = [...leavesOf(state.case)].find(
    ([key, value]) => value === FUNCTION && !FREE_KEYS.test(key),
  );
  if (missing)
    throw new CheckpointError(
      `${missing[0]} was a function, which a checkpoint cannot hold; pass the case in the option "case"`,
    );
  try {
    return checkCase(state.case);
  } catch (error) {
    throw damaged(messageOf(error), error);
  }
}

function checkSameRun(stored: unknown, input: Case): void {
  const [before, now] = [stored, withoutFunctions(input)].map((each) => {
    const whole = each as Partial<Case> | null;
    return new Map(leavesOf({ ...whole, steady: Boolean(whole?.steady) }));
  });
  for (const key of new Set([...before.keys(), ...now.keys()])) {
    if (FREE_KEYS.test(key) || before.get(key) === now.get(key)) continue;
    const change = `expected ${describeValue(before.get(key))} as in the checkpoint, got ${describeValue(now.get(key))}`;
    refuse(
      key,
      `${change}; a run that goes on may change only time.end, accuracy, steady's tolerance and maxIterations, and output.distributionAt`,
    );
  }
}

/** The changed case with the method of the run that it continues. */
function withSameMethod({ state }: Checkpoint, input: Case): Case {
  if (!input.steady) return input;
  const method = steadyMethodOf(withDefaultsOf(state.began, state.case as Case));
  const steady = steadySettingsOf(input);
  if ((steady.method ?? method) !== method)
    refuse(
      'steady.method',
      `expected ${method} as in the checkpoint, got ${describeValue(steady.method)}`,
    );
  return steadyMethodOf(withDefaultsOf(state.began, input)) === method
    ? input
    : { ...input, steady: { ...steady, method } };
}

function loadCells(flow: Subdomain, { state, source, tailOffset }: Checkpoint): void {
  const { mesh, grid } = flow.problem;
  const size = mesh.nodes * CONSERVED;
  const cellBytes = mesh.nodes * distributionBytes(grid);
  const cells = mesh.gasCells.filter((cell) => state.hasDistributions[cell]);
  if (
    state.conserved.length !== mesh.cells * size ||
    tailOffset + cells.length * recordBytes(cellBytes) !== source.size
  ) {
    throw damaged('its sizes are not those of its case');
  }
  flow.setConserved(state.conserved);
  for (const [index, place] of cells.entries()) {
    const cell = flow.part.find(place);
    if (cell === undefined) continue;
    makeKinetic(flow, cell);
    bytesOf(flow.distributionsOf(cell)).set(
      readRecord(source, tailOffset + index * recordBytes(cellBytes), cellBytes),
    );
  }
}

async function loadRun(run: Run, checkpoint: Checkpoint): Promise<void> {
  const { state } = checkpoint;
  loadCells(run.flow, checkpoint);
  run.seconds = state.seconds;
  run.history.push(...state.history);
  run.recorder.resume(state.series);
  run.vibration.displacements.set(state.displacements ?? []);
  for (const residual of state.residuals) run.convergence?.history.push(residual);
  await run.engine.resume(state);
}

export async function restoreRun(
  checkpoint: Checkpoint,
  changed: Case | undefined,
  resources: Resources,
): Promise<Run> {
  const { state } = checkpoint;
  const given = changed ? checkCase(changed) : storedCase(checkpoint);
  checkSameRun(state.case, given);
  const same = withSameMethod(checkpoint, given);
  const input = state.refined ? checkCase(withResolutionOf(same, state.refined as Case)) : same;
  const end = input.steady ? undefined : input.time?.end;
  if (end !== undefined && end < state.clock.time)
    refuse('time.end', `expected at least the checkpoint's time, ${state.clock.time}, got ${end}`);
  const fresh = await problemFor(withDefaultsOf(state.began, input), resources, {
    tessellation: state.tessellation && restoreTessellation(state.tessellation),
    start: state.start,
    // Earlier versions gave a start no second velocity axis.
    firstGrid: state.start && state.velocityAxes,
  });
  const kindsOf = (axes: readonly VelocityAxisSettings[]): string =>
    axes.map(({ isTransverse = false }) => isTransverse).join();
  if (kindsOf(state.velocityAxes) !== kindsOf(fresh.grid ? axisSettingsOf(fresh.grid) : []))
    throw damaged('its velocity grid is not that of its case');
  const problem = fresh.grid
    ? withGrid({ ...fresh, hasRegridded: state.hasRegridded }, state.velocityAxes)
    : fresh;
  problem.warnings = [
    ...new Set([
      ...problem.warnings,
      ...state.warnings.filter((warning) => !warning.startsWith('output.times')),
    ]),
  ];
  const flow = await Subdomain.create(
    problem,
    resources,
    Object.assign(new Clock(), state.clock),
    (ranks) => bestDivision(problem, ranks, state.hasDistributions),
  );
  try {
    const run = new Run(input, flow, state.began);
    run.given = same;
    run.owesOutputs = state.owesOutputs;
    await loadRun(run, checkpoint);
    return run;
  } catch (error) {
    flow.dispose();
    throw [CheckpointError, CaseError, RunError].some((Own) => error instanceof Own)
      ? error
      : damaged(messageOf(error), error);
  }
}
