// The fields at each time, drawn beforehand so that the page needs no plotting code.
import { element } from '../output/markup.js';
import type { Result } from '../output/types.js';
import { mainFields } from '../plot/main-plots.js';
import { labelOf, unitsOf } from '../plot/quantities.js';
import { toPageSvg } from '../plot/svg.js';
import { formatNumber } from '../plot/ticks.js';
import { card, mapCard, paragraph } from './html.js';
import { SLIDER_SCRIPT } from './script.js';

/** The fields at one time, on the mesh of the result. */
export interface Frame {
  time: number;
  fields: Result['fields'];
}

const MOST_FRAMES = 41;
const MOST_CHARACTERS = 4e6;
/** Between a phone's width and half a desktop's, since one drawing serves both. */
export const PLOT_WIDTH = 440;
/** Every map of a shape or a file would repeat the lines of its cells. */
const MOST_CELLS_OUTLINED = 3000;

/** Keeps the first and the last. */
function thinned<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from(
    { length: most },
    (_, index) => items[Math.round((index * (items.length - 1)) / (most - 1))],
  );
}

/** In order of time, with the result's own state among them once. */
function statesOf(result: Result, frames: readonly Frame[]): Result[] {
  const { summary, solid } = result;
  const others = frames.filter(({ time }) => time !== summary.time);
  const states = others.map(({ time, fields }) => {
    if (fields.density.length !== solid.length)
      throw new RangeError(
        `expected frames of ${solid.length} cells, got ${fields.density.length}`,
      );
    return { ...result, fields, summary: { ...summary, time } };
  });
  return [...states, result].sort((a, b) => a.summary.time - b.summary.time);
}

function drawFrames(states: readonly Result[]): [Result, string][] {
  const plots = mainFields(states);
  const [{ mesh, x, y }] = states;
  const hasCells = !mesh || x.length * states.length <= MOST_CELLS_OUTLINED;
  const drawn = new Map<Result, string>();
  const draw = (state: Result): string => {
    const markup =
      drawn.get(state) ??
      plots
        .map((options) =>
          (y.length > 0 ? mapCard : card)(
            labelOf(options.plot, 'scaled').name,
            toPageSvg(state, { ...options, width: PLOT_WIDTH }, { hasCells }),
          ),
        )
        .join('');
    drawn.set(state, markup);
    return markup;
  };
  // A few frames tell how many will fit, and the sum then confirms it.
  let chosen = thinned(states, 3);
  const sizeOf = (): number => chosen.reduce((sum, state) => sum + draw(state).length, 0);
  const fitting = (): number =>
    Math.max(2, Math.floor((MOST_CHARACTERS * chosen.length) / sizeOf()));
  chosen = thinned(states, Math.min(MOST_FRAMES, fitting()));
  while (fitting() < chosen.length) chosen = thinned(states, fitting());
  return chosen.map((state) => [state, draw(state)]);
}

export function fieldsSection(result: Result, frames: readonly Frame[]): string {
  const states = statesOf(result, frames);
  const shown = drawFrames(states);
  const last = shown.length - 1;
  const fields = element('div', { id: 'fields', class: 'plots' }, shown[last][1]);
  if (last === 0) return fields;
  const timeOf = ([{ summary }]: [Result, string]): string =>
    `t = ${formatNumber(summary.time, 6)}${unitsOf(result) === 'si' ? ' s' : ''}`;
  const thinning =
    shown.length < states.length
      ? ` To keep this file small, it shows ${shown.length} of ${states.length} frames, evenly thinned.`
      : '';
  return [
    paragraph(`Each plot keeps one scale at all times.${thinning}`, 'note'),
    '<div class="slider"><label for="time">Time</label>',
    element('input', {
      id: 'time',
      type: 'range',
      min: 0,
      max: last,
      value: last,
      autocomplete: 'off',
    }),
    `<output id="now" for="time">${timeOf(shown[last])}</output></div>`,
    fields,
    ...shown.map((frame) => element('template', { 'data-time': timeOf(frame) }, frame[1])),
    SLIDER_SCRIPT,
  ].join('\n');
}
