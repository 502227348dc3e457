// `knudsen scan`. Under MPI each rank runs a stretch of the points by itself, and the first keeps the table.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { refuse } from '../src/messages/errors.js';
import type { Mpi } from '../src/node/mpi.js';
import type { Outcome, ScanRow } from '../src/output/scan.js';
import { casesOf } from '../src/run/scan-rules.js';
import { pause } from '../src/runtime/pause.js';
import { Ranks } from '../src/runtime/ranks.js';
import { agreeOn, agreeOnFolder, onAllOrNone } from './agreement.js';
import { ExitCode, Stop } from './exit.js';
import { defaultFolder } from './folder.js';
import { type Flags, resourcesFor } from './job.js';
import { openCase, readSetting } from './load.js';
import { describeSeconds } from './progress.js';
import { onEveryRank } from './ranks.js';
import { type Point, ScanFolder, TABLE, pointOf } from './scan-folder.js';
import { type Setup, runPoint } from './scan-point.js';
import { signals } from './signals.js';
import { contentOf, loadStart } from './start.js';
import { printNote, printOutput, silence } from './terminal.js';
import { readVariation } from './vary.js';

const LOOK_EVERY_MILLISECONDS = 250;

interface Scan {
  points: Point[];
  /** Of each point, as far as this rank knows. */
  outcomes: Outcome[];
  folder: ScanFolder;
  setup: Setup;
  ranks: Ranks;
  isQuiet: boolean;
}

/** A failure may have been the machine's, so such a point is tried again. */
const isOpen = ({ status }: Outcome): boolean => status === 'pending' || status === 'failed';

const rowsOf = ({ points, outcomes }: Scan): ScanRow[] =>
  points.map(({ value }, index) => ({ ...outcomes[index], value }));

function describeOutcome({ status, reason, iterations, steps, seconds = 0 }: Outcome): string {
  if (reason !== undefined) return `${status}: ${reason}`;
  return `${status} in ${steps ?? 0} ${iterations === undefined ? 'steps' : 'iterations'} and ${describeSeconds(seconds)}`;
}

/** The indices of this rank's points. They follow one another, so that each has a neighbour to start from. */
function stretchOf({ outcomes, ranks: { rank, size } }: Scan): number[] {
  const open = [...outcomes.keys()].filter((index) => isOpen(outcomes[index]));
  const [from, to] = [rank, rank + 1].map((each) => Math.ceil((each * open.length) / size));
  return open.slice(from, to);
}

async function runStretch(scan: Scan, stretch: readonly number[]): Promise<void> {
  const { points, outcomes, folder, setup, ranks, isQuiet } = scan;
  for (const index of stretch) {
    // Short runs never pause, and a signal is heard only in a pause.
    await pause();
    if (signals.isInterrupted) return;
    const point = points[index];
    const neighbour = points.filter((_, at) => at < index && outcomes[at].status === 'done').at(-1);
    try {
      outcomes[index] = await runPoint(
        point,
        folder.folderOf(point),
        neighbour && folder.folderOf(neighbour),
        setup,
      );
    } catch (error) {
      if (error instanceof Stop && error.exitCode === ExitCode.Interrupted) return;
      throw error;
    }
    await folder.writeOutcome(point, outcomes[index]);
    if (ranks.isFirst) writeTable(scan);
    if (!isQuiet)
      printNote(
        `${index + 1} of ${points.length}, ${point.label}: ${describeOutcome(outcomes[index])}`,
      );
  }
}

/** With what the other ranks have left in their folders. That stays out of `outcomes`, so no start depends on timing. */
function writeTable(scan: Scan): void {
  const { points, folder, ranks } = scan;
  const outcomes = scan.outcomes.map((outcome, index) =>
    ranks.size > 1 && isOpen(outcome) ? folder.readOutcome(points[index]) : outcome,
  );
  folder.writeTable(rowsOf({ ...scan, outcomes }));
}

/** Ranks that are busy make no calls in common, so news passes through the folder. Returns a way to end that. */
function keepInTouch(scan: Scan): () => void {
  const { folder, ranks } = scan;
  const stopSign = folder.partial('stop');
  const timer = setInterval(() => {
    try {
      if (existsSync(stopSign)) signals.isInterrupted = true;
      else if (signals.isInterrupted) writeFileSync(stopSign, '');
      if (ranks.isFirst) writeTable(scan);
    } catch {
      // If the folder cannot be written, the end of the point says so.
    }
  }, LOOK_EVERY_MILLISECONDS);
  return () => {
    clearInterval(timer);
  };
}

async function runPoints(scan: Scan, mpi: Mpi | undefined): Promise<void> {
  const { outcomes, ranks, folder } = scan;
  const stretch = stretchOf(scan);
  const loseTouch = mpi && keepInTouch(scan);
  // Each rank speaks for its own points.
  silence(false);
  try {
    await onAllOrNone(mpi, () => runStretch(scan, stretch));
  } finally {
    silence(!ranks.isFirst);
    loseTouch?.();
  }
  const found = ranks.collect(stretch.map((index) => [index, outcomes[index]] as const));
  for (const [index, outcome] of found.flat()) outcomes[index] = outcome;
  if (ranks.isFirst) rmSync(folder.partial('stop'), { force: true });
}

function conclude({ points, outcomes, folder, ranks, isQuiet }: Scan): void {
  const count = (status: Outcome['status']): number =>
    outcomes.filter((outcome) => outcome.status === status).length;
  const tally = `${count('done')} of ${points.length} points are done`;
  if (ranks.any(signals.isInterrupted) && outcomes.some(isOpen))
    throw new Stop(`interrupted: ${tally}\nrun the same command to go on`, ExitCode.Interrupted);
  if (!isQuiet) printOutput(`${tally}. The table is ${folder.file(TABLE)}`);
  const faults = points.flatMap(({ label }, index) =>
    outcomes[index].status === 'done' ? [] : `  ${label} ${describeOutcome(outcomes[index])}`,
  );
  if (faults.length > 0)
    throw new Stop(
      [`${faults.length} of ${points.length} points did not succeed:`, ...faults].join('\n'),
      ExitCode.Failed,
    );
}

async function readScan(source: string, flags: Flags & { vary: string }) {
  const variation = readVariation(flags.vary);
  const { key } = variation;
  for (const setting of (flags.set ?? []).map(readSetting))
    if (`${setting.key}.`.startsWith(`${key}.`))
      refuse('--set', `expected a key that --vary does not replace, got ${setting.key}`);
  const caseWith = await openCase(source, flags.set);
  const cases = await casesOf(variation, (value) => caseWith({ key, value }));
  const given = flags.from === undefined ? undefined : await loadStart(flags.from);
  return { variation, caseWith, cases, given };
}

export function scanCase(source: string, flags: Flags & { vary: string }): Promise<void> {
  return onEveryRank(async (mpi) => {
    const ranks = new Ranks(mpi);
    agreeOn(mpi, { 'the command': 'scan' });
    const { variation, caseWith, cases, given } = await onAllOrNone(mpi, () =>
      readScan(source, flags),
    );
    agreeOn(mpi, { '--vary': variation, '--from': contentOf(given) });
    for (const input of cases) agreeOn(mpi, { ...input });
    const { key, values } = variation;
    const points = cases.map((input, index) => pointOf(key, values[index], input, given));
    const folder = new ScanFolder(flags.out ?? `${defaultFolder(cases[0].name)}-scan`);
    await agreeOnFolder(mpi, folder);
    const isQuiet = Boolean(flags.quiet);
    const setup = {
      resources: { ...resourcesFor(flags, mpi), communicator: undefined },
      // The progress of several ranks would share one line.
      flags: { ...flags, quiet: isQuiet || ranks.size > 1 },
      given,
    };
    const scan: Scan = { points, outcomes: [], folder, setup, ranks, isQuiet };
    let unlock: (() => void) | undefined;
    try {
      await onAllOrNone(mpi, async () => {
        if (!ranks.isFirst) return;
        await folder.lock();
        unlock = folder.unlock.bind(folder);
        await folder.claim(key, points, async (value) =>
          pointOf(key, value, await caseWith({ key, value }), given),
        );
        scan.outcomes = points.map((point) => folder.readOutcome(point));
        writeTable(scan);
      });
      [scan.outcomes] = ranks.collect(scan.outcomes);
      const finished = scan.outcomes.filter((outcome) => !isOpen(outcome)).length;
      if (finished > 0 && !isQuiet)
        printNote(`${finished} of ${points.length} points are in ${folder.path} already.`);
      await runPoints(scan, mpi);
      await onAllOrNone(mpi, () => {
        if (!ranks.isFirst) return;
        folder.writeTable(rowsOf(scan));
        folder.writePlots(rowsOf(scan), variation);
      });
    } finally {
      unlock?.();
    }
    conclude(scan);
  }, flags);
}
