// `micro-channel` as it fills from the outlet's pressure, by explicit and by implicit steps.
import { examples, simulate } from 'knudsen';
import { times } from './figures.js';
import { secondsFor } from './timing.js';

const END = 2e-6;
// Explicit steps are all alike, and the whole would take a quarter of an hour. WHOLE=1 takes it.
const EXPLICIT_END = process.env.WHOLE ? END : END / 10;
const LOOKS = [0.25, 0.5, 1].map((share) => share * EXPLICIT_END);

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
  for (const tolerance of [2e-3, 2e-2]) {
    const { seconds, steps, flows } = await fill({ end: END, method: 'implicit', tolerance });
    const miss = Math.max(...flows.map((flow, look) => Math.abs(flow / explicit.flows[look] - 1)));
    yield [
      `Implicit at ${tolerance}, ${steps} steps in ${seconds.toFixed(1)} s: sooner by`,
      times(whole / seconds),
      '≥ 20×',
    ];
    yield ["  The outlet's flow, from the explicit one", `${(100 * miss).toFixed(2)}%`, '≤ 0.5%'];
  }
}
