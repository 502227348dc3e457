// The box round the data, with its ticks, titles and legend.
import { element } from '../output/markup.js';
import { INK, path, polyline, rectangle, rounded, text, type Pixel } from './figure.js';
import type { Label } from './quantities.js';
import { linearTicks, logarithmicTicks, type Range, type Ticks } from './ticks.js';

export const MARGIN = { left: 76, top: 30, right: 20, bottom: 48 };

export interface Axis {
  range: Range;
  label: Label;
  /** Then the range is that of the logarithm to base ten. */
  isLogarithmic?: boolean;
  /** In place of numbers, at 0, 1, 2 and so on. */
  words?: readonly string[];
}

export class Axes {
  readonly left = MARGIN.left;
  readonly top = MARGIN.top;
  readonly right: number;
  readonly bottom: number;
  readonly width: number;
  readonly height: number;

  constructor(
    readonly x: Axis,
    readonly y: Axis,
    width: number,
    height: number,
  ) {
    [this.width, this.height] = [Math.round(width), Math.round(height)];
    [this.right, this.bottom] = [this.left + this.width, this.top + this.height];
  }

  pixelX(value: number): number {
    const [low, high] = this.x.range;
    return this.left + (this.width * (value - low)) / (high - low);
  }

  pixelY(value: number): number {
    const [low, high] = this.y.range;
    return this.bottom - (this.height * (value - low)) / (high - low);
  }

  pixel(x: number, y: number): Pixel {
    return [this.pixelX(x), this.pixelY(y)];
  }

  private ticks(): Ticks[] {
    return [this.x, this.y].map(({ range, label, isLogarithmic, words }, axis) => {
      if (words) return { marks: words.map((text, value) => ({ value, text })), title: label.name };
      const count = Math.max(2, Math.round(axis === 0 ? this.width / 90 : this.height / 55));
      return (isLogarithmic ? logarithmicTicks : linearTicks)(range, count, label);
    });
  }

  grid(): string {
    const lines = this.ticks()[1].marks.map(
      ({ value }) => `M${this.left} ${rounded(this.pixelY(value))}h${this.width}`,
    );
    return path(lines.join(''), { stroke: '#e4e7eb' });
  }

  /** To be drawn last: its rectangle takes the clicks, and says what they mean. */
  draw(titlePlace: 'near' | 'far' | 'above' = 'near'): string {
    const { left, right, top, bottom } = this;
    const [across, up] = this.ticks();
    const group = ({ offset, exponent }: Ticks, strokes: string[], numbers: string[]): string =>
      element(
        'g',
        { class: 'ticks', 'data-offset': offset, 'data-exponent': exponent },
        path(strokes.join(''), { stroke: INK }) + numbers.join(''),
      );
    const widest = Math.max(0, ...up.marks.map((mark) => mark.text.length));
    const [x0, x1, y0, y1] = [this.x, this.y].flatMap(({ range, isLogarithmic }) =>
      range.map((end) => (isLogarithmic ? 10 ** end : end)),
    );
    return [
      group(
        across,
        across.marks.map(({ value }) => `M${rounded(this.pixelX(value))} ${bottom}v5`),
        across.marks.map((mark) =>
          text(this.pixelX(mark.value), bottom + 19, mark.text, { 'text-anchor': 'middle' }),
        ),
      ),
      group(
        up,
        up.marks.map(({ value }) => `M${left} ${rounded(this.pixelY(value))}h-5`),
        up.marks.map((mark) =>
          text(left - 8, this.pixelY(mark.value) + 4.5, mark.text, { 'text-anchor': 'end' }),
        ),
      ),
      text((left + right) / 2, bottom + 39, across.title, { 'text-anchor': 'middle' }),
      titlePlace === 'above'
        ? text(left - 40, top - 12, up.title)
        : uprightText(
            titlePlace === 'far' ? 13 : Math.max(13, left - 22 - 7 * widest),
            (top + bottom) / 2,
            up.title,
          ),
      rectangle([left, top], [right, bottom], {
        class: 'plot-area',
        fill: 'none',
        stroke: INK,
        'pointer-events': 'all',
        'data-x0': x0,
        'data-x1': x1,
        'data-y0': y0,
        'data-y1': y1,
        'data-y-scale': this.y.isLogarithmic ? 'log' : undefined,
      }),
    ].join('');
  }

  heading(words: string): string {
    return words ? text(this.left, this.top - 10, words, { 'font-weight': 'bold' }) : '';
  }

  /** In one row above the box, where it hides no data. */
  legend(keys: readonly LegendKey[]): string {
    const y = this.top - 14;
    let end = this.right;
    const marks = [...keys].reverse().map(({ name, colour, style }) => {
      const start = end - 22 - 6.6 * name.length;
      end = start - 14;
      const swatch =
        style === 'area'
          ? rectangle([start + 4, y - 6], [start + 17, y + 5], {
              fill: colour,
              stroke: INK,
              'stroke-width': 0.4,
            })
          : path(
              polyline([
                [start, y],
                [start + 17, y],
              ]),
              strokeOf(colour, style),
            );
      return swatch + text(start + 22, y + 4, name, { 'font-size': 12 });
    });
    return marks.join('');
  }
}

export interface LegendKey {
  name: string;
  colour: string;
  style?: 'area' | 'dashed';
}

export function strokeOf(colour: string, style?: LegendKey['style']) {
  return {
    stroke: colour,
    'stroke-width': 1.8,
    'stroke-linejoin': 'round',
    'stroke-dasharray': style === 'dashed' ? '6 4' : undefined,
  };
}

export function uprightText(x: number, y: number, words: string): string {
  const transform = `translate(${rounded(x)} ${rounded(y)}) rotate(-90)`;
  return text(0, 0, words, { transform, 'text-anchor': 'middle' });
}
