// What an error estimate costs, as a user would time it: the whole command, with its files.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI } from '../test/support/files.js';
import { times } from './figures.js';
import { median } from './timing.js';

function secondsFor(words, accuracy) {
  const out = mkdtempSync(join(tmpdir(), 'knudsen-'));
  const start = performance.now();
  execFileSync(process.execPath, [
    CLI,
    'run',
    ...words,
    '--set',
    `accuracy=${accuracy}`,
    '--out',
    out,
    '--quiet',
  ]);
  const seconds = (performance.now() - start) / 1000;
  rmSync(out, { recursive: true });
  return seconds;
}

export function* estimate() {
  for (const [title, turns, ...words] of [
    ['Cavity, 32²', 3, 'cavity'],
    ['Cavity, 100²', 1, 'cavity', '--set', 'mesh.x.cells=100', '--set', 'mesh.y.cells=100'],
    ['Block', 3, 'block'],
    ['Slit', 3, 'slit'],
  ]) {
    const ratios = Array.from(
      { length: turns },
      () => secondsFor(words, 'estimate') / secondsFor(words, 'none'),
    );
    yield [`${title}: with its estimate over without`, times(median(ratios)), '≤ 2×'];
  }
}
