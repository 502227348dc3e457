// The answer, with its errors once the run has finished.
import type { Result } from '../src/index.js';
import { answerOf, describeAnswer, describeErrors, textsOf } from '../src/report/answer.js';
import { create, part, write } from './page.js';

function row(cells: readonly string[], index: number): HTMLElement {
  const line = create('tr', '');
  line.append(...cells.map((cell) => create(index === 0 ? 'th' : 'td', cell)));
  return line;
}

export function clearLoads(): void {
  part('loads').replaceChildren();
  write('loads-note', '');
  write('errors', '');
}

/** `task` is what is being done for the case's `accuracy`. */
export function showLoads(result: Result, task: string | undefined): void {
  const tables = answerOf(result).map((answer) => {
    const table = create('table', '');
    table.append(...textsOf(answer).map(row));
    return table;
  });
  part('loads').replaceChildren(...tables);
  write(
    'loads-note',
    tables.length > 0
      ? describeAnswer(result)
      : 'No wall takes a load, and no gas crosses an opening.',
  );
  write('errors', task ? `${task}…` : describeErrors(result.summary));
}
