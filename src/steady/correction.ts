// The synthetic step: the fluid equations, linearised and solved by multigrid, for what a sweep left
// unbalanced. assembly/steady/correction.ts and linearised.ts have the equations.
import { CONSERVED, degreesOfFreedom, primitiveOf } from '../gas/variables.js';
import { CellFrame, Task } from '../generated/layouts.js';
import type { Problem } from '../problem/problem.js';
import type { KeptTotals } from '../problem/regions.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import type { WorkList } from '../runtime/work-list.js';
import type { FlowState } from '../state/flow-state.js';
import type { LevelPlan } from '../state/levels.js';
import { largestOverRanks, sumOverCells } from '../state/sums.js';
import type { SweepLayout } from '../state/sweep-layout.js';

/** A task and its items. The work of an iteration is a series of these. */
export type Job = [Task, WorkList];

const FRAME_VALUES = CellFrame.bytes / DOUBLE_BYTES;
const DRIFT = CellFrame.fields.drift.offset / DOUBLE_BYTES;

function onLevel({ struct }: SweepLayout, level: LevelPlan, task: Task, list: WorkList): Job {
  struct.level = level.struct.address;
  return [task, list];
}

/** Builds and factors the matrices, about the frames in storage. */
export function* factorJobs(layout: SweepLayout): Generator<Job> {
  yield [Task.Backgrounds, layout.cellList];
  layout.routes.backgrounds.exchange();
  yield [Task.Assemble, layout.cellList];
  for (let level: LevelPlan | undefined = layout.finest; level; level = level.below?.level) {
    if (level.below) {
      level.below.routes.blocks.exchange();
      yield onLevel(layout, level, Task.Coarsen, level.below.level.rows);
    }
    for (const { ranges, factors } of level.waves) {
      yield onLevel(layout, level, Task.Factor, ranges);
      factors.exchange();
    }
  }
}

function* smooth(layout: SweepLayout, level: LevelPlan, isFresh: boolean): Generator<Job> {
  for (const { ranges, forwards } of level.waves) {
    yield onLevel(layout, level, isFresh ? Task.FirstForwards : Task.Forwards, ranges);
    forwards.exchange();
  }
  for (const { ranges, backwards } of [...level.waves].reverse()) {
    yield onLevel(layout, level, isFresh ? Task.FirstBackwards : Task.Backwards, ranges);
    backwards.exchange();
  }
}

/** A V-cycle from zero. On an exact level, its first smoothing is the solve. */
function* cycle(layout: SweepLayout, level: LevelPlan): Generator<Job> {
  yield* smooth(layout, level, true);
  if (!level.below) return;
  const { level: coarser, routes } = level.below;
  routes.solutions.exchange();
  routes.rights.exchange();
  yield onLevel(layout, level, Task.Restrict, coarser.rows);
  yield* cycle(layout, coarser);
  routes.corrections.exchange();
  yield onLevel(layout, level, Task.Prolong, level.rows);
  routes.solutions.exchange();
  yield* smooth(layout, level, false);
}

/** The same change of state everywhere in a region gives it back what it must keep. */
function shiftFor(
  wanted: KeptTotals,
  found: Float64Array,
  speed: number,
  { gas, math }: Problem,
): number[] {
  const [mass] = wanted;
  if (mass === undefined) return [0, 0, 0, 0];
  const [, shiftX, shiftY, gain] = wanted.map((total, part) =>
    total === undefined ? 0 : total / mass - found[part] / found[0],
  );
  const { ux, uy, temperature } = primitiveOf(gas, found);
  // Shifting the velocity has brought energy too.
  const work = shiftX * (ux + shiftX / 2) + shiftY * (uy + shiftY / 2);
  const heating =
    wanted[3] === undefined
      ? 0
      : math.log(Math.max(0.5, 1 + (gain - work) / (0.5 * degreesOfFreedom(gas) * temperature)));
  return [math.log(mass / found[0]) + heating, shiftX / speed, shiftY / speed, heating];
}

/** [region]: the sums of what a kernel has left for each cell. */
export function sumOverRegions(
  flow: FlowState,
  { regions, closedTotals }: SweepLayout,
  values: Float64Array,
): Float64Array {
  return sumOverCells(flow, values, values.length / regions.values.length, {
    ofCell: regions.values,
    count: closedTotals.length,
  });
}

export function* correctionJobs(flow: FlowState, layout: SweepLayout): Generator<Job> {
  const { problem } = flow;
  const { closedTotals, shifts, struct } = layout;
  flow.ranks.reduceEach(layout.chordInputs.values, 'sum');
  for (const chords of layout.order.chords) yield [Task.DepositChords, chords];
  yield* cycle(layout, layout.finest);
  yield [Task.Correct, layout.cellList];
  if (closedTotals.every(([mass]) => mass === undefined)) return;
  const found = sumOverRegions(flow, layout, layout.totals.values);
  for (const [region, wanted] of closedTotals.entries())
    shifts.values.set(
      shiftFor(wanted, found.subarray(CONSERVED * region), struct.speed, problem),
      CONSERVED * region,
    );
  yield [Task.Shift, layout.cellList];
}

/** The largest correction before clipping, and the root-mean-square drift of the state from its frame. */
export function judgeCorrection(
  flow: FlowState,
  { corrections, frames, whole }: SweepLayout,
): { largest: number; drift: number } {
  const squares = sumOverCells(flow, frames.values, FRAME_VALUES)[DRIFT];
  return {
    largest: largestOverRanks(flow.ranks, corrections.values),
    drift: Math.sqrt(squares / whole.sections.moments.start),
  };
}
