// The rate of updates in a round flow, beside a plane one on the same mesh.
import { createSimulation } from 'knudsen';
import { times } from './figures.js';
import { secondsFor, speedUp, takeTurns } from './timing.js';

const side = { from: 0, to: 1, cells: 24 };
const wall = { type: 'wall', temperature: 1 };
const MESHES = {
  'tensor mesh': { x: side, y: side },
  triangles: { outline: { rectangle: { x: [0, 1], y: [0, 1] } }, size: 0.08 },
};
const CAVITY = {
  gas: { rarefaction: 1, collision: 'shakhov' },
  velocity: { points: 20, cutoff: 5.5 },
  initial: { density: 1, temperature: 1 },
  boundaries: { x: wall, bottom: 'symmetry', top: { ...wall, velocity: 0.1 } },
};
// A ring of ten speeds has six angles in a quarter turn, where a plane grid has one row.
const ROWS_PER_RING = 6;

async function runnerOf(input, updates) {
  const simulation = await createSimulation(input, { threads: 1 });
  await simulation.advanceBy(2);
  return {
    turn: async () => (await secondsFor(() => simulation.advanceBy(2))) / updates,
    dispose: () => simulation.dispose(),
  };
}

export async function* round() {
  for (const [name, mesh] of Object.entries(MESHES))
    for (const [title, how] of [
      ['step', { model: 'kinetic' }],
      ['sweep', { steady: { tolerance: 1e-14 } }],
    ]) {
      const [plane, revolved] = await takeTurns(5, [
        runnerOf({ ...CAVITY, ...how, mesh }, 1),
        runnerOf({ ...CAVITY, ...how, mesh: { ...mesh, axisymmetric: true } }, ROWS_PER_RING),
      ]);
      yield [
        `Cavity, ${name}: velocities a second in a round ${title}, over a plane one`,
        times(speedUp(revolved, plane)),
        '≥ 0.6×',
      ];
    }
}
