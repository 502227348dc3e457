// Bands of colour between round levels, and the bar that explains them.
import { range, tickStep } from 'd3-array';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { uprightText, type Axes } from './axes.js';
import { INK, path, rectangle, rounded, text } from './figure.js';
import type { Label } from './quantities.js';
import { formatNumber, labelTicks, titleOf, type Range } from './ticks.js';

export const BAR_ROOM = 104;
export const BAR_ROOM_BELOW = 56;
const BANDS = 20;

export interface Palette {
  /** One more than there are colours. */
  levels: number[];
  colours: string[];
  step: number;
  /** For lines drawn over the colours. */
  contrast: string;
}

/** Values of both signs get blue and red about a pale zero. */
export function paletteOf([low, high]: Range): Palette {
  if (low === high) return { levels: [low, high], colours: ['#dde5ee'], step: 0, contrast: INK };
  const step = tickStep(low, high, BANDS);
  const first = Math.floor(low / step + 1e-6);
  const count = Math.max(1, Math.ceil(high / step - 1e-6) - first);
  const levels = range(count + 1).map((index) => (first + index) * step);
  const isSigned = Math.min(-low, high) > 0.05 * (high - low);
  const reach = Math.max(-levels[0], levels[count]);
  // The two bands that meet at zero share a colour, or the faintest ripple would show.
  const nearerZero = (band: number): number => levels[first + band < 0 ? band + 1 : band];
  const colours = range(count).map((band) =>
    isSigned
      ? interpolateRdBu(0.5 - (0.5 * nearerZero(band)) / reach)
      : interpolateViridis((band + 0.5) / count),
  );
  return { levels, colours, step, contrast: isSigned ? INK : '#fff' };
}

function barTicks(levels: readonly number[], step: number, label: Label, most: number) {
  // Marks are 1, 2 or 5 times a power of ten apart, as their labels assume.
  const strides = step.toExponential(0).startsWith('5') ? [1, 2, 4] : [1, 2, 5];
  const stride = strides.find((each) => each * most >= levels.length - 1) ?? strides[2];
  const marked = levels.filter((level) => Math.round(level / step) % stride === 0);
  return labelTicks(marked, stride * step, label);
}

/** For a narrow map, which has no room at its side. */
export function drawColourBarBelow(
  axes: Axes,
  { levels, colours, step }: Palette,
  label: Label,
): string {
  const [left, right, top, bottom] = [
    axes.left,
    axes.right - 12,
    axes.bottom + 50,
    axes.bottom + 61,
  ];
  const placeOf = (level: number): number => left + ((right - left) * level) / colours.length;
  const centred = { 'text-anchor': 'middle' };
  const { marks, title } =
    step === 0
      ? { marks: [], title: `${titleOf(label)}: ${formatNumber(levels[0], 6)} everywhere` }
      : barTicks(levels, step, label, axes.width / 60);
  return [
    ...colours.map((fill, band) => rectangle([placeOf(band), top], [right, bottom], { fill })),
    rectangle([left, top], [right, bottom], { class: 'colour-bar', fill: 'none', stroke: INK }),
    ...marks.map(({ value, text: digits }) => {
      const x = placeOf((value - levels[0]) / step);
      return (
        path(`M${rounded(x)} ${bottom}v4`, { stroke: INK }) + text(x, bottom + 17, digits, centred)
      );
    }),
    text((left + right) / 2, bottom + 35, title, centred),
  ].join('');
}

export function drawColourBar(
  axes: Axes,
  { levels, colours, step }: Palette,
  label: Label,
): string {
  const [left, right] = [axes.right + 14, axes.right + 28];
  const middle = (axes.top + axes.bottom) / 2;
  const heightOf = (level: number): number => axes.bottom - (axes.height * level) / colours.length;
  // Each band reaches the top, under the next, so that no seams show.
  const bar = [
    ...colours.map((fill, band) => rectangle([left, heightOf(band)], [right, axes.top], { fill })),
    rectangle([left, axes.bottom], [right, axes.top], {
      class: 'colour-bar',
      fill: 'none',
      stroke: INK,
    }),
  ].join('');
  if (step === 0) {
    const value = `${formatNumber(levels[0], 6)} everywhere`;
    return (
      bar + uprightText(right + 20, middle, titleOf(label)) + uprightText(right + 38, middle, value)
    );
  }
  const { marks, title } = barTicks(levels, step, label, axes.height / 30);
  const ticks = marks.map(({ value, text: digits }) => {
    const y = heightOf((value - levels[0]) / step);
    return path(`M${right} ${rounded(y)}h4`, { stroke: INK }) + text(right + 7, y + 4.5, digits);
  });
  const widest = Math.max(...marks.map((mark) => mark.text.length));
  return bar + ticks.join('') + uprightText(right + Math.min(71, 26 + 7 * widest), middle, title);
}
