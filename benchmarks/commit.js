// Builds another commit of this repository, to measure beside the working tree.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../test/support/files.js';

const LAST_RELEASE = '992a2ab';

const git = (...words) => execFileSync('git', words, { cwd: ROOT, maxBuffer: Infinity });

/** Gives its short `name`, its `folder`, and the URL of its `entry` for Node. A build is kept. */
export function buildCommit(commit = process.env.BESIDE ?? LAST_RELEASE) {
  const name = String(git('rev-parse', '--short=7', '--verify', `${commit}^{commit}`)).trim();
  const folder = join(ROOT, 'build/commits', name);
  const finished = join(folder, 'built');
  if (!existsSync(finished)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    execFileSync('tar', ['-x'], { cwd: folder, input: git('archive', name) });
    // Installing builds it too, with the tools of its own lock file.
    execFileSync('npm', ['ci'], { cwd: folder, stdio: 'pipe' });
    writeFileSync(finished, '');
  }
  return { name, folder, entry: pathToFileURL(join(folder, 'dist/node.js')).href };
}
