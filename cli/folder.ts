// The folder that a run writes to.
import { access, constants, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../src/errors.js';
import { ExitCode, Stop } from './exit.js';

/** A name is the user's text, so only its harmless characters reach a path. */
export function defaultFolder(name = ''): string {
  const plain = name
    .replace(/[^\p{L}\p{N}_.-]+/gu, '-')
    .slice(0, 60)
    .replace(/^[.-]+|[.-]+$/g, '');
  return join('results', plain || 'case');
}

/** Before the run, so that no work is lost to a folder that cannot be written. */
export async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new Stop(`cannot write to ${folder}: ${messageOf(error)}`, ExitCode.BadInput);
  }
}

/** The file gets its name only once it is whole. */
export async function writeWhole(folder: string, name: string, content: string): Promise<void> {
  const partial = join(folder, `.${name}.${process.pid}.partial`);
  try {
    await writeFile(partial, content);
    await rename(partial, join(folder, name));
  } catch (error) {
    await rm(partial, { force: true });
    throw new Stop(`cannot write ${join(folder, name)}: ${messageOf(error)}`, ExitCode.Failed);
  }
}
