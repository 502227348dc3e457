import { simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { SOD, tube } from '../support/cases.js';

test('a goal does not chase the trickle through an end that no wave has reached', async () => {
  const { summary, x } = await simulate(tube(SOD, { epsilon: 0.01, cells: 8, accuracy: 0.05 }));
  expect(summary.errors.advice).toMatch(/meets/);
  expect(x.length).toBeLessThanOrEqual(64);
});
