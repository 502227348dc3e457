// The folder that a run writes to. A file gets its name only once it is whole, and nothing that
// was there before is deleted or overwritten.
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  rmdirSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../src/messages/errors.js';
import { ExitCode, Stop } from './exit.js';
import { Lock } from './lock.js';
import { isHeld, renamePatiently } from './rename.js';
import { printWarning } from './terminal.js';

export const CHECKPOINT = 'checkpoint.knudsen';
export const REFINED_CASE = 'refined-case.yaml';
export const REFINED_MESH = 'refined-case.msh';
/** How a point of a scan ended. */
export const OUTCOME = 'point.json';
const LOCK = '.knudsen-lock';
const PARTIAL = '.knudsen-partial';
/** In the name of a file that could not replace one that a viewer holds. */
const STAND_IN = '.knudsen-new';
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

export const standInOf = (name: string): string => name.replace(/(\.\w+)?$/, `${STAND_IN}$&`);

export class Folder {
  private readonly ownLock: Lock;
  /** The files whose latest content is in a stand-in. */
  private readonly held = new Set<string>();

  constructor(readonly path: string) {
    this.ownLock = new Lock(this.file(LOCK), this.partial(`clock-${process.pid}`));
  }

  file(name: string): string {
    return join(this.path, name);
  }

  /** The file, or its stand-in if that is newer. */
  latest(name: string): string {
    const paths = [name, standInOf(name)].map((each) => this.file(each));
    const [own, standIn] = paths.map((path) => (existsSync(path) ? statSync(path).mtimeMs : 0));
    return paths[Number(standIn > own)];
  }

  /** Where a file lies until it is whole. */
  partial(name: string): string {
    return this.file(`.${name}${PARTIAL}`);
  }

  /** Before the run, so that no work is lost to a folder that cannot be written. */
  async lock(): Promise<void> {
    try {
      mkdirSync(this.path, { recursive: true });
      await this.ownLock.take();
      if (existsSync(this.partial(CHECKPOINT)))
        printWarning(
          `the last run in ${this.path} was killed while it saved, and the unfinished checkpoint is removed. SIGUSR1 leaves a run the time to save`,
        );
      for (const name of readdirSync(this.path))
        if (name.endsWith(PARTIAL)) rmSync(this.file(name), { force: true });
    } catch (error) {
      this.ownLock.release();
      if (error instanceof Stop) throw error;
      throw new Stop(`cannot write to ${this.path}: ${messageOf(error)}`, ExitCode.BadInput);
    }
  }

  /** Does nothing if it was not locked. */
  unlock(): void {
    for (const name of this.isLost ? [] : this.held) {
      try {
        renameSync(this.file(standInOf(name)), this.file(name));
      } catch {
        // It is still held, and the warning has said where the new one is.
      }
    }
    this.held.clear();
    this.ownLock.release();
  }

  get isLost(): boolean {
    return this.ownLock.isLost;
  }

  lossError(): Stop {
    return new Stop(`another run has taken over ${this.path}, so this one stops`, ExitCode.Failed);
  }

  /** Moves the files that this run might replace, or be mixed up with, into a folder of their own. */
  setAside(isInTheWay: (name: string) => boolean): void {
    this.moveAside(
      readdirSync(this.path).filter(
        (name) => OUR_NAMES.test(name.replace(STAND_IN, '')) && isInTheWay(name),
      ),
    );
  }

  protected moveAside(names: readonly string[]): void {
    if (names.length === 0) return;
    let count = 1;
    while (existsSync(this.file(`earlier-${count}`))) count++;
    const aside = this.file(`earlier-${count}`);
    mkdirSync(aside);
    for (const [index, name] of names.entries()) {
      try {
        renamePatiently(this.file(name), join(aside, name));
      } catch (error) {
        // The earlier results stay together.
        for (const moved of names.slice(0, index))
          renamePatiently(join(aside, moved), this.file(moved));
        rmdirSync(aside);
        const advice = isHeld(error) ? '. If a program has it open, close that' : '';
        throw new Stop(
          `cannot move the earlier ${this.file(name)} aside: ${messageOf(error)}${advice}`,
          ExitCode.BadInput,
        );
      }
    }
    printWarning(`${this.path} held earlier results, which are now in ${aside}`);
  }

  /** A viewer that holds the old file is no reason to lose a run, so the new one then lies beside it. */
  private publish(partial: string, name: string): void {
    const standIn = this.file(standInOf(name));
    try {
      (this.held.has(name) ? renameSync : renamePatiently)(partial, this.file(name));
    } catch (error) {
      if (!isHeld(error)) throw error;
      renamePatiently(partial, standIn);
      if (!this.held.has(name))
        printWarning(
          `cannot replace ${this.file(name)} while a program has it open; until then the new one is ${standIn}`,
        );
      this.held.add(name);
      return;
    }
    this.held.delete(name);
    try {
      rmSync(standIn, { force: true });
    } catch {
      // A viewer has that one now.
    }
  }

  /** Fills the partial file, and then gives it its name. */
  replace(name: string, fill: (partial: string) => void): void {
    if (this.isLost) throw this.lossError();
    const partial = this.partial(name);
    try {
      fill(partial);
      const descriptor = openSync(partial, 'r+');
      fsyncSync(descriptor);
      closeSync(descriptor);
      this.publish(partial, name);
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
