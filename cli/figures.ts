// What the command says before and after a run.
import { brief } from '../src/messages/phrases.js';
import type { Result, Summary } from '../src/output/types.js';
import { rangeOf } from '../src/plot/values.js';
import { answerOf, describeErrors, isBlank } from '../src/report/answer.js';
import { describeSeconds, percent } from './progress.js';

export function describeRegime(regime: Summary['regime'], isReal: boolean): string {
  const { epsilon, knudsen, rarefaction, length, density, temperature } = regime;
  const basis = isReal
    ? `a length of ${brief(length)} m, at ${brief(density)} kg/m³ and ${brief(temperature)} K`
    : 'unit length, density and temperature';
  return `ε = ${brief(epsilon)}, Kn = ${brief(knudsen)}, δ = ${brief(rarefaction)} for ${basis}`;
}

function describeRun({ time, steps, seconds, kineticShare, residual }: Summary): string {
  if (residual !== undefined)
    return `The residual is ${brief(residual, 2)} after ${steps} iterations and ${describeSeconds(seconds)}.`;
  return `Reached t = ${brief(time)} in ${steps} steps and ${describeSeconds(seconds)}, with ${percent(kineticShare)} of the cells kinetic on average.`;
}

function answerLines(result: Result): string[][] {
  return answerOf(result).flatMap(({ kind, columns, rows }) =>
    rows.map(({ name, cells }) => {
      const figures = columns.flatMap(({ name: title, unit }, column) =>
        isBlank(cells[column])
          ? []
          : `${title.toLowerCase()} ${cells[column]}${unit === 'scaled' ? '' : ` ${unit}`}`,
      );
      return [`${kind.toLowerCase()} ${name.replace(/\s/g, ' ')}`, figures.join(', ')];
    }),
  );
}

/** With enough digits to tell its ends apart. */
function describeRange(low: number, high: number): string {
  const digits = [4, 6, 8].find((count) => brief(low, count) !== brief(high, count));
  return digits ? `${brief(low, digits)} to ${brief(high, digits)}` : brief(low);
}

function fieldLines(result: Result): string[][] {
  return (['density', 'temperature', 'ux', 'uy'] as const).flatMap((name) => {
    const [low, high] = rangeOf([result], name);
    return low === 0 && high === 0 ? [] : [[name, describeRange(low, high)]];
  });
}

/** The answer comes first, as in the report. */
export function describeResult(result: Result): string {
  const lines = [...answerLines(result), ...fieldLines(result)];
  const width = Math.max(...lines.map(([name]) => name.length));
  return [
    ...lines.map(([name, figures]) => `  ${name.padEnd(width)}  ${figures}`),
    describeErrors(result.summary),
    describeRun(result.summary),
  ].join('\n');
}
