import type { Course } from '../course.js';
import { Marcher } from '../solver/marcher.js';
import { conservedOf } from '../solver/observe.js';
import { distributionBytes } from '../solver/constants.js';
import { bytesOf, encodeState, recordBytes, writeRecord, type Write } from './container.js';
import { withoutFunctions, type State } from './state.js';

function stateOf(course: Course): State {
  const { solver, engine, settling } = course;
  const { problem, storage, clock } = solver;
  solver.shareState();
  return {
    case: withoutFunctions(course.input),
    seconds: course.seconds,
    warnings: problem.warnings,
    clock: clock.state,
    velocityAxes:
      problem.grid?.axes.map(({ rule, cutoff, points }) => ({ rule, cutoff, points })) ?? [],
    hasRegridded: problem.hasRegridded,
    conserved: conservedOf(solver),
    hasDistributions: Uint8Array.from(storage.distributions.values, (address) =>
      storage.steady ? 0 : Math.sign(address),
    ),
    history: course.history,
    residuals: course.convergence?.history ?? [],
    ...(engine instanceof Marcher
      ? {
          settling: settling && {
            earlier: settling.earlier,
            changes: settling.changes,
            time: settling.time,
            releasesCells: engine.releasesCells,
          },
        }
      : { iteration: engine.state }),
  };
}

/** Between two steps. Each rank writes its own cells, and the first one the rest. */
export function planCheckpoint(course: Course): { size: number; writeTo(write: Write): void } {
  const { solver } = course;
  const { mesh, grid } = solver.problem;
  const state = stateOf(course);
  const cellBytes = mesh.nodes * distributionBytes(grid);
  const cells = mesh.gasCells.filter((cell) => state.hasDistributions[cell]);
  const tailBytes = cells.length * recordBytes(cellBytes);
  const head = encodeState(state, tailBytes);
  // The ranks' clocks differ, and so may the lengths of their headers.
  const tailOffset = solver.ranks.reduce(solver.ranks.isFirst ? head.tailOffset : 0, 'sum');
  return {
    size: tailOffset + tailBytes,
    writeTo(write) {
      if (solver.ranks.isFirst) head.writeTo(write);
      for (const [index, cell] of cells.entries()) {
        if (solver.ranks.owns(cell))
          writeRecord(
            write,
            tailOffset + index * recordBytes(cellBytes),
            bytesOf(solver.distributionsOf(cell)),
          );
      }
    },
  };
}
