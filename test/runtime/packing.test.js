import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { unpackKernels } from '../../src/runtime/kernels.js';

test('the embedded kernels unpack to the very bytes that the compiler wrote', async () => {
  expect(readFileSync('dist/knudsen.wasm').equals(await unpackKernels())).toBe(true);
});
