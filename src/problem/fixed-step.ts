// Whether a fixed step resolves the boundaries and the force.
import { goldenShare } from '../math/golden.js';
import { brief } from '../messages/phrases.js';
import { lookAheadWindow, signalsAt } from './oscillation.js';
import type { Problem } from './problem.js';

const LOOKS = 2000;
// Of a signal's mean distance from its mean. A sine needs ten or eleven steps in a period.
const MOST_MISS = 0.03;
const ROUNDING = 1e-10;
// The steps that are looked at if the case has no end.
const OPEN_STEPS = 1000;

/** Whether straight lines between the ends of the steps follow every signal, on average over the run. */
function resolves(problem: Problem, step: number, end: number): boolean {
  const [means, spreads, misses]: number[][] = [[], [], []];
  for (let look = 1; look <= LOOKS; look++) {
    const time = goldenShare(look) * end;
    const from = step * Math.floor(time / step);
    const to = Math.min(end, from + step);
    const [first, last] = [from, to].map((each) => signalsAt(problem, each));
    signalsAt(problem, time).forEach((value, index) => {
      const line = first[index] + ((last[index] - first[index]) * (time - from)) / (to - from);
      const departure = value - (means[index] ??= value);
      means[index] += departure / look;
      spreads[index] = (spreads.at(index) ?? 0) + Math.abs(departure);
      misses[index] = (misses.at(index) ?? 0) + Math.abs(value - line);
    });
  }
  // A signal that only jumps at t = 0 has no spread, and is a sudden start like any other.
  return !spreads.some((spread, index) => spread > ROUNDING && misses[index] > MOST_MISS * spread);
}

export function unresolvedDrive(problem: Problem): string | false {
  const { time, output } = problem.settings;
  if (time.step === undefined || lookAheadWindow(problem) === Infinity) return false;
  const { end = OPEN_STEPS * time.step } = time;
  const taken = Math.min(time.step, output?.every ?? end);
  let step = taken;
  // The bound is for a function that is noise at any step.
  while (step > ROUNDING * end && !resolves(problem, step, end)) step = Number(brief(step / 2, 1));
  return (
    step < taken &&
    `time.step is too long for the boundaries or the force, so the flow can be far off. Use ${brief(step)} or less, or leave it out.`
  );
}
