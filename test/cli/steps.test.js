import { simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { knudsen } from '../support/files.js';
import { scratchFolder } from '../support/scratch.js';

test.each([
  ['time={end: 200, method: implicit}', 'output={}', 4],
  ['time={end: 200, method: implicit}', 'output={every: 0.25}', 1.3],
  ['time={end: 1, method: implicit, step: 0.2}', 'output={times: [0.1, 0.35]}', 1],
])('check counts the steps of %s with %s', async (time, output, factor) => {
  const settings = ['steady=false', 'mesh.x.cells=6', time, output];
  const { stdout, stderr } = knudsen(
    scratchFolder(),
    'check',
    'couette',
    ...settings.flatMap((setting) => ['--set', setting]),
  );
  expect(stderr).toBe('');
  const counted = Number(/(\d+) steps\n/.exec(stdout)[1]);
  const { steps } = (await simulate(parse(stdout), { threads: 1 })).summary;
  expect(Math.max(counted / steps, steps / counted)).toBeLessThanOrEqual(factor);
  expect(stdout.includes('very roughly')).toBe(factor > 1);
});
