// Cases that nobody tuned the solver to, at the default settings.
import { simulate } from 'knudsen';
import { simulateEach, withModel } from '../support/cases.js';
import { OTHER_FLOWS, TUNING_FLOWS, hybridError } from '../support/hybrid-flows.js';
import { ordinaryTransient } from '../support/ordinary-cases.js';
import { atLeast, atMost } from './checks.js';

const costOf = ({ summary }, kinetic) =>
  `${Math.round(100 * summary.kineticShare)}% kinetic, ${(summary.seconds / kinetic.summary.seconds).toFixed(2)} of the time`;

export async function* tolerance() {
  for (const [name, input] of Object.entries({ ...TUNING_FLOWS, ...OTHER_FLOWS })) {
    const kinetic = await simulate(withModel(input, 'kinetic'), { threads: 1 });
    for (const tolerance of [1e-2, 2e-3, 5e-4]) {
      const hybrid = await simulate({ ...input, hybrid: { tolerance } }, { threads: 1 });
      yield atMost(`${name} (${costOf(hybrid, kinetic)})`, hybridError(hybrid, kinetic), tolerance);
    }
  }
}

/** Only `relative` promises an error. The others are listed beside it, at their default thresholds. */
export async function* indicators() {
  const INDICATORS = ['relative', 'local', 'filbet-xiong', 'realizability'];
  for (const [name, input] of Object.entries(TUNING_FLOWS)) {
    const [kinetic, ...hybrids] = await simulateEach([
      withModel(input, 'kinetic'),
      ...INDICATORS.map((indicator) => ({ ...input, hybrid: { indicator } })),
    ]);
    const [own, ...others] = hybrids.map((hybrid) => [
      hybridError(hybrid, kinetic),
      hybrid.summary.kineticShare,
    ]);
    const described = others.map(
      ([error, share], index) =>
        `${INDICATORS[index + 1]} ${error.toExponential(1)} at ${Math.round(100 * share)}%`,
    );
    yield atMost(
      `${name}: ${described.join(', ')}; relative at ${Math.round(100 * own[1])}%`,
      own[0],
      2e-3,
    );
  }
}

export async function* transients() {
  const COUNT = 200;
  let finished = 0;
  for (let seed = 0; seed < COUNT; seed++) {
    try {
      await simulate(ordinaryTransient(seed), { threads: 1 });
      finished++;
    } catch (error) {
      yield {
        name: `Seed ${seed}`,
        measured: error.message,
        expected: 'a finished run',
        passed: false,
      };
    }
  }
  yield atLeast('Seeded ordinary transients that finish', finished, COUNT);
}
