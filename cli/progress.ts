import type { Progress } from '../src/index.js';
import { brief } from '../src/messages/phrases.js';
import { printNote, printStatus } from './terminal.js';

const LINES_IN_A_PIPE = 5;

/** In seconds. It grows, so that a long run does not fill its log. */
const longestSilence = (seconds: number): number => Math.min(600, Math.max(10, seconds / 5));

export function describeSeconds(seconds: number): string {
  if (seconds < 100) return `${brief(seconds, 2)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${brief(seconds / 3600, 2)} h`;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

function describeProgress({
  time,
  endTime,
  steps,
  seconds,
  kineticShare,
  residual,
}: Progress): string {
  const pace = [
    `${brief(steps / seconds, 3)} ${time > 0 ? 'steps' : 'sweeps'}/s`,
    `${percent(kineticShare)} kinetic`,
  ];
  if (residual !== undefined)
    return [`iteration ${steps}`, `residual ${residual.toExponential(1)}`, ...pace].join('  ');
  const left = describeSeconds((seconds * (endTime - time)) / time);
  return [percent(time / endTime).padStart(4), `t = ${brief(time)}`, ...pace, `${left} left`].join(
    '  ',
  );
}

/** One line that changes in a terminal, and plain lines now and then in a pipe. */
export function createProgressPrinter(): (progress: Progress) => void {
  let printed = -Infinity;
  let last: Progress | undefined;
  let printedAt = 0;
  return (progress) => {
    if (progress.task) {
      // The levels stay on the screen, and the rest passes.
      if (process.stderr.isTTY && !progress.task.startsWith('Level')) printStatus(progress.task);
      else if (progress.task !== last?.task) printNote(progress.task);
      last = progress;
      return;
    }
    if (last && progress.velocities !== last.velocities)
      printNote(
        `The velocity grid has gone from ${last.velocities} to ${progress.velocities} points.`,
      );
    last = progress;
    const { time, endTime, residual } = progress;
    const due = Math.floor(
      residual === undefined ? (LINES_IN_A_PIPE * time) / endTime : -Math.log10(residual) / 2,
    );
    if (process.stderr.isTTY) printStatus(describeProgress(progress));
    else if (due > printed || progress.seconds > printedAt + longestSilence(printedAt)) {
      printNote(describeProgress(progress));
      printedAt = progress.seconds;
    }
    printed = Math.max(printed, due);
  };
}
