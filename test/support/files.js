import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

/** Columns of numbers, by name. */
export function readCsv(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(
    header.map((name, column) => [name, rows.map((row) => Number(row[column]))]),
  );
}

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export function knudsen(cwd, ...words) {
  return spawnSync(process.execPath, [CLI, ...words], { cwd, encoding: 'utf8' });
}

/** The environment in which the command meets the machine that `pretend.js` makes up. */
export const pretending = (variables) => ({
  ...process.env,
  NODE_OPTIONS: `--import=${new URL('pretend.js', import.meta.url)}`,
  ...variables,
});
