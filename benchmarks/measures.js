// Each group yields rows: [what, measured, target].
import { Session } from 'node:inspector/promises';
import { createSimulation, examples, simulate } from 'knudsen';
import { unit, vary, withModel } from '../test/support/cases.js';
import { largest, largestGap, sum } from '../test/support/measures.js';
import { EVAPORATION, forSteps, riemann, updatesPerStep, wave } from './cases.js';
import { megabytes, percent, times } from './figures.js';
import {
  median,
  runAlone,
  runnerFor,
  secondsFor,
  speedUp,
  takeTurns,
  warmRunnerFor,
} from './timing.js';
import { compileYardstick, yardstickFields, yardstickRunner } from './yardstick.js';

const rate = (input, seconds) =>
  `${(updatesPerStep(input) / median(seconds) / 1e6).toFixed(0)} M/s`;

async function checkSameAnswer(input, steps) {
  const { fields } = await simulate(forSteps(input, steps));
  const native = yardstickFields(input, steps);
  const gap = largest(
    ['density', 'ux', 'uy', 'temperature'].map((name) => largestGap(fields[name], native[name])),
  );
  if (!(gap < 1e-9)) throw new Error(`the yardstick's answer differs from ours by ${gap}`);
  return gap;
}

export async function* native() {
  const whyNot = compileYardstick();
  if (whyNot) yield ['The native yardstick is left out', whyNot];
  for (const [name, input, steps, target] of [
    ['Riemann 80² × 64², degree 0', riemann('kinetic'), 8, '≥ 1.0×'],
    ['Wave 40² × 16², degree 1', wave(40, 16), 50, '≥ 1.2×'],
    ['Wave 32² × 32², degree 1', wave(32, 32), 25, '≥ 1.2×'],
  ]) {
    const [ours, theirs] = await takeTurns(9, [
      warmRunnerFor(input, steps),
      ...(whyNot ? [] : [yardstickRunner(input, steps)]),
    ]);
    yield [`${name}: updates, one thread`, rate(input, ours)];
    if (whyNot) continue;
    yield [`${name}: over native C (${rate(input, theirs)})`, times(speedUp(ours, theirs)), target];
    yield [
      `${name}: largest difference from native C`,
      (await checkSameAnswer(input, steps)).toExponential(0),
      '< 1e-9',
    ];
  }
}

export async function* limit() {
  const input = riemann('kinetic');
  const state = new Float64Array(2 * updatesPerStep(input)).fill(1);
  const [ours, moving] = await takeTurns(9, [
    runnerFor(input, 4),
    { turn: () => secondsFor(() => state.copyWithin(0, 8)) },
  ]);
  yield ['Reading and writing the Riemann state once', rate(input, moving)];
  yield ['Share of that limit reached, one thread', percent(speedUp(ours, moving))];
}

export async function* others() {
  const [second, fluid] = [wave(24, 24, 2), riemann('navier-stokes')];
  const [kinetic, cheap] = await takeTurns(9, [runnerFor(second, 15), runnerFor(fluid, 70)]);
  yield ['Wave 24² × 24², degree 2: updates, one thread', rate(second, kinetic)];
  yield [
    'Riemann, Navier-Stokes alone: a step of a cell',
    `${((1e9 * median(cheap)) / 6400).toFixed(0)} ns`,
  ];
}

// A hybrid's cost changes as it runs, so it runs to the end. A kinetic step always costs the same.
const TURNS = 20;
const STEPS_TO_THE_END = 700;

export async function* hybrid() {
  for (const [epsilon, target] of [
    [1e-3, '≥ 6×'],
    [1e-2, '≥ 1.5×'],
  ]) {
    const [mixed, kinetic] = await takeTurns(TURNS, [
      runnerFor(riemann('hybrid', epsilon), STEPS_TO_THE_END / TURNS),
      runnerFor(riemann('kinetic', epsilon), 5),
    ]);
    const seconds = ((sum(mixed) * STEPS_TO_THE_END) / TURNS).toFixed(1);
    yield [
      `Riemann to t = 0.35, ε = ${epsilon}: hybrid (${seconds} s) over kinetic`,
      times(sum(kinetic) / sum(mixed)),
      target,
    ];
  }
  const input = wave(32, 32);
  const [all, kinetic] = await takeTurns(15, [
    runnerFor(vary(input, { model: 'hybrid', hybrid: { toKinetic: 0 } }), 12),
    runnerFor(input, 12),
  ]);
  yield [
    'Wave 32² × 32²: hybrid over kinetic, with every cell kinetic',
    times(speedUp(all, kinetic)),
    '≥ 0.9×',
  ];
}

/** Whole runs in fresh processes, as a user would time them. */
export async function* whole() {
  const [mixed, kinetic] = [
    await secondsFor(() => runAlone(riemann('hybrid'), 1)),
    await secondsFor(() => runAlone(riemann('kinetic'), 1)),
  ];
  yield [
    `Riemann, ε = 0.001, whole runs: hybrid (${mixed.toFixed(1)} s) over kinetic`,
    times(kinetic / mixed),
    '≥ 6.5×',
  ];
}

export async function* threads() {
  for (const [model, steps] of [
    ['kinetic', 5],
    ['hybrid', STEPS_TO_THE_END / TURNS],
  ]) {
    const [two, one] = await takeTurns(
      TURNS,
      [2, 1].map((count) => runnerFor(riemann(model), steps, count)),
    );
    yield [`Riemann, ${model}: two threads over one`, times(speedUp(two, one)), '≥ 1.6×'];
  }
}

export function* memory() {
  yield [
    'Riemann, kinetic, two threads: peak memory',
    megabytes(runAlone(forSteps(riemann('kinetic'), 5), 2).peakBytes),
    '≤ 650 MB',
  ];
  yield [
    'Riemann, hybrid, two threads: peak memory',
    megabytes(runAlone(riemann('hybrid'), 2).peakBytes),
    '≤ 250 MB',
  ];
}

/** The share of a profile's samples that are not in WebAssembly. */
async function hostShare(input) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  const { summary } = await simulate(input);
  const { nodes } = (await session.post('Profiler.stop')).profile;
  session.disconnect();
  const inKernels = nodes.filter(
    ({ callFrame }) =>
      callFrame.url.startsWith('wasm:') && !callFrame.functionName.startsWith('js-to-wasm'),
  );
  const hits = (some) => sum(some.map(({ hitCount }) => hitCount));
  return [summary.seconds, 1 - hits(inKernels) / hits(nodes)];
}

export async function* small() {
  for (const input of [withModel(EVAPORATION, 'kinetic'), EVAPORATION]) {
    const [seconds, share] = await hostShare(input);
    yield [
      `40 cells, 200,000 steps, ${input.model ?? 'hybrid'} (${seconds.toFixed(1)} s): the host's share`,
      percent(share),
      '< 20%',
    ];
  }
  const starts = [];
  for (let turn = 0; turn < 9; turn++)
    starts.push(await secondsFor(() => runAlone(forSteps(EVAPORATION, 1))));
  yield [
    'A new process that takes one step of that case',
    `${(1000 * median(starts)).toFixed(0)} ms`,
  ];
}

export async function* growth() {
  for (const [name, small, large] of [
    ['Wave, kinetic', wave(32, 32), wave(101, 32)],
    ['Riemann, hybrid', riemann('hybrid'), riemann('hybrid', 1e-3, 253)],
  ]) {
    const [few, many] = await takeTurns(7, [runnerFor(small, 6), runnerFor(large, 6)]);
    const [low, high] = [small, large].map((input) => runAlone(forSteps(input, 42), 2).peakBytes);
    yield [`${name}, 10× the cells: time for a step`, times(speedUp(few, many)), '≤ 10×'];
    yield [`${name}, 10× the cells: peak memory`, times(high / low), '≤ 10×'];
  }
}

const STAGES = 3;

export async function* stages() {
  for (const [name, first, steps] of [
    ['Wave 40² × 16²', wave(40, 16), 6],
    ['Wave 32² × 32²', wave(32, 32), 3],
  ]) {
    const second = vary(first, { limiter: undefined, time: { order: undefined } });
    const [plain, staged] = await takeTurns(15, [
      runnerFor(first, STAGES * steps),
      runnerFor(second, steps),
    ]);
    yield [
      `${name}: a stage of the default order 2, in first-order steps`,
      times(speedUp(plain, staged) / STAGES),
      '≤ 1.4×',
    ];
  }
}

export async function* collisions() {
  for (const [name, base, steps] of [
    ['Wave 40² × 16²', wave(40, 16), 12],
    ['Wave 32² × 32²', wave(32, 32), 6],
  ]) {
    const models = ['bgk', 'es-bgk', 'shakhov'];
    const [bgk, ...others] = await takeTurns(
      11,
      models.map((collision) => runnerFor(vary(base, { gas: { collision } }), steps)),
    );
    for (const [index, seconds] of others.entries())
      yield [
        `${name}: a step of ${models[index + 1]}, in BGK steps`,
        times(speedUp(bgk, seconds)),
        '≤ 2×',
      ];
  }
}

const swept = (input) => ({ ...input, steady: true });
const at = (name, rarefaction) => vary(examples[name], { gas: { rarefaction } });

/** The time that marching takes to come within the tolerance, from how fast it is getting there. */
async function marchingSeconds(input, steady) {
  const simulation = await createSimulation({
    ...input,
    steady: undefined,
    model: 'kinetic',
    limiter: 'none',
  });
  const errors = [];
  for (const time of [2, 3]) {
    await simulation.advanceTo(time);
    errors.push(largestGap(simulation.snapshot().fields.temperature, steady.fields.temperature));
  }
  const { seconds } = simulation.snapshot().summary;
  simulation.dispose();
  return (seconds / 3) * (3 + Math.log(errors[1] / 1e-8) / Math.log(errors[0] / errors[1]));
}

export async function* steady() {
  const cavity = await simulate({ ...examples.cavity, accuracy: 'none' });
  const marching = await marchingSeconds(examples.cavity, cavity);
  yield [
    `Cavity, δ = 12.04: sweeps (${cavity.summary.seconds.toFixed(1)} s)`,
    String(cavity.summary.iterations),
    '≤ 100',
  ];
  yield [
    `Cavity, δ = 12.04: over marching (${marching.toFixed(0)} s, extrapolated from t = 3)`,
    times(marching / cavity.summary.seconds),
    '≥ 30×',
  ];
  const sweeps = async (input) => {
    const { iterations, converged } = (await simulate({ ...input, accuracy: 'none' })).summary;
    return converged ? iterations : Infinity;
  };
  yield ['Cavity, δ = 200: sweeps', String(await sweeps(at('cavity', 200))), '≤ 300'];
  yield ['Ghost effect: sweeps', String(await sweeps(swept(examples['ghost-effect']))), '≤ 300'];
  const counts = [];
  for (const name of ['couette', 'heat-transfer', 'poiseuille']) {
    for (const rarefaction of [0.01, 0.1, 1, 3, 10, 30, 100, 1000])
      counts.push(await sweeps(at(name, rarefaction)));
  }
  yield [
    'Couette, heat transfer and Poiseuille, δ from 0.01 to 1000: most sweeps',
    String(largest(counts)),
    '≤ 150',
  ];
  for (const cells of [32, 96]) {
    const input = vary(examples.cavity, { mesh: { x: unit(cells), y: unit(cells) } });
    const [sweeping, stepping] = [
      input,
      { ...input, steady: undefined, model: 'kinetic', time: { end: 0.01 } },
    ].map((each) => runAlone(each, 2).peakBytes);
    yield [
      `Cavity, ${cells}² cells: peak memory (${megabytes(sweeping)}) over marching's`,
      times(sweeping / stepping),
      '≤ 1×',
    ];
  }
}
