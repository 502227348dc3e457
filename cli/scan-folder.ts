// The folder of a scan: which scan it holds, how each point ended, the table and the plots.
import manifest from '../package.json' with { type: 'json' };
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import type { Case } from '../src/case/types.js';
import { type Outcome, type ScanRow, scanTable, textOfValue } from '../src/output/scan.js';
import { type ScanAxis, toScanSvg } from '../src/plot/scan.js';
import type { Start } from '../src/problem/start.js';
import { Folder, OUTCOME } from './folder.js';

export const TABLE = 'scan.csv';
const CONTENTS = 'scan.json';
const OUR_FILES = /^scan(\.csv|\.json|-(boundaries|sections)\..*\.svg)$/;

export interface Point {
  value: unknown;
  input: Case;
  /** `key=value`, for people. */
  label: string;
  /** Of its folder. */
  name: string;
  fingerprint: string;
}

/** Every point that the scan in a folder has been asked for. */
interface Contents {
  key: string;
  points: { value: unknown; folder: string; fingerprint: string }[];
}

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Only harmless characters reach a path. A digest keeps apart the texts that then look alike. */
function safeName(text: string, mayClash = false): string {
  const plain = text.replace(/[^\w.=+-]+/g, '-').slice(0, 100);
  return plain === text && !mayClash ? text : `${plain}-${digestOf(text).slice(0, 8)}`;
}

export function pointOf(key: string, value: unknown, input: Case, given?: Start): Point {
  const text = textOfValue(value);
  const label = `${key}=${text}`;
  // Some file systems know no capitals, and drop a final dot.
  const name = safeName(label, /[A-Z]|\.$/.test(text));
  const fingerprint = createHash('sha256').update(JSON.stringify([manifest.version, input]));
  // A guess at a steady state is no part of the answer.
  if (given && !input.steady)
    for (const numbers of [given.states, ...given.edges]) fingerprint.update(numbers);
  return { value, input, label, name, fingerprint: fingerprint.digest('hex') };
}

function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

export class ScanFolder extends Folder {
  private lastTable = '';

  folderOf({ name }: Point): Folder {
    return new Folder(this.file(name));
  }

  private readContents(): Contents | undefined {
    const contents = readJson(this.file(CONTENTS)) as
      { points?: ({ folder?: unknown } | null)[] } | null | undefined;
    const isWhole =
      Array.isArray(contents?.points) &&
      contents.points.every((point) => typeof point?.folder === 'string');
    return isWhole ? (contents as Contents) : undefined;
  }

  /** Keeps the scan that is there if each of its values would still get the same case, and else sets it aside. */
  async claim(
    key: string,
    points: readonly Point[],
    pointAt: (value: unknown) => Promise<Point>,
  ): Promise<void> {
    const earlier = this.readContents();
    let isSame = earlier?.key === key;
    for (const { value, folder, fingerprint } of earlier?.points ?? []) {
      if (!isSame) break;
      const now =
        points.find(({ name }) => name === folder) ?? (await pointAt(value).catch(() => undefined));
      isSame = now?.fingerprint === fingerprint;
    }
    const theirs = earlier?.points ?? [];
    const kept = isSame ? theirs : [];
    const added = points.filter(({ name }) => !kept.some(({ folder }) => folder === name));
    this.moveAside(
      readdirSync(this.path).filter(
        (name) =>
          added.some((point) => point.name === name) ||
          (!isSame && (OUR_FILES.test(name) || theirs.some(({ folder }) => folder === name))),
      ),
    );
    const contents: Contents = {
      key,
      points: [
        ...kept,
        ...added.map(({ value, name, fingerprint }) => ({ value, folder: name, fingerprint })),
      ],
    };
    this.write(CONTENTS, `${JSON.stringify(contents, null, 2)}\n`);
  }

  readOutcome(point: Point): Outcome {
    const stored = readJson(this.folderOf(point).file(OUTCOME)) as
      (Outcome & Pick<Point, 'fingerprint'>) | null | undefined;
    return stored?.fingerprint === point.fingerprint && Array.isArray(stored.readings)
      ? stored
      : { status: 'pending', readings: [] };
  }

  async writeOutcome(point: Point, outcome: Outcome): Promise<void> {
    const folder = this.folderOf(point);
    // A case that cannot be set up has not made its folder.
    await folder.lock();
    try {
      folder.write(OUTCOME, `${JSON.stringify({ ...outcome, fingerprint: point.fingerprint })}\n`);
    } finally {
      folder.unlock();
    }
  }

  writeTable(rows: readonly ScanRow[]): void {
    const table = scanTable(rows);
    if (table !== this.lastTable) this.write(TABLE, table);
    this.lastTable = table;
  }

  writePlots(rows: readonly ScanRow[], axis: ScanAxis): void {
    const readings = rows.flatMap((row) => (row.status === 'done' ? row.readings : []));
    const notable = new Set(readings.filter(({ unit }) => unit).map(({ title }) => title));
    const titles = [...new Set(readings.map(({ title }) => title))];
    for (const title of titles) {
      const mayClash = titles.some(
        (other) => other !== title && other.toLowerCase() === title.toLowerCase(),
      );
      const name = `scan-${safeName(title, mayClash)}.svg`;
      // A plot from another list of values must not go stale.
      if (notable.has(title) || existsSync(this.file(name)))
        this.write(name, toScanSvg(rows, title, axis));
    }
  }
}
