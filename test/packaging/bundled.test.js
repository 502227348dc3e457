// A user's script for Node, bundled with the package into one file.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'esbuild';
import { parseCase, simulate, toNpz } from 'knudsen';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

const CASE = `name: bundled
gas: { knudsen: 0.1 }
mesh: { x: { from: 0, to: 1, cells: 16 } }
initial: { density: 1 + 0.1*sin(2*pi*x), temperature: 1 }
boundaries: { x: periodic }
time: { end: 0.01 }
`;
const PROGRAM = `
import { parseCase, simulate, toNpz, toReport } from 'knudsen';

simulate(parseCase(${JSON.stringify(CASE)}), { threads: 2 }).then((result) => {
  console.log(JSON.stringify({
    density: [...result.fields.density],
    archive: [...toNpz(result)],
    hasCase: toReport(result).includes('name: bundled'),
  }));
});`;

test.each([
  ['esm', 'program.mjs'],
  ['cjs', 'program.cjs'],
])(
  'as %s it reads YAML, runs on threads and writes, far from any package',
  async (format, name) => {
    const cwd = scratchFolder();
    const { warnings } = await build({
      stdin: { contents: PROGRAM, resolveDir: '.' },
      bundle: true,
      platform: 'node',
      format,
      outfile: join(cwd, name),
    });
    expect(warnings).toEqual([]);
    const result = await simulate(parseCase(CASE));
    expect(JSON.parse(execFileSync(process.execPath, [name], { cwd }))).toEqual({
      density: [...result.fields.density],
      archive: [...toNpz(result)],
      hasCase: true,
    });
  },
);
