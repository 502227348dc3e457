// Streamlines and arrows. They are traced in pixels, so they stay true on a stretched plot.
import { bisectRight } from 'd3-array';
import { element } from '../output/markup.js';
import type { Result } from '../output/types.js';
import type { Axes } from './axes.js';
import { path, polyline, type Pixel } from './figure.js';
import type { Raster } from './raster.js';
import { noiseOf, rangeOf } from './values.js';

/** The velocity at a pixel, in pixels; nothing in a solid, outside, or where the gas is at rest. */
type Velocity = (at: Pixel) => Pixel | undefined;

const STEP = 3;
const LINE_SPACING = 15;
const LEAST_STEPS = 16;
const ARROW_SPACING = 26;
/** Of the top speed. Lines through slower gas would suggest a flow that is not there. */
const STILL = 3e-3;

function bracket(centres: Float64Array, place: number): [number, number, number] {
  const below = Math.max(0, bisectRight(centres, place) - 1);
  const above = Math.min(centres.length - 1, below + 1);
  const share = above > below ? (place - centres[below]) / (centres[above] - centres[below]) : 0;
  return [below, above, Math.max(0, share)];
}

function velocityOf(axes: Axes, result: Result, samples: Raster): Velocity {
  const { x, y, edges, fields, solid } = samples;
  const scaleX = axes.width / (axes.x.range[1] - axes.x.range[0]);
  const scaleY = axes.height / (axes.y.range[1] - axes.y.range[0]);
  const rest = Math.max(noiseOf(result, 'speed'), STILL * rangeOf([result], 'speed')[1]);
  return ([across, down]) => {
    if (across <= axes.left || across >= axes.right || down <= axes.top || down >= axes.bottom)
      return undefined;
    const placeX = edges.x[0] + (across - axes.left) / scaleX;
    const placeY = edges.y[0] + (axes.bottom - down) / scaleY;
    if (solid[(bisectRight(edges.y, placeY) - 1) * x.length + bisectRight(edges.x, placeX) - 1])
      return undefined;
    const [west, east, shareX] = bracket(x, placeX);
    const [south, north, shareY] = bracket(y, placeY);
    const along = (values: Float64Array, row: number): number =>
      (1 - shareX) * values[row * x.length + west] + shareX * values[row * x.length + east];
    const ux = (1 - shareY) * along(fields.ux, south) + shareY * along(fields.ux, north);
    const uy = (1 - shareY) * along(fields.uy, south) + shareY * along(fields.uy, north);
    return ux * ux + uy * uy > rest * rest ? [ux * scaleX, -uy * scaleY] : undefined;
  };
}

function moved([x, y]: Pixel, [alongX, alongY]: Pixel, distance: number): Pixel {
  const factor = distance / Math.sqrt(alongX * alongX + alongY * alongY);
  return [x + factor * alongX, y + factor * alongY];
}

function arrowhead(tip: Pixel, direction: Pixel, size: number): string {
  const base = moved(tip, direction, -size);
  const sideways: Pixel = [-direction[1], direction[0]];
  return `${polyline([moved(base, sideways, 0.4 * size), tip, moved(base, sideways, -0.4 * size)])}z`;
}

function lattice(axes: Axes, spacing: number): Pixel[] {
  const places = (start: number, length: number): number[] => {
    const count = Math.max(1, Math.round(length / spacing));
    return Array.from({ length: count }, (_, index) => start + ((index + 0.5) * length) / count);
  };
  return places(axes.top, axes.height).flatMap((y) =>
    places(axes.left, axes.width).map((x): Pixel => [x, y]),
  );
}

/** A line claims the squares that it crosses, and ends at one that is claimed already. */
function streamlines(axes: Axes, velocity: Velocity) {
  const squareOf = ([x, y]: Pixel): number =>
    Math.floor((y - axes.top) / LINE_SPACING) * axes.width +
    Math.floor((x - axes.left) / LINE_SPACING);
  const claimed = new Set<number>();
  const trace = (seed: Pixel, step: number, own: Set<number>): Pixel[] => {
    const points: Pixel[] = [];
    let [at, lingering] = [seed, 0];
    while (lingering++ < LINE_SPACING) {
      const first = velocity(at);
      const second = first && velocity(moved(at, first, step / 2));
      if (!second || first[0] * second[0] + first[1] * second[1] <= 0) break;
      const next = moved(at, second, step);
      const square = squareOf(next);
      if (!velocity(next)) break;
      if (square !== squareOf(at)) {
        if (claimed.has(square) || own.has(square)) break;
        own.add(square);
        lingering = 0;
      }
      points.push((at = next));
    }
    return points;
  };
  let [lines, heads] = ['', ''];
  for (const seed of lattice(axes, 2 * LINE_SPACING)) {
    if (claimed.has(squareOf(seed))) continue;
    const own = new Set([squareOf(seed)]);
    const points = [...trace(seed, -STEP, own).reverse(), seed, ...trace(seed, STEP, own)];
    const middle = points[points.length >> 1];
    const direction = velocity(middle);
    if (points.length < LEAST_STEPS || !direction) continue;
    for (const square of own) claimed.add(square);
    lines += polyline(points);
    heads += arrowhead(moved(middle, direction, 3), direction, 7);
  }
  return { lines, heads };
}

function arrows(axes: Axes, velocity: Velocity) {
  const samples = lattice(axes, ARROW_SPACING).flatMap((at) => {
    const direction = velocity(at);
    return direction ? [{ at, direction, size: Math.hypot(...direction) }] : [];
  });
  const largest = samples.reduce((most, { size }) => Math.max(most, size), 0);
  let [lines, heads] = ['', ''];
  for (const { at, direction, size } of samples) {
    const length = (0.9 * ARROW_SPACING * size) / largest;
    if (length < 1) continue;
    const tip = moved(at, direction, length / 2);
    lines += polyline([moved(at, direction, -length / 2), tip]);
    heads += arrowhead(tip, direction, Math.min(6, 2 + length / 4));
  }
  return { lines, heads };
}

export const FLOWS = { streamlines, arrows };

export function drawFlow(
  axes: Axes,
  result: Result,
  samples: Raster,
  flow: keyof typeof FLOWS,
  colour: string,
  isZoomable: boolean,
): string {
  const { lines, heads } = FLOWS[flow](axes, velocityOf(axes, result, samples));
  // Apart, each head can keep its size when a page zooms the map.
  const pieces = isZoomable ? heads.split(/(?=M)/) : [heads];
  return element(
    'g',
    { class: 'flow' },
    path(lines, { class: flow, stroke: colour, 'stroke-width': 0.9, opacity: 0.8 }) +
      pieces.map((head) => path(head, { class: 'head', fill: colour, opacity: 0.9 })).join(''),
  );
}
