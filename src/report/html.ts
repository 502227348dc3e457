// The report's building blocks. Each escapes the words that it is given.
import { element, escapeText } from '../output/markup.js';

export function paragraph(words: string, kind?: string): string {
  return element('p', { class: kind }, escapeText(words));
}

/** Nothing, if there is nothing in it. */
export function section(heading: string, markup: string, id?: string): string {
  return markup ? element('section', { id }, `<h2>${escapeText(heading)}</h2>\n${markup}`) : '';
}

export function card(caption: string, svg: string, kind?: string): string {
  return element(
    'figure',
    { class: kind },
    `<figcaption>${escapeText(caption)}</figcaption>${svg}`,
  );
}

const ZOOM_BUTTONS = [
  ['+', 'Zoom in', '+'],
  ['-', 'Zoom out', '−'],
  ['0', 'Reset the zoom', 'Reset'],
]
  .map(([key, name, sign]) => element('button', { 'data-zoom': key, 'aria-label': name }, sign))
  .join('');

export function mapCard(caption: string, svg: string): string {
  return element(
    'figure',
    { class: 'zoomable', tabindex: 0 },
    `<figcaption>${escapeText(caption)}<span>${ZOOM_BUTTONS}</span></figcaption>${svg}`,
  );
}

export function table([header, ...rows]: readonly (readonly string[])[]): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => element(tag, {}, escapeText(cell))).join('')}</tr>`;
  return `<div class="table" tabindex="0"><table>${row('th', header)}${rows.map((cells) => row('td', cells)).join('')}</table></div>`;
}
