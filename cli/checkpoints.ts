// Checkpoints as files, written and read a record at a time.
import { closeSync, constants, fstatSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import type { Source } from '../src/checkpoint/container.js';
import { CheckpointError } from '../src/index.js';
import { messageOf } from '../src/messages/errors.js';
import type { SteeredSimulation } from '../src/run/simulation.js';
import type { Ranks } from '../src/runtime/ranks.js';
import { CHECKPOINT, type Folder } from './folder.js';

/** Every rank writes its own part of one file. */
export function saveCheckpoint(simulation: SteeredSimulation, folder: Folder, ranks: Ranks): void {
  const plan = simulation.planCheckpoint();
  if (ranks.any(folder.isLost)) throw folder.lossError();
  let failure: string | undefined;
  try {
    const descriptor = openSync(folder.partial(CHECKPOINT), constants.O_WRONLY | constants.O_CREAT);
    try {
      plan.writeTo((offset, bytes) => {
        for (let done = 0; done < bytes.length;)
          done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
      });
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    failure = messageOf(error);
  }
  const reason = ranks.collect(failure).find(Boolean);
  if (!ranks.isFirst) return;
  folder.replace(CHECKPOINT, () => {
    if (reason) throw new Error(reason);
  });
}

export async function withCheckpointFile<Value>(
  path: string,
  use: (source: Source) => Promise<Value>,
): Promise<Value> {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch (error) {
    throw new CheckpointError(`cannot read a checkpoint: ${messageOf(error)}`);
  }
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    for (let done = 0, got = 1; done < length && got > 0; done += got)
      got = readSync(descriptor, bytes, done, length - done, offset + done);
    return bytes;
  };
  try {
    return await use({ size: fstatSync(descriptor).size, read });
  } finally {
    closeSync(descriptor);
  }
}
