// Installs the package as a user would, in an empty folder, and uses it there.
// It installs the packed tarball, or with --git the last commit through a git+file:// URL.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { has } from '../test/support/tools.js';
import { checkBundlers } from './check-bundlers.js';

const PROGRAM = `
import { simulate, examples, type Case, type Result } from 'knudsen';

const input: Case = { ...examples['shock-tube'], time: { end: 0.01 } };
const result: Result = await simulate(input);
const density: Float64Array = result.fields.density;
if (Math.abs(density[0] - 1) > 1e-9) throw new Error('the density on the left is ' + density[0]);
// @ts-expect-error: the types must know the models.
const wrong: Case['model'] = 'magic';
`;

const root = process.cwd();
const folder = mkdtempSync(join(tmpdir(), 'knudsen-package-'));
const run = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, stdio: ['ignore', 'inherit', 'inherit'] });
const tool = (name) => join(root, 'node_modules/.bin', name);

function pack() {
  run(root, 'npm', 'pack', '--silent', '--pack-destination', folder);
  const tarball = join(
    folder,
    `knudsen-${JSON.parse(readFileSync('package.json', 'utf8')).version}.tgz`,
  );
  run(root, tool('publint'), '--strict', tarball);
  run(
    root,
    tool('attw'),
    '--profile',
    'esm-only',
    tarball,
    '--exclude-entrypoints',
    'knudsen.wasm',
  );
  return tarball;
}

try {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root)}` : pack();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  run(folder, 'npx', '--no', 'knudsen', 'run', 'shock-tube', '--out', 'out');
  readFileSync(join(folder, 'out/fields.csv'));
  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  run(folder, tool('tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts');
  run(folder, process.execPath, 'program.js');
  console.log('The package installs, runs and type-checks.');
  if (has('chromium')) await checkBundlers(folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
