import { readFileSync } from 'node:fs';

/** Empty if there is no such file, as on any system but Linux. */
export function readSystemFile(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
