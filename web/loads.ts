// The loads on the boundaries, with their errors once the run has finished.
import type { Result } from '../src/index.js';
import { describeErrors, loadTexts } from '../src/report/loads.js';
import { create, part, write } from './page.js';

const OF_SOLIDS = { forceX: 'Force x', forceY: 'Force y', heat: 'Heat', massFlow: 'Mass flow' };
const OF_SIDES = {
  pressure: 'Pressure',
  shear: 'Shear',
  heatFlux: 'Heat flux',
  massFlux: 'Mass flux',
};

function row(tag: string, cells: readonly string[]): HTMLElement {
  const line = create('tr', '');
  line.append(...cells.map((cell) => create(tag, cell)));
  return line;
}

export function clearLoads(): void {
  part('loads').replaceChildren();
  write('errors', '');
}

/** `task` is what is being done for the case's `accuracy`. */
export function showLoads(result: Result, task: string | undefined): void {
  const texts = loadTexts(result);
  const rows = [OF_SOLIDS, OF_SIDES].flatMap((columns) => {
    const own = texts.filter(({ isSolid }) => isSolid === (columns === OF_SOLIDS));
    if (own.length === 0) return [];
    return [
      row('th', [columns === OF_SOLIDS ? 'Solid' : 'Side', ...Object.values(columns)]),
      ...own.map(({ name, values }) =>
        row('td', [name, ...Object.keys(columns).map((column) => values[column])]),
      ),
    ];
  });
  part('loads').replaceChildren(...rows);
  write('errors', task ? `${task}…` : describeErrors(result.summary));
}
