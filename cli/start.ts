// The file from which `run --from` starts: a result's polynomials, in the container of a checkpoint.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeState, encodeState } from '../src/checkpoint/container.js';
import { CheckpointError } from '../src/checkpoint/error.js';
import { startSchema } from '../src/checkpoint/schema.js';
import { refuse } from '../src/messages/errors.js';
import { startOfResult } from '../src/output/start.js';
import type { Result } from '../src/output/types.js';
import type { Start } from '../src/problem/start.js';
import { withCheckpointFile } from './checkpoints.js';
import type { Folder } from './folder.js';

const STATE = 'state.knudsen';

export function saveStart(folder: Folder, result: Result): void {
  const pieces: Uint8Array[] = [];
  encodeState(startOfResult(result), 0).writeTo((_offset, bytes) => pieces.push(bytes));
  folder.writePieces(STATE, pieces);
}

export async function loadStart(folder: string): Promise<Start> {
  const path = join(folder, STATE);
  const refuseFolder = (reason: string): never =>
    refuse('--from', `expected the folder of a finished run, got ${folder}, ${reason}`);
  if (!existsSync(folder)) refuseFolder('which does not exist');
  if (!statSync(folder).isDirectory()) refuseFolder('which is a file');
  if (!existsSync(path)) refuseFolder(`which has no ${STATE}; run or resume its case to the end`);
  try {
    const { state } = await withCheckpointFile(path, (source) =>
      Promise.resolve(decodeState(source)),
    );
    const start = startSchema.parse(state);
    return { ...start, provenance: { ...start.provenance, folder } };
  } catch (error) {
    return refuseFolder(
      `whose ${STATE} cannot be read (${error instanceof CheckpointError ? error.message : 'it holds something else'})`,
    );
  }
}

/** For ranks to compare. They may spell its folder differently. */
export const contentOf = (start: Start | undefined): object | undefined =>
  start && { ...start, provenance: { ...start.provenance, folder: undefined } };
