// The working tree beside another commit: the last release, or the one that BESIDE names.
import { Session } from 'node:inspector/promises';
import { isDeepStrictEqual } from 'node:util';
import * as ours from 'knudsen';
import { unit, vary } from '../test/support/cases.js';
import { sum } from '../test/support/measures.js';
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
}

const cavityOf = (cells) =>
  vary(ours.examples.cavity, { mesh: { x: unit(cells), y: unit(cells) } });

/** Of the samples of a profile, the share that is neither in WebAssembly nor idle. */
async function shareInJavaScript(input) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  await ours.simulate({ ...input, accuracy: 'none' }, { threads: 1 });
  const { profile } = await session.post('Profiler.stop');
  const count = (isCounted) =>
    sum(profile.nodes.filter(({ callFrame }) => isCounted(callFrame)).map((node) => node.hitCount));
  return (
    1 -
    count(({ url }) => url.startsWith('wasm:')) /
      count(({ functionName }) => functionName !== '(idle)')
  );
}

export async function* sweeps() {
  const { name, entry } = buildCommit();
  const seconds = (input, threads, build) => runAlone(input, threads, build).seconds;
  const ratioOf = (turns, ratio) => times(median(Array.from({ length: turns }, ratio)));
  const [small, large] = [cavityOf(32), cavityOf(100)];
  for (const [title, input, turns] of [
    ['Cavity, 32²', small, 3],
    ['Cavity, 100²', large, 1],
    ['Block', ours.examples.block, 1],
  ])
    yield [
      `${title}, one thread: over ${name}`,
      ratioOf(turns, () => seconds(input, 1, entry) / seconds(input, 1)),
      '≥ 3×',
    ];
  const turns = Array.from({ length: 3 }, () => [
    seconds(large, 1),
    seconds(large, 2),
    seconds(small, 1),
  ]);
  yield [
    'Cavity, 100²: two threads over one',
    times(median(turns.map(([one, two]) => one / two))),
    '≥ 1.7×',
  ];
  yield [
    'Cavity, 100²: time over that of 32²',
    times(median(turns.map(([one, , few]) => one / few))),
    '≤ 12×',
  ];
  yield [
    'Cavity, 100²: share of the time in JavaScript',
    `${(100 * (await shareInJavaScript(large))).toFixed(1)}%`,
    '≤ 15%',
  ];
}
