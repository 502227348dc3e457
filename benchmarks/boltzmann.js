// The Boltzmann operator: one evaluation beside FFTW's, threads, and how many evaluations sweeps take.
import { examples, simulate } from 'knudsen';
import { unit, vary } from '../test/support/cases.js';
import { HARD_SPHERES } from '../test/support/hard-spheres.js';
import { times } from './figures.js';
import { median, runAlone, speedUp, takeTurns, warmRunnerFor } from './timing.js';
import { collisionsRunner, compileCollisions } from './yardstick.js';

const CELLS = 32;

/** A step is one evaluation in each cell, with its transport. The smallest grid leaves little but the box. */
async function evaluationRunner(modes, points) {
  const runner = await warmRunnerFor(
    {
      gas: { knudsen: 1, ...HARD_SPHERES },
      mesh: { x: unit(CELLS), degree: 0 },
      velocity: {
        modes,
        directions: 25,
        cutoff: 5,
        points,
        transverse: { cutoff: 5, points: Math.min(12, points) },
      },
      initial: { density: 1, temperature: 1, velocity: [0, '0.1*sin(2*pi*x)'] },
      boundaries: { x: 'periodic' },
      model: 'kinetic',
      time: { step: 1e-3, order: 1 },
    },
    4,
  );
  return { ...runner, turn: async () => (await runner.turn()) / CELLS };
}

export async function* boltzmann() {
  const trouble = compileCollisions();
  if (trouble) yield [`FFTW is left out, because ${trouble}`];
  for (const modes of trouble ? [] : [16, 24]) {
    const [native, box, whole] = await takeTurns(5, [
      collisionsRunner(modes, 100),
      evaluationRunner(modes, 8),
      evaluationRunner(modes, 24),
    ]);
    const milliseconds = (turns) => `${(1e3 * median(turns)).toFixed(2)} ms`;
    yield [
      `${modes}³ modes, 8³ velocities, ${milliseconds(box)}: speed over FFTW's ${milliseconds(native)}`,
      times(speedUp(box, native)),
      '≥ 0.6×',
    ];
    yield [
      `  with the change from 24 × 24 × 12 velocities, ${milliseconds(whole)}`,
      times(speedUp(whole, native)),
    ];
  }
  const cavity = (rarefaction, cells) =>
    vary(examples.cavity, {
      gas: { rarefaction, ...HARD_SPHERES },
      mesh: { x: unit(cells), y: unit(cells) },
      steady: { tolerance: 1e-6 },
      accuracy: 'none',
    });
  const [one, two] = await takeTurns(
    3,
    [1, 2].map((threads) => ({ turn: () => runAlone(cavity(10, 16), threads).seconds })),
  );
  yield ['Cavity 16², δ = 10: two threads over one', times(speedUp(two, one)), '≥ 1.7×'];
  for (const rarefaction of [1, 100]) {
    const input = cavity(rarefaction, 32);
    const { summary } = await simulate(input);
    const model = await simulate(vary(input, { gas: { collision: 'shakhov' } }));
    yield [
      `Cavity 32², δ = ${rarefaction}, to 1e-6 in ${summary.seconds.toFixed(0)} s: evaluations for each node`,
      String(summary.collisionEvaluations),
      '≤ 30',
    ];
    yield ["  sweeps, and Shakhov's", `${summary.iterations}, ${model.summary.iterations}`];
  }
}
