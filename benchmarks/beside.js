// The working tree beside another commit: the last release, or the one that BESIDE names.
import { isDeepStrictEqual } from 'node:util';
import * as ours from 'knudsen';
import { EVAPORATION, riemann, wave } from './cases.js';
import { buildCommit } from './commit.js';
import { times } from './figures.js';
import { median, runAlone, runnerFor, speedUp, takeTurns } from './timing.js';

const STEPS_COMPARED = 40;

async function stateAfterSomeSteps({ createSimulation }, input) {
  const simulation = await createSimulation(input);
  await simulation.advanceBy(STEPS_COMPARED);
  const { fields, loads, residuals, history } = simulation.snapshot();
  simulation.dispose();
  return { fields, loads, residuals, history };
}

export async function* bits() {
  const { name, entry } = buildCommit();
  const theirs = await import(entry);
  for (const [example, input] of Object.entries(theirs.examples)) {
    const isSame = isDeepStrictEqual(
      await stateAfterSomeSteps(ours, input),
      await stateAfterSomeSteps(theirs, input),
    );
    yield [`${example}, up to ${STEPS_COMPARED} steps: the bits of ${name}`, isSame ? 'yes' : 'no'];
  }
}

export async function* beside() {
  const { name, entry } = buildCommit();
  const theirs = await import(entry);
  for (const [title, input, steps] of [
    ['Riemann, kinetic', riemann('kinetic'), 4],
    ['Riemann, hybrid', riemann('hybrid'), 30],
    ['Riemann, Navier-Stokes', riemann('navier-stokes'), 40],
    ['Wave 32² × 32²', wave(32, 32), 10],
    ['Evaporation, 40 cells', EVAPORATION, 10_000],
  ]) {
    const [now, then] = await takeTurns(
      15,
      [ours, theirs].map((build) => runnerFor(input, steps, 1, build)),
    );
    yield [`${title}: over ${name}`, times(speedUp(now, then)), '≥ 0.95×'];
  }
  const cavity = (build) => runAlone(ours.examples.cavity, 1, build).seconds;
  const ratios = Array.from({ length: 5 }, () => cavity(entry) / cavity());
  yield [`Cavity, swept: over ${name}`, times(median(ratios)), '≥ 0.95×'];
}
