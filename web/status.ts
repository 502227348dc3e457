// The figures, warnings and buttons that say how a run is going.
import type { Result } from '../src/index.js';
import { brief, create, find, part, write } from './page.js';
import type { State } from './run.js';

const STATES: Record<State | 'waiting', string> = {
  waiting: 'Not started',
  starting: 'Setting up',
  running: 'Running',
  pausing: 'Pausing',
  paused: 'Paused',
  finished: 'Finished',
  failed: 'Failed',
};
const progress = find('progress', HTMLProgressElement);

export function showNotice(text: string, kind: 'failure' | 'advice' = 'advice'): void {
  write('notice', text);
  part('notice').className = kind;
}

/** The buttons stay enabled, since a disabled one would drop the keyboard's focus. */
export function showState(state: State | 'waiting'): void {
  write('state', STATES[state]);
  const isBusy = state === 'running' || state === 'pausing';
  write('run', isBusy ? 'Pause' : state === 'finished' ? 'Run again' : 'Run');
  if (state === 'finished') progress.value = 1;
}

export function clearFigures(): void {
  for (const id of ['clock', 'steps', 'kinetic-share', 'speed']) write(id, '–');
  part('warnings').replaceChildren();
  progress.value = 0;
}

function shareDone({ summary, residuals }: Result): number {
  const { steady, time } = summary.case;
  if (typeof steady !== 'object') return summary.time / (time?.end ?? Infinity);
  // A residual falls about geometrically, from about one.
  return Math.log(residuals.at(-1)?.residual ?? 1) / Math.log(steady.tolerance ?? NaN);
}

export function showFigures(result: Result): void {
  const { case: input, time, steps, seconds, residual = NaN, warnings } = result.summary;
  const end = input.time?.end === undefined ? '' : ` of ${brief(input.time.end)}`;
  const clock = `${brief(time)}${end}${input.gas.species ? ' s' : ''}`;
  write('clock-name', input.steady ? 'Residual' : 'Time');
  write(
    'clock',
    !input.steady ? clock : Number.isFinite(residual) ? residual.toExponential(1) : '–',
  );
  write('steps-name', input.steady ? 'Iterations' : 'Steps');
  write('steps', String(steps));
  const gasCells = result.solid.reduce((count, solid) => count + 1 - solid, 0);
  const kineticCells = result.fields.kinetic.reduce((count, kinetic) => count + kinetic, 0);
  write('kinetic-share', `${brief((100 * kineticCells) / gasCells)}%`);
  write(
    'speed',
    seconds > 0 ? `${brief(steps / seconds)} ${input.steady ? 'iterations' : 'steps'}/s` : '–',
  );
  const share = shareDone(result);
  progress.value = Number.isFinite(share) ? share : 0;
  if (part('warnings').textContent !== warnings.join(''))
    part('warnings').replaceChildren(...warnings.map((warning) => create('li', warning)));
}
