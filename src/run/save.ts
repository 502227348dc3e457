// Writes a run into a checkpoint.
import { isSwept } from '../case/defaults.js';
import { withoutMeshData } from '../case/mesh-data.js';
import {
  type Write,
  bytesOf,
  encodeState,
  recordBytes,
  writeRecord,
} from '../checkpoint/container.js';
import { type EngineState, type SavedRun, withoutFunctions } from '../checkpoint/schema.js';
import { storeTessellation } from '../mesh/tessellation.js';
import { gatherConserved, shareKinds } from '../ranks/gather.js';
import { axisSettingsOf } from '../velocity/grid.js';
import { distributionBytes } from '../velocity/layout.js';
import type { Run } from './run.js';

function stateOf(
  run: Run,
  conserved: Float64Array,
  hasDistributions: Uint8Array,
  engine: EngineState,
): SavedRun {
  const { flow } = run;
  const { problem, clock } = flow;
  const shape = problem.settings.mesh.outline && problem.tessellation;
  return {
    case: withoutFunctions(run.given),
    ...(run.input !== run.given && { refined: withoutFunctions(withoutMeshData(run.input)) }),
    owesOutputs: run.owesOutputs,
    began: run.began,
    seconds: run.seconds,
    warnings: problem.warnings,
    clock: clock.state,
    velocityAxes: problem.grid ? axisSettingsOf(problem.grid) : [],
    tessellation: shape && storeTessellation(shape),
    start: problem.start,
    hasRegridded: problem.hasRegridded,
    conserved,
    hasDistributions,
    history: run.history,
    series: run.recorder.save(),
    displacements: run.vibration.displacements,
    residuals: run.convergence?.history ?? [],
    ...engine,
  };
}

/** Between two steps. Each rank writes its own cells, and the first one the rest. */
export function planCheckpoint(run: Run): { size: number; writeTo(write: Write): void } {
  const { flow } = run;
  const { problem, ranks } = flow;
  const conserved = gatherConserved(flow);
  // Steady sweeps find their distributions again from the state of the iteration.
  const kinds = isSwept(problem.settings) ? new Uint8Array(problem.mesh.cells) : shareKinds(flow);
  const cells = problem.mesh.gasCells.filter((cell) => kinds[cell]);
  const stride = recordBytes(problem.mesh.nodes * distributionBytes(problem.grid));
  const tailBytes = cells.length * stride;
  const engine = run.engine.save();
  const head = conserved && encodeState(stateOf(run, conserved, kinds, engine), tailBytes);
  const tailOffset = ranks.reduce(head?.tailOffset ?? 0, 'sum');
  return {
    size: tailOffset + tailBytes,
    writeTo(write) {
      head?.writeTo(write);
      for (const [index, place] of cells.entries()) {
        const cell = flow.part.find(place);
        if (cell !== undefined)
          writeRecord(write, tailOffset + index * stride, bytesOf(flow.distributionsOf(cell)));
      }
    },
  };
}
