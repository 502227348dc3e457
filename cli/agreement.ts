// Ranks that were asked for different things would give a wrong answer, or wait for each other for ever.
import { createHash, randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  rmdirSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import manifest from '../package.json' with { type: 'json' };
import { messageOf } from '../src/messages/errors.js';
import type { Mpi } from '../src/node/mpi.js';
import { ExitCode, Stop, describeFailure } from './exit.js';
import type { Folder } from './folder.js';

// A network file system may take a moment to show a new file.
const LOOKS = 20;
const LOOK_EVERY_MILLISECONDS = 150;
const LONGEST_SHOWN = 80;

/** What must be the same on every rank, under the names that a user knows. */
export type Terms = Record<string, unknown>;

const digestOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 12);

/** Each plain value as a short text, after its path. */
function flatten(value: unknown, path: string): [path: string, text: string][] {
  if (value === undefined) return [];
  if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return [[path, `data with the digest ${digestOf(bytes)}`]];
  }
  const parts = typeof value === 'object' && value ? Object.entries(value) : [];
  if (parts.length > 0)
    return parts.flatMap(([key, part]) => flatten(part, path ? `${path}.${key}` : key));
  const text = JSON.stringify(value);
  return [[path, text.length > LONGEST_SHOWN ? `a text with the digest ${digestOf(text)}` : text]];
}

/** If the work throws on one rank it throws on all, so that none is left waiting. */
export async function onAllOrNone<Value>(
  mpi: Mpi | undefined,
  work: () => Promise<Value> | Value,
): Promise<Value> {
  if (!mpi) return work();
  let outcome: { value: Value } | undefined;
  let failure: { message: string; exitCode: number } | undefined;
  try {
    outcome = { value: await work() };
  } catch (error) {
    const { message, exitCode } = describeFailure(error);
    failure = { message, exitCode };
  }
  // A rank that is done early sleeps here, where in a reduction it would spin.
  await mpi.meet(Infinity);
  const failures = mpi.collect(failure);
  const first = failures.find(Boolean);
  if (outcome && !first) return outcome.value;
  const { message = '', exitCode = ExitCode.Failed } = first ?? {};
  const isCommon = failures.every((each) => each?.message === message);
  throw new Stop(isCommon ? message : `rank ${failures.findIndex(Boolean)}: ${message}`, exitCode);
}

function refuseDifference(what: string, first: string, rank: number, other: string): never {
  throw new Stop(
    `the ranks differ in ${what}: rank 0 has ${first}, and rank ${rank} has ${other}`,
    ExitCode.BadInput,
  );
}

/** The first thing that ranks say to each other, so every version must say it in this form. */
export function agreeOnVersion(mpi: Mpi): void {
  // The bundle names its other files by their content, so its digest covers them.
  const build = digestOf(readFileSync(new URL(import.meta.url)));
  const versions = mpi.collect(`knudsen ${manifest.version} (build ${build})`);
  const odd = versions.findIndex((version) => version !== versions[0]);
  if (odd < 0) return;
  const [first, other] = [0, odd].map((rank) =>
    versions[rank].startsWith('knudsen ') ? versions[rank] : 'an earlier one',
  );
  refuseDifference('their version', first, odd, other);
}

export function agreeOn(mpi: Mpi | undefined, terms: Terms): void {
  if (!mpi) return;
  const entries = flatten(terms, '');
  const digests = mpi.collect(digestOf(JSON.stringify(entries)));
  const odd = digests.findIndex((digest) => digest !== digests[0]);
  if (odd < 0) return;
  const all = mpi.collect([0, odd].includes(mpi.rank) ? entries : []);
  const [first, other] = [new Map(all[0]), new Map(all[odd])];
  const path = [...first.keys(), ...other.keys()].find((key) => first.get(key) !== other.get(key));
  if (path === undefined)
    throw new Stop(`ranks 0 and ${odd} have their keys in different orders`, ExitCode.BadInput);
  refuseDifference(path, first.get(path) ?? 'nothing', odd, other.get(path) ?? 'nothing');
}

async function appears(folder: Folder, file: string): Promise<boolean> {
  for (let look = 0; look < LOOKS; look++) {
    if (existsSync(file)) return true;
    await setTimeout(LOOK_EVERY_MILLISECONDS);
    // Listing a folder refreshes what a network file system remembers of it.
    if (existsSync(folder.path)) readdirSync(folder.path);
  }
  return false;
}

/** One path can be two disks, and two paths one folder. So the first rank leaves a mark, and the others look for it. */
export async function agreeOnFolder(mpi: Mpi | undefined, folder: Folder): Promise<void> {
  if (!mpi) return;
  const place = `${resolve(folder.path)} on ${hostname()}`;
  const [first] = mpi.collect(mpi.rank === 0 ? { place, mark: randomUUID() } : undefined);
  const mark = folder.partial(first?.mark ?? '');
  const isNew = await onAllOrNone(mpi, () => {
    if (mpi.rank > 0) return false;
    try {
      const made = mkdirSync(folder.path, { recursive: true });
      writeFileSync(mark, '');
      return made !== undefined;
    } catch (error) {
      throw new Stop(`cannot write to ${folder.path}: ${messageOf(error)}`, ExitCode.BadInput);
    }
  });
  const strays = mpi.collect((await appears(folder, mark).catch(() => false)) ? '' : place);
  const odd = strays.findIndex(Boolean);
  if (mpi.rank === 0) rmSync(mark, { force: true });
  if (odd < 0) return;
  if (isNew && readdirSync(folder.path).length === 0) rmdirSync(folder.path);
  refuseDifference('their output folder', first?.place ?? '', odd, strays[odd]);
}
