// The state of the sweeps in a checkpoint. It is that of the whole mesh, so any number of ranks can go on from it.
import type { EngineState } from '../checkpoint/schema.js';
import { CellFrame } from '../generated/layouts.js';
import { Fetch } from '../ranks/fetch.js';
import { gatherCells } from '../ranks/gather.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import { pickCells, pickUnknowns, remainderStride } from '../state/unknowns.js';
import { factorJobs } from './correction.js';
import { firstRenewal } from './renewal.js';
import type { Sweeper } from './sweeper.js';

type SavedSweeps = NonNullable<EngineState['sweeps']>;

/** The first rank gets everything, and the others nothing. */
export function fetchWhole({ flow, layout }: Sweeper): Fetch {
  return new Fetch(flow, layout, () => (flow.ranks.isFirst ? layout.whole.cells : []));
}

/** All ranks take part, and only the first one's is whole. */
export function saveSweeps(sweeper: Sweeper, fetch = fetchWhole(sweeper)): SavedSweeps {
  const { flow, acceleration, pace, renewal } = sweeper;
  const { anderson, frameStates, frames, whole, hasSwept, remainders } = sweeper.layout;
  const sweeps = {
    next: fetch.vectors(anderson.next.values),
    pace,
    ...(renewal && {
      renewal,
      remainders: fetch.cells(remainders.values, remainderStride(flow.problem)),
    }),
  };
  if (!hasSwept) return sweeps;
  const last = {
    point: fetch.vectors(anderson.point.values),
    residual: fetch.vectors(anderson.lastResidual.values),
    image: fetch.vectors(anderson.lastImage.values),
    changes: fetch.vectors(anderson.changes.values, 2 * acceleration.slotsInUse),
    products: acceleration.products,
    stored: acceleration.stored,
    frameStates: fetch.cells(frameStates.values, whole.sections.states.stride),
    frames: gatherCells(flow, frames.values, CellFrame.bytes / DOUBLE_BYTES) ?? frames.values,
  };
  return { ...sweeps, last };
}

export async function resumeSweeps(
  sweeper: Sweeper,
  { next, pace, last, renewal, remainders = new Float32Array(0) }: SavedSweeps,
): Promise<void> {
  const { flow, layout, acceleration } = sweeper;
  const { anderson, unknowns, whole } = layout;
  pickUnknowns(layout, anderson.next.values, next);
  pickCells(layout, layout.remainders.values, remainders, remainderStride(flow.problem));
  sweeper.pace = pace;
  sweeper.renewal &&= renewal ?? firstRenewal();
  if (!last) return;
  pickUnknowns(layout, anderson.point.values, last.point);
  pickUnknowns(layout, anderson.lastResidual.values, last.residual);
  pickUnknowns(layout, anderson.lastImage.values, last.image);
  for (let index = 0; index * whole.length < last.changes.length; index++)
    pickUnknowns(
      layout,
      anderson.changes.values.subarray(index * unknowns.length),
      last.changes.subarray(index * whole.length, (index + 1) * whole.length),
    );
  acceleration.products.set(last.products);
  acceleration.stored = last.stored;
  pickCells(layout, layout.frameStates.values, last.frameStates, whole.sections.states.stride);
  layout.frames.values.set(last.frames);
  await sweeper.perform(factorJobs(layout));
}
