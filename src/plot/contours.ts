// Filled contours of values on a rectilinear grid.
import { contours } from 'd3-contour';
import type { Axes } from './axes.js';
import type { Palette } from './colours.js';
import { path, polyline, rectangle, type Pixel } from './figure.js';

export interface Grid {
  x: Float64Array;
  y: Float64Array;
  values: Float64Array;
  solid?: Uint8Array;
}

const clamp = (value: number, most: number): number => Math.max(0, Math.min(most, value));

/** A solid's cell takes the mean of the gas round it, so that no contours crowd at its surface. */
function valueAt({ x, y, values, solid }: Grid, column: number, row: number): number {
  if (!solid?.[row * x.length + column]) return values[row * x.length + column];
  let [sum, count] = [0, 0];
  for (const up of [-1, 0, 1]) {
    for (const across of [-1, 0, 1]) {
      const cell = clamp(row + up, y.length - 1) * x.length + clamp(column + across, x.length - 1);
      if (solid[cell]) continue;
      sum += values[cell];
      count++;
    }
  }
  return count > 0 ? sum / count : -Number.MAX_VALUE;
}

/** d3-contour works in indices, and puts the value of index i at i + ½. */
function placeAmong(pixels: readonly number[], position: number): number {
  const index = clamp(position - 0.5, pixels.length - 1);
  const below = Math.min(Math.floor(index), pixels.length - 2);
  return pixels[below] + (index - below) * (pixels[below + 1] - pixels[below]);
}

export function drawContours(axes: Axes, grid: Grid, { levels, colours }: Palette): string {
  const { x, y } = grid;
  // One more node at each end carries the outermost values to the edge of the box.
  const across = [axes.left, ...Array.from(x, (place) => axes.pixelX(place)), axes.right];
  const up = [axes.bottom, ...Array.from(y, (place) => axes.pixelY(place)), axes.top];
  // Round-off about a level, as on a plateau at exactly 1, must fall on one side of it.
  const slack = 1e-4 * (levels[1] - levels[0]);
  const padded: number[] = [];
  for (let row = -1; row <= y.length; row++) {
    for (let column = -1; column <= x.length; column++)
      padded.push(valueAt(grid, clamp(column, x.length - 1), clamp(row, y.length - 1)) + slack);
  }
  const tracer = contours().size([across.length, up.length]);
  const bands = colours.slice(1).map((fill, band) => {
    const rings = tracer.contour(padded, levels[band + 1]).coordinates.flat();
    const data = rings.map((ring) => {
      const pixels = ring.map(([i, j]): Pixel => [placeAmong(across, i), placeAmong(up, j)]);
      return `${polyline(withoutStraights(pixels))}z`;
    });
    return path(data.join(''), { class: 'contour', fill, 'fill-rule': 'evenodd' });
  });
  const ground = rectangle([axes.left, axes.top], [axes.right, axes.bottom], { fill: colours[0] });
  return ground + bands.join('');
}

/** Drops the points within level and upright stretches, of which the box's edge has many. */
function withoutStraights(pixels: readonly Pixel[]): Pixel[] {
  return pixels.filter((pixel, index) => {
    if (index === 0 || index === pixels.length - 1) return true;
    const [before, after] = [pixels[index - 1], pixels[index + 1]];
    const isWithin = (fixed: number, moving: number): boolean =>
      before[fixed] === pixel[fixed] &&
      after[fixed] === pixel[fixed] &&
      (pixel[moving] - before[moving]) * (after[moving] - pixel[moving]) > 0;
    return !isWithin(0, 1) && !isWithin(1, 0);
  });
}
