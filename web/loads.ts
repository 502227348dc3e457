// The answer, with its errors once the run has finished.
import type { Result } from '../src/index.js';
import {
  answerOf,
  describeAnswer,
  describeErrors,
  isBlank,
  textsOf,
} from '../src/report/answer.js';
import { create, part, write } from './page.js';

/** A list that wraps, since a table with error bars is wider than the room beside the plot. */
function entry(
  [kind, ...titles]: readonly string[],
  [name, ...cells]: readonly string[],
): HTMLElement[] {
  const list = create('dl', '');
  for (const [column, cell] of cells.entries()) {
    if (isBlank(cell)) continue;
    list.appendChild(create('div', '')).append(create('dt', titles[column]), create('dd', cell));
  }
  return [create('h3', `${kind} ${name}`), list];
}

export function clearLoads(): void {
  part('loads').replaceChildren();
  write('loads-note', '');
  write('errors', '');
}

/** `task` is what is being done for the case's `accuracy`. */
export function showLoads(result: Result, task: string | undefined): void {
  const tables = answerOf(result).map(textsOf);
  part('loads').replaceChildren(
    ...tables.flatMap(([header, ...rows]) => rows.flatMap((row) => entry(header, row))),
  );
  const whyNone =
    result.loads.length > 0
      ? 'Every load is zero.'
      : 'Every side is periodic, so there are no loads.';
  write('loads-note', tables.length > 0 ? describeAnswer(result) : whyNone);
  write('errors', task ? `${task}…` : describeErrors(result.summary));
}
