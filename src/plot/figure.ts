// The SVG document, and the marks that every plot is made of. Lengths are in pixels.
import { element, escapeText, type Attributes } from '../output/markup.js';

export const INK = '#1c2430';
export const SOLID = '#9aa1ab';
export const KINETIC = '#e8590c';
/** From Okabe and Ito's palette, which survives colour blindness. */
export const LINE_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7'];

export type Pixel = readonly [number, number];

export interface Drawing {
  markup: string;
  height: number;
}

export const rounded = (pixels: number): number => Math.round(10 * pixels) / 10;

export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return element('text', { x: rounded(x), y: rounded(y), ...attributes }, escapeText(words));
}

export function rectangle([x0, y0]: Pixel, [x1, y1]: Pixel, attributes: Attributes): string {
  return element('rect', {
    x: rounded(Math.min(x0, x1)),
    y: rounded(Math.min(y0, y1)),
    width: rounded(Math.abs(x1 - x0)),
    height: rounded(Math.abs(y1 - y0)),
    ...attributes,
  });
}

/** Path data in relative steps, which are short. A point that is not finite lifts the pen. */
export function polyline(points: readonly Pixel[]): string {
  let data = '';
  let [lastX, lastY] = [NaN, NaN];
  let separator = '';
  for (const point of points) {
    const x = Math.round(10 * point[0]);
    const y = Math.round(10 * point[1]);
    if (Number.isFinite(x + y) && !Number.isFinite(lastX + lastY)) {
      data += `M${x / 10} ${y / 10}`;
      separator = 'l';
    } else if (Number.isFinite(x + y) && (x !== lastX || y !== lastY)) {
      data += `${separator}${(x - lastX) / 10} ${(y - lastY) / 10}`;
      separator = ' ';
    }
    lastX = x;
    lastY = y;
  }
  return data;
}

export function path(data: string, attributes: Attributes): string {
  return data ? element('path', { d: data, fill: 'none', ...attributes }) : '';
}

export function shifted(x: number, y: number, markup: string): string {
  return element('g', { transform: `translate(${rounded(x)} ${rounded(y)})` }, markup);
}

/** Panels in rows, each drawn at the width that it is given. */
export function arrange(
  panels: readonly ((width: number) => Drawing)[],
  columns: number,
  width: number,
): Drawing {
  let [markup, top, height] = ['', 0, 0];
  for (const [index, draw] of panels.entries()) {
    if (index % columns === 0) top = height;
    const panel = draw(width / columns);
    markup += shifted(((index % columns) * width) / columns, top, panel.markup);
    height = Math.max(height, top + panel.height);
  }
  return { markup, height };
}

export function notice(words: string, width: number): Drawing {
  return { markup: text(width / 2, 44, words, { 'text-anchor': 'middle' }), height: 80 };
}

/** It uses no ids and no style sheet, so any number of plots can share a page. */
export function figure(title: string, width: number, drawing: Drawing): string {
  const height = Math.ceil(drawing.height);
  const background = element('rect', { width, height, fill: '#fff' });
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'aria-label': title,
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': 13,
      fill: INK,
    },
    `${background}${drawing.markup}`,
  );
}

const LEAST_WIDTH = 300;

export function checkWidth(width: number): void {
  if (!Number.isFinite(width) || width < LEAST_WIDTH)
    throw new RangeError(`expected a width of at least ${LEAST_WIDTH}, got ${width}`);
}
