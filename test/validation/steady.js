// Hard and seeded steady cases, from a plain first guess at the default settings.
import { simulate } from 'knudsen';
import { slitFlow, transmission, transpirationExponent } from '../support/benchmarks.js';
import { faultCase } from '../support/faults.js';
import { ordinarySteady } from '../support/ordinary-cases.js';
import { CLAUSING } from '../support/published.js';
import { atLeast, atMost, near } from './checks.js';

const sweepsOf = ({ summary }) => (summary.converged ? summary.iterations : Infinity);

/** By case, the checks of its answer. */
const HARD_CASES = {
  atmosphere: ({ fields: { density } }) => [
    near('its fall in log density', Math.log(density[0] / density[29]), (5 * 29) / 30, 0.001),
  ],
  'block-coarse': () => [],
  'block-example-mach-5': () => [],
  'block-mach-5': ({ summary: { boundaries } }) => [
    near('its drag, against DSMC', boundaries.body.force[0], 20.1, 0.05),
    near('its heat, against DSMC', boundaries.body.heat, 24.9, 0.05),
  ],
  'hybrid-cavity': () => [],
  'plate-mach-10': () => [],
  transpiration: (result) => [near('its exponent', transpirationExponent(result), 0.5, 0.1)],
  'vacuum-delta-10': () => [],
  'vacuum-delta-100': () => [],
  'wide-reservoirs': (result) => [near('its flow', slitFlow(result), 0.188, 0.02)],
};

export async function* hard() {
  for (const [name, checksOf] of Object.entries(HARD_CASES)) {
    const result = await simulate(faultCase(name));
    const { points } = result.summary.velocityGrid;
    yield atMost(`${name} (${points} points): sweeps`, sweepsOf(result), 200);
    yield* checksOf(result);
  }
}

export async function* clausing() {
  for (const [length, share] of CLAUSING)
    yield near(
      `A channel ${length} gaps long: transmission`,
      await transmission(length),
      share,
      0.003,
    );
}

export async function* seeded() {
  const COUNT = 100;
  const counts = [];
  for (let seed = 0; seed < COUNT; seed++) {
    const input = { ...ordinarySteady(seed), steady: { maxIterations: 500 } };
    const sweeps = await simulate(input).then(sweepsOf, () => Infinity);
    if (sweeps < Infinity) counts.push(sweeps);
    else yield atMost(`Seed ${seed}: sweeps`, sweeps, 500);
  }
  counts.sort((a, b) => a - b);
  yield atLeast('Seeded ordinary steady cases that converge', counts.length, COUNT);
  yield atMost('Their median count of sweeps', counts[counts.length >> 1], 80);
  yield atMost('Their largest count of sweeps', counts.at(-1), 500);
}
