// How long an implicit step may be, by what the boundaries and the force do within it.
import { goldenShare } from '../math/golden.js';
import { lookAheadWindow, signalsAt } from '../problem/oscillation.js';
import type { Problem } from '../problem/problem.js';
import { FAINTEST, leastStep, toleranceOf, type Control } from './control.js';

// Of the time so far, and not of the end, so that a run can be extended: the longest step, and the shortest pulse that is sure to be seen.
const MOST_DRIVEN_SHARE = 0.25;
const PULSE_SHARE = 1e-3;
// In a step.
const LOOKS = { least: 24, most: 2000 };
// Of the least step: how closely the time of a jump is found.
const JUMP_SHARE = 0.05;

/** How far what drives the gas strays from a straight line within a step, and from its value at t = 0. */
function measureDrive(
  problem: Problem,
  time: number,
  step: number,
  looks: number,
): { bend: number; size: number } {
  const [origin, first, last] = [0, time, time + step].map((each) => signalsAt(problem, each));
  let [bend, size] = [0, 0];
  for (let look = 0; look <= looks; look++) {
    const share = 1 - goldenShare(look);
    signalsAt(problem, time + share * step).forEach((value, index) => {
      bend = Math.max(
        bend,
        Math.abs(value - first[index] - share * (last[index] - first[index])) || 0,
      );
      size = Math.max(size, Math.abs(value - origin[index]) || 0);
    });
  }
  return { bend, size };
}

/** The shortest pulse to look for. What has come once, between two jumps or as a smooth bump, may come again. */
function shortestPulse({ pulse = Infinity, curvature, drive }: Control, time: number): number {
  const bump = curvature ? Math.sqrt(drive / curvature) / 4 : Infinity;
  return Math.min(pulse, bump, PULSE_SHARE * time || Infinity);
}

function noteJump(control: Control, time: number, step: number): void {
  // The start counts as a jump. Jumps in neighbouring steps are one and the same.
  const since = time - (control.jumpTime ?? 0);
  if (since > 2 * step) control.pulse = Math.min(control.pulse ?? since, since);
  control.jumpTime = time;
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
    const looks = Math.min(
      LOOKS.most,
      Math.max(LOOKS.least, (2 * step) / shortestPulse(control, time)),
    );
    const { bend, size } = measureDrive(problem, time, step, looks);
    const drive = Math.max(control.drive, size);
    if (bend > toleranceOf(problem) * Math.max(drive, FAINTEST)) {
      if (step > least) continue;
      noteJump(control, time, step);
    } else if (drive > FAINTEST)
      control.curvature = Math.max(control.curvature ?? 0, bend / (step * step));
    control.drive = drive;
    return step;
  }
}
