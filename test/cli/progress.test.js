import { afterEach, expect, test, vi } from 'vitest';
import { createProgressPrinter } from '../../cli/progress.js';

afterEach(() => vi.restoreAllMocks());

test('redirected progress keeps coming while the residual sticks, and tells of a new grid', () => {
  const lines = [];
  vi.spyOn(process.stderr, 'write').mockImplementation((line) => lines.push(line));
  const print = createProgressPrinter();
  const stuck = { time: 0, endTime: Infinity, kineticShare: 1, residual: 0.5 };
  for (let steps = 1; steps <= 60; steps++)
    print({ ...stuck, steps, seconds: steps, velocities: steps < 30 ? 400 : 900 });
  expect(lines.filter((line) => line.startsWith('iteration'))).toHaveLength(6);
  expect(lines).toContain('The velocity grid has gone from 400 to 900 points.\n');
});
