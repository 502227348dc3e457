// `micro-channel` as it fills from the outlet's pressure, by explicit and by implicit steps.
import { examples, simulate } from 'knudsen';
import { times } from './figures.js';
import { secondsFor } from './timing.js';

const END = 2e-6;
// Explicit steps are all alike, and the whole would take a quarter of an hour. WHOLE=1 takes it.
const EXPLICIT_END = (process.env.WHOLE ? 1 : 0.1) * END;
const LOOKS = [0.025, 0.05, 0.1, 0.25, 0.5, 1]
  .map((share) => share * END)
  .filter((time) => time <= EXPLICIT_END);

async function fill(time) {
  const input = {
    ...examples['micro-channel'],
    steady: false,
    initial: { pressure: 5e4, temperature: 300 },
    output: { times: LOOKS },
  };
  let result;
  const seconds = await secondsFor(async () => (result = await simulate({ ...input, time })));
  return {
    seconds,
    steps: result.summary.steps,
    flows: result.outputs.map(({ summary }) => summary.boundaries.right.massFlow),
  };
}

export async function* implicit() {
  const explicit = await fill({ end: EXPLICIT_END, method: 'explicit' });
  const whole = (explicit.seconds * END) / EXPLICIT_END;
  yield [
    `Explicit, ${explicit.steps} steps to ${EXPLICIT_END} s`,
    `${explicit.seconds.toFixed(0)} s`,
  ];
  for (const tolerance of [2e-3, 2e-4]) {
    const { seconds, steps, flows } = await fill({ end: END, method: 'implicit', tolerance });
    yield [
      `Implicit at ${tolerance}, ${steps} steps in ${seconds.toFixed(1)} s: sooner by`,
      times(whole / seconds),
      '≥ 20×',
    ];
    for (const [look, flow] of explicit.flows.entries())
      yield [
        `  The outlet's flow at ${LOOKS[look].toPrecision(2)} s, from the explicit ${flow.toPrecision(3)}`,
        `${(100 * Math.abs(flows[look] / flow - 1)).toFixed(3)}%`,
        '≤ 0.5%',
      ];
  }
}
