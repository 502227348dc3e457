// Whether the error bars cover the true errors, and whether `accuracy` gives what it is asked for.
import { examples, simulate } from 'knudsen';
import { unit, vary } from '../support/cases.js';
import { HELD_OUT_SET, TUNING_SET, fieldErrors, loadAt } from '../support/coarse-flows.js';
import { atLeast, atMost, near } from './checks.js';

async function referenceFor({ fine }) {
  const result = await simulate({ ...fine, accuracy: 'none' });
  if (result.summary.converged === false) throw new Error('a reference did not converge');
  return result;
}

async function* coverageOf(title, flows) {
  const [ofLoads, ofFields] = [[], []];
  for (const [name, flow] of Object.entries(flows)) {
    const result = await simulate({ ...flow.input, accuracy: 'estimate' });
    const { boundaries, errors } = result.summary;
    const reference = flow.fine && (await referenceFor(flow));
    for (const path of flow.loads ?? Object.keys(flow.known)) {
      const truth = flow.known?.[path] ?? loadAt(reference.summary.boundaries, path);
      const error = Math.abs(loadAt(boundaries, path) - truth);
      ofLoads.push(loadAt(errors.boundaries, path) / error);
      const share = ((100 * error) / Math.abs(truth)).toPrecision(2);
      yield atLeast(`${name}: ${path} (${share}% off), bar / error`, ofLoads.at(-1), 0.3334);
    }
    for (const [field, error] of Object.entries(reference ? fieldErrors(result, reference) : {}))
      ofFields.push(errors.fields[field] / error);
  }
  for (const [kind, ratios] of Object.entries({ loads: ofLoads, fields: ofFields })) {
    ratios.sort((a, b) => a - b);
    const covered = ratios.filter((ratio) => ratio >= 1).length;
    yield atLeast(
      `${title}, ${ratios.length} ${kind}: share that the bar covers`,
      covered / ratios.length,
      0.9,
    );
    yield atLeast('  the least bar / error', ratios[0], 0.3334);
    yield atMost('  the median', ratios[ratios.length >> 1], 5);
  }
}

export async function* bars() {
  yield* coverageOf('Tuning set', TUNING_SET);
  yield* coverageOf('Held-out set', HELD_OUT_SET);
}

const LID_LOADS = ['shear', 'heatFlux'];
const cavity = (cells, more, axis) =>
  vary(examples.cavity, {
    mesh: { x: unit(cells, axis), y: unit(cells, axis), ...more },
    accuracy: 'none',
  });

async function timed(input) {
  const start = performance.now();
  const result = await simulate(input);
  return { result, seconds: (performance.now() - start) / 1000 };
}

export async function* beam() {
  const flow = TUNING_SET['Heated beam'];
  const truth = (await referenceFor(flow)).summary.boundaries.beam.force[1];
  const { result, seconds } = await timed({ ...flow.input, accuracy: 0.1 });
  yield near(
    `The heated beam with accuracy: 0.1 (${seconds.toFixed(0)} s): its force`,
    result.summary.boundaries.beam.force[1],
    truth,
    0.1,
  );
}

export async function* goals() {
  const truth = (
    await simulate({
      ...cavity(32, { degree: 2 }, { stretch: 30 }),
      velocity: { points: 36, cutoff: 6 },
    })
  ).summary.boundaries.top;
  const missOf = ({ summary }, load) => Math.abs(summary.boundaries.top[load] / truth[load] - 1);
  for (const accuracy of [1e-2, 1e-3]) {
    const { result, seconds } = await timed({ ...cavity(4), accuracy });
    const mesh = `${result.x.length} × ${result.y.length}, degree ${result.summary.case.mesh.degree}`;
    for (const load of LID_LOADS)
      yield atMost(
        `accuracy: ${accuracy} (${mesh}, ${seconds.toFixed(1)} s): lid's ${load}`,
        missOf(result, load),
        accuracy,
      );
    // The uniform mesh is chosen with hindsight, and for these two loads alone.
    for (const degree of [1, 2]) {
      for (const cells of [4, 6, 8, 12, 16, 24, 32, 48, 64, 96]) {
        const uniform = await timed(cavity(cells, { degree }));
        const miss = Math.max(...LID_LOADS.map((load) => missOf(uniform.result, load)));
        if (miss > accuracy) continue;
        yield atMost(
          `  the first uniform mesh of degree ${degree} (${cells} × ${cells}, ${uniform.seconds.toFixed(1)} s)`,
          miss,
          accuracy,
        );
        break;
      }
    }
  }
}
