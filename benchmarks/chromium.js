// The same runs in Chromium and in Node.
import { launchBrowser, serveFolder } from '../test/support/browser.js';
import { has } from '../test/support/tools.js';
import { riemann, wave } from './cases.js';
import { times } from './figures.js';
import { runnerFor, secondsFor, speedUp, takeTurns } from './timing.js';

async function pageRunnerFor(page, input, steps) {
  const simulation = await page.evaluateHandle(async (input) => {
    const { createWorkerSimulation } = await import('/standalone/worker.js');
    return createWorkerSimulation(input, { threads: 1 });
  }, input);
  const advance = () => simulation.evaluate((own, steps) => own.advanceBy(steps), steps);
  return { turn: async () => (await secondsFor(advance)) / steps };
}

export async function* chromium() {
  if (!has('chromium')) return;
  const [browser, server] = [
    await launchBrowser(),
    await serveFolder('dist', { isIsolated: true }),
  ];
  try {
    for (const [name, input, steps] of [
      ['Riemann, kinetic', riemann('kinetic'), 6],
      ['Riemann, hybrid', riemann('hybrid'), 60],
      ['Wave 32² × 32²', wave(32, 32), 25],
    ]) {
      const page = await browser.newPage();
      await page.goto(server.address);
      const [there, here] = await takeTurns(11, [
        pageRunnerFor(page, input, steps),
        runnerFor(input, steps),
      ]);
      await page.close();
      yield [`${name}: Chromium over Node`, times(speedUp(there, here)), '≥ 0.85×'];
    }
  } finally {
    server.close();
    await browser.close();
  }
}
