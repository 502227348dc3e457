// How long an implicit step may be, by its error.
import { DEFAULT_TIME_TOLERANCE } from '../case/defaults.js';
import type { EngineState } from '../checkpoint/schema.js';
import { kineticRate } from '../march/stable-step.js';
import { asPercent } from '../messages/uncertainty.js';
import { lookAheadWindow } from '../problem/oscillation.js';
import type { Problem } from '../problem/problem.js';

export type Control = NonNullable<EngineState['implicit']>['control'];

// The weakest field is measured against no less than this share of the strongest, and rounding is no flow.
const WEAKEST_SHARE = 1e-2;
export const FAINTEST = 1e-9;
// Nor is a field that returns to its start measured against less than this share of the furthest that it has been.
const FADED_SHARE = 0.2;
// Once less than the first share of the gas is left, the density's scale falls with it, down to the second.
// There the trace of gas that sweeps add to every cell begins to show.
const DRAINED = { from: 0.3, to: 1e-12 };
// A new length costs a new matrix, so a step grows only by enough to pay for that.
const GROWTH = { least: 1.3, most: 3 };
const SAFETY = 0.8;
/** Of the tolerance, for one step. docs/validation.md has what whole runs then come to. */
export const STEP_SHARE = 0.55;
/** Of that: a step with a larger error is taken again. */
export const MOST_ERROR = 2;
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
export function scalesFor(
  { amplitudes, shareLeft = 1 }: Control,
  present: readonly number[],
): number[] {
  const sizes = amplitudes.map((amplitude, field) =>
    Math.max(FADED_SHARE * amplitude, present[field]),
  );
  const scales = sizes.map((size) => Math.max(size, WEAKEST_SHARE * Math.max(...sizes), FAINTEST));
  scales[0] *= Math.min(1, Math.max(DRAINED.to, shareLeft) / DRAINED.from);
  return scales;
}

export function noteMass(control: Control, mass: number): void {
  control.mostMass = Math.max(control.mostMass ?? 0, mass);
  control.shareLeft = mass / control.mostMass;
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

export function doubtsOf({ gathered, shareLeft = 1 }: Control, problem: Problem): string[] {
  if (shareLeft < DRAINED.to)
    return [`Less than ${DRAINED.to} of the gas is left, so the density is too high.`];
  if (problem.settings.time.step !== undefined || lookAheadWindow(problem) < Infinity) return [];
  return gathered > MOST_GATHERED * toleranceOf(problem)
    ? [
        `The flow has kept oscillating, and the errors of its steps may add up to ${asPercent(gathered)} of its variation. Lower time.tolerance, or measure the error with accuracy: estimate.`,
      ]
    : [];
}
