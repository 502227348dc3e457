// The box of a map, and what lets a page zoom it: finer paths, and a window on them.
import { element } from '../output/markup.js';
import type { Result } from '../output/types.js';
import { Axes, MARGIN } from './axes.js';
import { BAR_ROOM } from './colours.js';
import { shifted, text, type Drawing } from './figure.js';
import { labelOf, unitsOf } from './quantities.js';
import { formatNumber, type Range } from './ticks.js';
import { extentOf } from './values.js';

/** Height over width. A domain beyond these is stretched to the nearer. */
const [FLATTEST, TALLEST] = [0.4, 1.6];
/** Below this width a zoomable map gives up its side margins. */
const NARROW = 480;
const [NARROW_CROP, NARROW_RIGHT] = [28, 12];
/** At the deepest zoom the smallest cell is about this many pixels wide. */
const SMALLEST_CELL = 80;
// Browsers draw in single precision.
const [LEAST_DEPTH, MOST_DEPTH] = [8, 2000];
/** Paths are rounded to 0.1 pixels, which does not show at this magnification. */
const FREE_ZOOM = 4;

export const endsOf = (edges: Float64Array): Range => [edges[0], edges[edges.length - 1]];

function deepestZoom({ mesh, edges }: Result, axes: Axes): number {
  const gaps = (pixels: Float64Array) =>
    pixels.slice(1).map((end, at) => Math.abs(end - pixels[at]));
  const pixelOf = (point: number) =>
    axes.pixel(mesh?.points[2 * point] ?? 0, mesh?.points[2 * point + 1] ?? 0);
  const sizes = mesh
    ? Array.from(mesh.corners, (from, edge) => {
        const [start, end] = [pixelOf(from), pixelOf(mesh.corners[(edge & ~3) + ((edge + 1) & 3)])];
        // A triangle has one edge of no length.
        return Math.hypot(end[0] - start[0], end[1] - start[1]) || NaN;
      })
    : [...gaps(edges.x.map((x) => axes.pixelX(x))), ...gaps(edges.y.map((y) => axes.pixelY(y)))];
  return Math.ceil(Math.max(LEAST_DEPTH, Math.min(MOST_DEPTH, SMALLEST_CELL / extentOf(sizes)[0])));
}

export class Viewport {
  readonly axes: Axes;
  readonly isNarrow: boolean;
  private readonly stretch: number;
  private readonly depth: number;
  private readonly magnification: number;

  constructor(
    result: Result,
    width: number,
    readonly isZoomable: boolean,
    rightRoom = BAR_ROOM,
  ) {
    const [x, y] = (['x', 'y'] as const).map((name) => ({
      range: endsOf(result.edges[name]),
      label: labelOf(name, unitsOf(result)),
    }));
    const trueShape = (y.range[1] - y.range[0]) / (x.range[1] - x.range[0]);
    // Stretching would spoil a drawn shape, so that may be far flatter.
    const shape = Math.max(result.mesh ? FLATTEST / 3 : FLATTEST, Math.min(TALLEST, trueShape));
    this.isNarrow = isZoomable && width < NARROW;
    const room = width - MARGIN.left - (this.isNarrow ? NARROW_RIGHT - NARROW_CROP : rightRoom);
    const height = room * (this.isNarrow ? shape : Math.min(shape, 1.2));
    // The axis of a round flow lies at half the height, and zooming would show half a pixel's error.
    const boxHeight = isZoomable ? 2 * Math.round(height / 2) : height;
    this.axes = new Axes(x, y, height / shape, boxHeight);
    this.stretch = shape / trueShape;
    this.depth = isZoomable ? deepestZoom(result, this.axes) : 1;
    this.magnification = Math.ceil(this.depth / FREE_ZOOM);
  }

  /** Paths that stay sharp at the deepest zoom. The page keeps their strokes from scaling. */
  fine(axes: Axes, draw: (axes: Axes) => string): string {
    const { magnification } = this;
    if (magnification === 1) return draw(axes);
    const { x, y, left, top, width, height } = axes;
    const transform = `translate(${left} ${top}) scale(${1 / magnification}) translate(${-left} ${-top})`;
    return element(
      'g',
      { transform },
      draw(new Axes(x, y, width * magnification, height * magnification)),
    );
  }

  /** A page zooms by changing this element's `viewBox`. */
  window(markup: string): string {
    if (!this.isZoomable) return markup;
    const { left: x, top: y, width, height } = this.axes;
    const viewBox = `${x} ${y} ${width} ${height}`;
    return element(
      'svg',
      { class: 'window', x, y, width, height, viewBox, 'data-depth': this.depth },
      markup,
    );
  }

  stretchNote(): string {
    const { axes, stretch } = this;
    if (stretch === 1) return '';
    const words = `${stretch > 1 ? 'y' : 'x'} stretched ${formatNumber(Math.max(stretch, 1 / stretch), 3)}×`;
    const style = { 'font-size': 12, fill: '#5b6573' };
    return this.isNarrow
      ? text(axes.right, axes.bottom + 39, words, { ...style, 'text-anchor': 'end' })
      : text(axes.left, axes.top - 10, words, style);
  }

  frame(): string {
    if (this.isNarrow) return this.axes.draw('above');
    // Zooming lengthens the numbers.
    return this.axes.draw(this.isZoomable ? 'far' : 'near');
  }

  drawing(markup: string, roomBelow = 0): Drawing {
    return {
      markup: this.isNarrow ? shifted(-NARROW_CROP, 0, markup) : markup,
      height: this.axes.bottom + MARGIN.bottom + roomBelow,
    };
  }
}
