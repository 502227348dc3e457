// Sets of whole cells: solids and kinetic regions.
import type { Result } from '../output/types.js';
import type { Axes } from './axes.js';
import { rounded } from './figure.js';

/** The index ranges [from, to) over which something holds. */
export function runsOf(count: number, holds: (index: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  for (let index = 0; index < count; index++) {
    if (!holds(index)) continue;
    const last = runs.at(-1);
    if (last?.[1] === index) last[1]++;
    else runs.push([index, index + 1]);
  }
  return runs;
}

/** Path data for the area of the marked cells, and for the line round it. */
export function regionOf(axes: Axes, edges: Result['edges'], marks: ArrayLike<number>) {
  const x = Array.from(edges.x, (edge) => rounded(axes.pixelX(edge)));
  const y = Array.from(edges.y, (edge) => rounded(axes.pixelY(edge)));
  const [columns, rows] = [x.length - 1, y.length - 1];
  const has = (column: number, row: number): boolean => marks[row * columns + column] > 0;
  let [area, outline] = ['', ''];
  for (let row = 0; row < rows; row++) {
    for (const [from, to] of runsOf(columns, (column) => has(column, row)))
      area += `M${x[from]} ${y[row]}H${x[to]}V${y[row + 1]}H${x[from]}z`;
  }
  for (let row = 1; row < rows; row++) {
    for (const [from, to] of runsOf(columns, (column) => has(column, row) !== has(column, row - 1)))
      outline += `M${x[from]} ${y[row]}H${x[to]}`;
  }
  for (let column = 1; column < columns; column++) {
    for (const [from, to] of runsOf(rows, (row) => has(column, row) !== has(column - 1, row)))
      outline += `M${x[column]} ${y[from]}V${y[to]}`;
  }
  return { area, outline };
}
