// The file that keeps a second run out of a folder. One whose run has died is taken over.
import {
  closeSync,
  fstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { readSystemFile } from '../src/node/system-file.js';
import { ExitCode, Stop } from './exit.js';
import { BEAT_MILLISECONDS, longestSilence, startBeating, stopBeating } from './heartbeat.js';
import { signals } from './signals.js';
import { printWarning } from './terminal.js';

const DEAD_AFTER_MILLISECONDS = 30_000;
// Even an old lock is watched for a while, since two machines' clocks may disagree.
const LEAST_WATCH_MILLISECONDS = 4 * BEAT_MILLISECONDS;

/** Where a process number has its meaning. Containers can share a host's name, and so can two machines. */
function identifySystem(): string {
  try {
    return `${readSystemFile('/proc/sys/kernel/random/boot_id').trim()}/${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return '';
  }
}

/** The start tells a process from a later one with its number. Both are empty except on Linux. */
function inspectProcess(pid: number): { state: string; start: string } {
  const fields = readSystemFile(`/proc/${pid}/stat`).replace(/.*\) /s, '').split(' ');
  return { state: fields[0], start: fields.at(19) ?? '' };
}

function isRunningHere(pid: number, startedAt: string): boolean {
  if (!(pid > 0) || pid === process.pid) return false;
  const { state, start } = inspectProcess(pid);
  if (state === 'Z' || (start && startedAt && start !== startedAt)) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

interface Sighting {
  text: string;
  writtenAt: number;
}

/** Opening a file makes a network file system ask its server, which `stat` alone does not. */
function look(path: string): Sighting | undefined {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
  try {
    return { text: readFileSync(descriptor, 'utf8'), writtenAt: fstatSync(descriptor).mtimeMs };
  } finally {
    closeSync(descriptor);
  }
}

export class Lock {
  private text: string | undefined;
  private wasLost = false;

  /** `spare` is a path beside it that may be written. */
  constructor(
    private readonly path: string,
    private readonly spare: string,
  ) {}

  async take(): Promise<void> {
    const found = look(this.path);
    if (found) {
      const [pid, host = hostname(), system = identifySystem(), start = ''] = found.text.split(' ');
      const owner = `process ${pid} on ${host}`;
      const isHere = host === hostname() && system === identifySystem();
      if (isHere ? isRunningHere(Number(pid), start) : await this.isBeating(found, owner))
        throw new Error(`${owner} is writing there. If it is not, delete ${this.path}`);
      if (look(this.path)?.text === found.text) rmSync(this.path, { force: true });
    }
    const { pid } = process;
    const text = [pid, hostname(), identifySystem(), inspectProcess(pid).start].join(' ');
    writeFileSync(this.path, text, { flag: 'wx' });
    startBeating(this.path, (this.text = text));
  }

  /** A run that was suspended for long may wake to find that another has its folder, or has come and gone. */
  get isLost(): boolean {
    if (this.text === undefined) return false;
    const seen = look(this.path);
    return (this.wasLost ||= seen
      ? seen.text !== this.text
      : longestSilence() > LEAST_WATCH_MILLISECONDS);
  }

  release(): void {
    if (this.text === undefined) return;
    stopBeating(this.path);
    if (!this.isLost) rmSync(this.path, { force: true });
    [this.text, this.wasLost] = [undefined, false];
  }

  /** By the clock that dates the files. */
  private now(): number {
    writeFileSync(this.spare, 'now');
    const time = statSync(this.spare, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    rmSync(this.spare, { force: true });
    return time;
  }

  /** A process on another machine cannot be asked, so its lock is watched. */
  private async isBeating({ text, writtenAt }: Sighting, owner: string): Promise<boolean> {
    const age = Math.max(0, this.now() - writtenAt);
    const patience = Math.max(LEAST_WATCH_MILLISECONDS, DEAD_AFTER_MILLISECONDS - age);
    printWarning(
      `${this.path} is from ${owner}; waiting up to ${Math.ceil(patience / 1000)} s to see if that still runs`,
    );
    for (const end = performance.now() + patience; performance.now() < end;) {
      await setTimeout(BEAT_MILLISECONDS / 4);
      if (signals.isInterrupted)
        throw new Stop('interrupted before the run began', ExitCode.Interrupted);
      const seen = look(this.path);
      if (!seen) return false;
      if (seen.text !== text || seen.writtenAt !== writtenAt) return true;
    }
    return false;
  }
}
