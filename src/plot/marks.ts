// Probes and sections, where they lie on a map.
import { element } from '../output/markup.js';
import type { Result } from '../output/types.js';
import type { Axes } from './axes.js';
import { INK, path, polyline, text, type Pixel } from './figure.js';

export const HALO = {
  stroke: '#fff',
  'stroke-width': 3,
  'stroke-linejoin': 'round',
  'paint-order': 'stroke',
};

/** Markup about its own origin, which keeps its size when a page zooms the map. */
export function pinned([x, y]: Pixel, markup: string): string {
  const transform = `translate(${x.toFixed(4)} ${y.toFixed(4)})`;
  return element('g', { transform }, element('g', { class: 'pin' }, markup));
}

/** On the side that faces the middle, so that it stays in the box. */
function nameAt(axes: Axes, [x, y]: Pixel, name: string): string {
  const isLeft = x < (axes.left + axes.right) / 2;
  return text(isLeft ? 8 : -8, y < (axes.top + axes.bottom) / 2 ? 14 : -6, name, {
    'text-anchor': isLeft ? 'start' : 'end',
    'font-size': 12,
    ...HALO,
  });
}

export function drawSectionLines(axes: Axes, { summary }: Result): string {
  const data = (summary.case.output?.sections ?? [])
    .map(({ from, to }) => polyline([axes.pixel(...from), axes.pixel(...to)]))
    .join('');
  return (
    path(data, { stroke: '#fff', 'stroke-width': 3.5 }) +
    path(data, { class: 'section', stroke: INK, 'stroke-width': 1.5 })
  );
}

/** The probes, and the names of both. */
export function drawPins(axes: Axes, { summary }: Result): string {
  const { probes = [], sections = [] } = summary.case.output ?? {};
  const dot = element('circle', { class: 'probe', r: 4, ...HALO });
  const pin = (at: Pixel, name: string, mark = ''): string =>
    pinned(at, mark + nameAt(axes, at, name));
  return [
    ...sections.map(({ name, from, to }) =>
      pin(axes.pixel((from[0] + to[0]) / 2, (from[1] + to[1]) / 2), name),
    ),
    ...probes.map(({ name, at: [x, y = 0] }) => pin(axes.pixel(x, y), name, dot)),
  ].join('');
}
