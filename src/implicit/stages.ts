// The two stages of an implicit step, each iterated by sweeps. assembly/implicit/stages.ts has the scheme.
import { freePathOf } from '../gas/transport.js';
import { CONSERVED } from '../gas/variables.js';
import { Task } from '../generated/layouts.js';
import { writeForcing } from '../state/forcing.js';
import { sumOverCells } from '../state/sums.js';
import { SQUARES, type SweepLayout } from '../state/sweep-layout.js';
import { sumOverRegions } from '../steady/correction.js';
import type { Sweeper } from '../steady/sweeper.js';
import { scalesFor, toleranceOf, type Control } from './control.js';

const GAMMA = 1 - Math.SQRT1_2;
/** The shares of a step at which its stages end. */
export const STAGE_ENDS = [GAMMA, 1];
// Of the tolerance. The errors of many stages add up, but a stage ends one iteration better than is measured.
const ITERATION_SHARE = 0.05;
// A fixed step may be far more accurate than the default tolerance, so its iteration also gains this factor.
const FIXED_GAIN = 1e-3;
// A step of our own choosing is better shortened than iterated for long.
const MOST_SWEEPS = { automatic: 40, fixed: 400 };
// A matrix serves stages whose rates are within this factor of its own.
const RATE_SLACK = 1.25;
const ROUNDING = 20 * Number.EPSILON;
// Of the tolerance and of f − M: a smaller change in the Boltzmann operator's remainder ends its renewals in a stage.
const RENEWAL_SHARE = 3;

interface Norms {
  /** [density, velocity, temperature]: how far each is from its start. */
  sizes: number[];
  /** The largest change of a field, by itself and over its scale. */
  absolute: number;
  /** The same over the largest scale. */
  overall: number;
  relative: number;
}

async function measure({ flow, layout }: Sweeper, control: Control, task: Task): Promise<Norms> {
  await flow.run(task, layout.cellList);
  const norms = Array.from(sumOverCells(flow, implicitOf(layout).squares.values, SQUARES), (sum) =>
    Math.sqrt(sum / implicitOf(layout).volume),
  );
  const [sizes, changes] = [norms.slice(0, SQUARES / 2), norms.slice(SQUARES / 2)];
  const scales = scalesFor(control, sizes);
  return {
    sizes,
    absolute: Math.max(...changes),
    overall: Math.max(...changes) / Math.max(...scales),
    relative: Math.max(...changes.map((change, field) => change / scales[field])),
  };
}

export function implicitOf({ implicit }: SweepLayout): NonNullable<SweepLayout['implicit']> {
  if (!implicit) throw new Error('the memory was not laid out for implicit steps');
  return implicit;
}

/** Returns whether it converged. */
async function iterateStage(sweeper: Sweeper, control: Control, time: number): Promise<boolean> {
  const {
    flow: { problem },
    layout,
    pace,
    renewal,
  } = sweeper;
  const { gas, typical, math, settings } = problem;
  const isFixed = settings.time.step !== undefined;
  const tolerance = toleranceOf(problem);
  // The correction magnifies rounding by the collisions in a stage.
  const collisions =
    Math.sqrt(typical.temperature) / (freePathOf(gas, typical, math) * layout.struct.stepRate);
  writeForcing(sweeper.flow, time);
  Object.assign(pace, { sweepsOnGrid: 0, holdsFlattening: false, changes: [] });
  if (renewal) Object.assign(renewal, { change: 1, due: 0 });
  for (
    let goal = ITERATION_SHARE * tolerance, sweep = 0;
    sweep < MOST_SWEEPS[isFixed ? 'fixed' : 'automatic'];
    sweep++
  ) {
    control.sweeps++;
    if (pace.isStale) control.frozenTime = time;
    await sweeper.perform(sweeper.iterate(sweep > 0));
    const { absolute, relative } = await measure(sweeper, control, Task.MeasureIteration);
    if (isFixed && sweep === 0) goal = Math.min(goal, FIXED_GAIN * relative);
    const isRenewed =
      !renewal ||
      (sweep > 0 &&
        (renewal.change ?? 1) <=
          (isFixed ? goal : RENEWAL_SHARE * tolerance) * (renewal.departure ?? 0));
    if (renewal && isRenewed) renewal.due = Number.MAX_VALUE;
    if (isRenewed && (relative <= goal || absolute <= ROUNDING * (1 + collisions))) return true;
    if (pace.hasRunAway) break;
  }
  return false;
}

/**
 * What a closed region keeps, it keeps to rounding. The other totals are made to match the fluxes through its boundaries,
 * unless the step is so long that those fluxes are the less certain of the two.
 */
async function endStage({ flow, layout }: Sweeper): Promise<void> {
  const { closedTotals, shifts, totals, cellList } = layout;
  const { force, mesh } = flow.problem;
  await flow.run(Task.AdoptState, cellList);
  const [found, balances] = [totals, implicitOf(layout).balances].map(({ values }) =>
    sumOverRegions(flow, layout, values),
  );
  const shiftOf = (region: number, part: number, kept: number | undefined): number => {
    const [surplus, change] = [0, 1].map((set) => balances[CONSERVED * (2 * region + set) + part]);
    if (kept !== undefined) return (kept - found[CONSERVED * region + part]) / change;
    const hasSource = force ? part > 0 : part === 2 && mesh.revolution !== undefined;
    return !hasSource && Math.abs(surplus) <= toleranceOf(flow.problem) * change
      ? -surplus / change
      : 0;
  };
  shifts.values.set(
    closedTotals.flatMap((kept, region) => kept.map((total, part) => shiftOf(region, part, total))),
  );
  await flow.run(Task.EndStage, cellList);
  flow.agree();
}

/**
 * Takes a step, and measures it. Returns nothing if a stage did not converge. `lastStep` is the length of the one
 * before, or Infinity if its stages are no guide.
 */
export async function tryStep(
  sweeper: Sweeper,
  control: Control,
  step: number,
  lastStep: number,
): Promise<Norms | undefined> {
  const { flow, layout, pace, acceleration } = sweeper;
  const { struct, cellList, anderson } = layout;
  const rate = 1 / (GAMMA * step);
  // Earlier sweeps still tell how the iteration responds, so long as the step is the same.
  if (Math.abs(rate - struct.stepRate) > 1e-6 * rate) acceleration.stored = 0;
  pace.isStale ||= !(
    rate < RATE_SLACK * struct.frozenStepRate && struct.frozenStepRate < RATE_SLACK * rate
  );
  struct.stepRate = rate;
  const reaches = [(GAMMA * step) / ((1 - GAMMA) * lastStep), (1 - GAMMA) / GAMMA];
  for (const [stage, end] of STAGE_ENDS.entries()) {
    flow.storage.stage.index = stage;
    implicitOf(layout).struct.reach = reaches[stage];
    await flow.run(Task.BeginStage, cellList);
    await flow.run(Task.Predict, anderson.chunks);
    if (!(await iterateStage(sweeper, control, flow.clock.time + end * step))) return undefined;
    await endStage(sweeper);
  }
  return measure(sweeper, control, Task.MeasureStep);
}
