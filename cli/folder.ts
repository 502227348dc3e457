// The folder that a run writes to. A file gets its name only once it is whole, and nothing that
// was there before is deleted or overwritten.
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../src/messages/errors.js';
import { ExitCode, Stop } from './exit.js';
import { printWarning } from './terminal.js';

export const CHECKPOINT = 'checkpoint.knudsen';
export const REFINED_CASE = 'refined-case.yaml';
export const REFINED_MESH = 'refined-case.msh';
/** How a point of a scan ended. */
export const OUTCOME = 'point.json';
const LOCK = '.knudsen-lock';
const PARTIAL = '.knudsen-partial';
/** Every name that a run may write. */
const OUR_NAMES =
  /^(fields(-\d{4,})?\.(csv|vtu|npz)|fields\.pvd|(boundaries|residuals|distributions|loads|probes|sections)\.csv|plot-[\w-]+\.svg|(summary|point)\.json|refined-case\.(yaml|msh)|report\.html|(checkpoint|state)\.knudsen)$/;

/** A name is the user's text, so only its harmless characters reach a path. */
export function defaultFolder(name = ''): string {
  const plain = name
    .replace(/[^\p{L}\p{N}_.-]+/gu, '-')
    .slice(0, 60)
    .replace(/^[.-]+|[.-]+$/g, '');
  return join('results', plain || 'case');
}

/** A process on another machine cannot be asked, so it counts as running. */
function isRunning(owner: string): boolean {
  const [pid, host = hostname()] = owner.split(' ');
  try {
    return (
      host !== hostname() ||
      (Number(pid) > 0 && Number(pid) !== process.pid && process.kill(Number(pid), 0))
    );
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export class Folder {
  constructor(readonly path: string) {}

  file(name: string): string {
    return join(this.path, name);
  }

  /** Where a file lies until it is whole. */
  partial(name: string): string {
    return this.file(`.${name}${PARTIAL}`);
  }

  /** Before the run, so that no work is lost to a folder that cannot be written. */
  lock(): void {
    const lock = this.file(LOCK);
    try {
      mkdirSync(this.path, { recursive: true });
      const owner = existsSync(lock) ? readFileSync(lock, 'utf8') : undefined;
      if (owner && isRunning(owner))
        throw new Error(
          `process ${owner.replace(' ', ' on ')} is writing there. If it is not, delete ${lock}`,
        );
      if (owner !== undefined) rmSync(lock);
      writeFileSync(lock, `${process.pid} ${hostname()}`, { flag: 'wx' });
      for (const name of readdirSync(this.path))
        if (name.endsWith(PARTIAL)) rmSync(this.file(name));
    } catch (error) {
      throw new Stop(`cannot write to ${this.path}: ${messageOf(error)}`, ExitCode.BadInput);
    }
  }

  unlock(): void {
    rmSync(this.file(LOCK), { force: true });
  }

  /** Moves the files that this run might replace, or be mixed up with, into a folder of their own. */
  setAside(isInTheWay: (name: string) => boolean): void {
    this.moveAside(
      readdirSync(this.path).filter((name) => OUR_NAMES.test(name) && isInTheWay(name)),
    );
  }

  protected moveAside(names: readonly string[]): void {
    if (names.length === 0) return;
    let count = 1;
    while (existsSync(this.file(`earlier-${count}`))) count++;
    const aside = this.file(`earlier-${count}`);
    mkdirSync(aside);
    for (const name of names) renameSync(this.file(name), join(aside, name));
    printWarning(`${this.path} held earlier results, which are now in ${aside}`);
  }

  /** Fills the partial file, and then gives it its name. */
  replace(name: string, fill: (partial: string) => void): void {
    const partial = this.partial(name);
    try {
      fill(partial);
      const descriptor = openSync(partial, 'r+');
      fsyncSync(descriptor);
      closeSync(descriptor);
      renameSync(partial, this.file(name));
    } catch (error) {
      rmSync(partial, { force: true });
      throw new Stop(`cannot write ${this.file(name)}: ${messageOf(error)}`, ExitCode.Failed);
    }
  }

  write(name: string, content: string | Uint8Array): void {
    this.writePieces(name, [content]);
  }

  writePieces(name: string, pieces: Iterable<string | Uint8Array>): void {
    this.replace(name, (partial) => {
      const descriptor = openSync(partial, 'w');
      try {
        for (const piece of pieces) writeFileSync(descriptor, piece);
      } finally {
        closeSync(descriptor);
      }
    });
  }
}
