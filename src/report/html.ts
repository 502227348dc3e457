// The report's building blocks. Each escapes the words that it is given.
import { element, escapeText } from '../output/markup.js';

export function paragraph(words: string, kind?: string): string {
  return element('p', { class: kind }, escapeText(words));
}

/** Nothing, if there is nothing in it. */
export function section(heading: string, markup: string): string {
  return markup ? `<section><h2>${escapeText(heading)}</h2>\n${markup}</section>` : '';
}

export function card(caption: string, svg: string, kind?: string): string {
  return element(
    'figure',
    { class: kind },
    `<figcaption>${escapeText(caption)}</figcaption>${svg}`,
  );
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return '';
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => element(tag, {}, escapeText(cell))).join('')}</tr>`;
  return `<div class="table"><table>${row('th', header)}${rows.map((cells) => row('td', cells)).join('')}</table></div>`;
}
