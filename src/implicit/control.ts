// How long an implicit step may be: by its error, and by what the boundaries and the force do within it.
import { DEFAULT_TIME_TOLERANCE } from '../case/defaults.js';
import type { EngineState } from '../checkpoint/schema.js';
import { kineticRate } from '../march/stable-step.js';
import { asPercent } from '../messages/uncertainty.js';
import { lookAheadWindow, signalsAt } from '../problem/oscillation.js';
import type { Problem } from '../problem/problem.js';

export type Control = NonNullable<EngineState['implicit']>['control'];

// The weakest field is measured against no less than this share of the strongest, and rounding is no flow.
const WEAKEST_SHARE = 1e-2;
const FAINTEST = 1e-9;
// Nor is a field that returns to its start measured against less than this share of the furthest that it has been.
const FADED_SHARE = 0.2;
// A new length costs a new matrix, so a step grows only by enough to pay for that.
const GROWTH = { least: 1.3, most: 3 };
const SAFETY = 0.8;
/** Of the tolerance, for one step. docs/validation.md has what whole runs then come to. */
export const STEP_SHARE = 0.55;
/** Of that: a step with a larger error is taken again. */
export const MOST_ERROR = 2;
// A step that is driven takes at most this share of the time so far, and looks at what drives it this often.
const MOST_DRIVEN_SHARE = 0.25;
const LOOKS = 24;
// Of the least step: how closely the time of a jump is found.
const JUMP_SHARE = 0.05;
// For an oscillation of frequency ω: the measured error is 0.207 (ωΔt)², and the step's true one 0.04 (ωΔt)³.
const [MEASURED, TRUE] = [0.207, 0.04];
const MOST_GATHERED = 5;

export const firstControl = (step: number): Control => ({
  step,
  amplitudes: [0, 0, 0],
  drive: 0,
  gathered: 0,
  sweeps: 0,
  frozenTime: 0,
});

export const toleranceOf = ({ settings }: Problem): number =>
  settings.time.tolerance ?? DEFAULT_TIME_TOLERANCE;

/** A step this short is taken whatever its error, which at a jump never falls. */
export function leastStep(problem: Problem): number {
  return (
    Math.min(1, Math.sqrt(toleranceOf(problem) / DEFAULT_TIME_TOLERANCE)) / kineticRate(problem)
  );
}

/** What a change of density, velocity or temperature is measured against, given how far each is from its start. */
export function scalesFor({ amplitudes }: Control, present: readonly number[]): number[] {
  const sizes = amplitudes.map((amplitude, field) =>
    Math.max(FADED_SHARE * amplitude, present[field]),
  );
  return sizes.map((size) => Math.max(size, WEAKEST_SHARE * Math.max(...sizes), FAINTEST));
}

export function noteSizes(control: Control, present: readonly number[]): void {
  control.amplitudes = control.amplitudes.map((amplitude, field) =>
    Math.max(amplitude, present[field]),
  );
}

/** The length at which a step with this error, over its allowance, would have met it. */
export const stepFor = (step: number, error: number): number =>
  step * Math.max(0.2, Math.min(GROWTH.most, SAFETY / Math.sqrt(error)));

/** After a step has been taken. It may have been cut short of the one that was planned. */
export function planNextStep(
  control: Control,
  problem: Problem,
  step: number,
  error: number,
): void {
  const wanted = Math.max(leastStep(problem), stepFor(step, error));
  if (error > 1 || wanted > GROWTH.least * control.step) control.step = wanted;
}

/** Adds up what the steps would cost a wave that nothing damps. Those at a jump tell nothing of that. */
export function gatherError(control: Control, error: number): void {
  const squared = error / MEASURED;
  control.gathered += TRUE * squared * Math.sqrt(squared);
}

export function ringingDoubts({ gathered }: Control, problem: Problem): string[] {
  if (problem.settings.time.step !== undefined || lookAheadWindow(problem) < Infinity) return [];
  return gathered > MOST_GATHERED * toleranceOf(problem)
    ? [
        `The flow has kept oscillating, and the errors of its steps may add up to ${asPercent(gathered)} of its variation. Lower time.tolerance, or measure the error with accuracy: estimate.`,
      ]
    : [];
}

/** How far what drives the gas strays from a straight line within a step, and from its value at t = 0. */
function measureDrive(
  problem: Problem,
  time: number,
  step: number,
): { bend: number; size: number } {
  const [origin, first, last] = [0, time, time + step].map((each) => signalsAt(problem, each));
  let [bend, size] = [0, 0];
  for (let look = 0; look <= LOOKS; look++) {
    // Steps of the golden ratio keep time with no period.
    const share = 1 - ((look * 0.6180339887) % 1);
    for (const [index, value] of signalsAt(problem, time + share * step).entries()) {
      bend = Math.max(
        bend,
        Math.abs(value - first[index] - share * (last[index] - first[index])) || 0,
      );
      size = Math.max(size, Math.abs(value - origin[index]) || 0);
    }
  }
  return { bend, size };
}

/** The stages see the boundaries and the force only at their own times, so a pulse or a jump must shorten the step beforehand. */
export function followDrive(
  control: Control,
  problem: Problem,
  time: number,
  wanted: number,
): number {
  if (lookAheadWindow(problem) === Infinity) return wanted;
  const least = JUMP_SHARE * leastStep(problem);
  for (
    let step = Math.min(wanted, Math.max(leastStep(problem), MOST_DRIVEN_SHARE * time));
    ;
    step = Math.max(least, step / 2)
  ) {
    const { bend, size } = measureDrive(problem, time, step);
    const drive = Math.max(control.drive, size);
    if (step > least && bend > toleranceOf(problem) * Math.max(drive, FAINTEST)) continue;
    control.drive = drive;
    return step;
  }
}
