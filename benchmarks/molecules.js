// What a molecular gas's second layer of distributions costs.
import { createSimulation } from 'knudsen';
import { times } from './figures.js';
import { secondsFor, speedUp, takeTurns } from './timing.js';

const side = { from: 0, to: 1e-5, cells: 32 };
const wall = { type: 'wall', temperature: 300 };
const CAVITY = {
  mesh: { x: side, y: side },
  velocity: { points: 20, cutoff: 1500 },
  initial: { pressure: 5000, temperature: 300 },
  boundaries: { x: wall, bottom: wall, top: { ...wall, velocity: 50 } },
};

async function runnerOf(input) {
  const simulation = await createSimulation(input, { threads: 1 });
  await simulation.advanceBy(2);
  return {
    turn: () => secondsFor(() => simulation.advanceBy(2)),
    dispose: () => simulation.dispose(),
  };
}

export async function* molecules() {
  for (const [title, how] of [
    ['A step', { model: 'kinetic' }],
    ['A sweep', { steady: { tolerance: 1e-14 } }],
  ]) {
    const runners = ['argon', 'nitrogen'].map((species) =>
      runnerOf({ ...CAVITY, ...how, gas: { species } }),
    );
    const [argon, nitrogen] = await takeTurns(9, runners);
    yield [
      `Cavity 32² × 20²: ${title.toLowerCase()} in nitrogen, in those of argon`,
      times(speedUp(argon, nitrogen)),
      '≤ 1.8×',
    ];
  }
}
