// How many steps a run would take, as `check` tells it.
import { DEFAULT_TIME_TOLERANCE, isImplicit } from '../src/case/defaults.js';
import { nextOutputTime } from '../src/case/output-times.js';
import { countImplicitSteps } from '../src/implicit/advice.js';
import { toleranceOf } from '../src/implicit/control.js';
import type { Problem } from '../src/problem/problem.js';

// Beyond so many, the outputs that are left count as one stretch.
const MOST_STRETCHES = 1e6;

const stepsOver = (span: number, step: number): number => Math.ceil(span / step - 1e-7);

/** Each output time ends an implicit step. */
function countLandings({ settings: { output, time } }: Problem, end: number): number {
  let count = 0;
  for (let reached = 0, stretch = 0; reached < end; stretch++) {
    const next = stretch < MOST_STRETCHES ? Math.min(end, nextOutputTime(output, reached)) : end;
    count += Math.max(1, stepsOver(next - reached, time.step ?? Infinity));
    reached = next;
  }
  return count;
}

/** `step` is the first. Implicit steps that follow their error can only be guessed at. */
export function countSteps(
  problem: Problem,
  end: number,
  step: number,
): { steps: number; isGuess: boolean } {
  const { settings } = problem;
  if (!isImplicit(settings)) return { steps: stepsOver(end, step), isGuess: false };
  const landings = countLandings(problem, end);
  if (settings.time.step !== undefined || end === 0) return { steps: landings, isGuess: false };
  // They seldom get shorter than the first, and their count grows as the inverse root of the tolerance.
  const fitted = Math.min(
    stepsOver(end, step),
    countImplicitSteps(problem, end, step) *
      Math.sqrt(DEFAULT_TIME_TOLERANCE / toleranceOf(problem)),
  );
  return { steps: Math.max(landings, Number(fitted.toPrecision(1))), isGuess: true };
}
