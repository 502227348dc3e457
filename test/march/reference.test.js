// Cell means from an independent C++ program for the same scheme, printed to 12 digits.
import { readFileSync, readdirSync } from 'node:fs';
import { parseCase, simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { readCsv } from '../support/files.js';
import { largestGap } from '../support/measures.js';

const folder = new URL('../reference/', import.meta.url);
const names = readdirSync(folder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);

test('all the reference cases are here', () => {
  expect(names).toHaveLength(11);
});

test.each(names)('%s', async (name) => {
  const result = await simulate(parseCase(readFileSync(new URL(`${name}.yaml`, folder), 'utf8')));
  const { x, y, ...fields } = readCsv(new URL(`${name}.csv`, folder));
  // Its coarse velocity grid makes the ghost effect sensitive to how the Maxwellian is finished.
  const tolerance = name === 'ghost-effect' ? 1e-7 : 1e-9;
  expect(result.fields.density).toHaveLength(x.length);
  expect(largestGap(result.x, x)).toBeLessThan(1e-6);
  expect(result.y.length > 0).toBe(y !== undefined);
  for (const [field, expected] of Object.entries(fields)) {
    expect(largestGap(result.fields[field], expected), field).toBeLessThan(tolerance);
  }
});
