// Windows, and a folder that it shares, refuses to move or replace a file that a program has open.
import { renameSync } from 'node:fs';
import { sleep } from './sleep.js';

// Together about two seconds, which outlasts a virus scanner or a viewer that only reads.
const WAITS_IN_MILLISECONDS = [10, 30, 100, 300, 600, 1000];

export function isHeld(error: unknown): boolean {
  return ['EPERM', 'EACCES', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '');
}

export function renamePatiently(from: string, to: string): void {
  for (const wait of WAITS_IN_MILLISECONDS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!isHeld(error)) throw error;
      sleep(wait);
    }
  }
  renameSync(from, to);
}
