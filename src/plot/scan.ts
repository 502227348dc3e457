// A load against the value that a scan varies.
import { textOfValue, type ScanRow } from '../output/scan.js';
import { figure } from './figure.js';
import { drawChart, type Chart } from './lines.js';
import { extentOf } from './values.js';

const WIDTH = 640;
const LETTERS_ON_AN_AXIS = 70;
/** Values that span this ratio get a logarithmic axis unasked. */
const WIDE_SPAN = 100;

export interface ScanAxis {
  key: string;
  isLogarithmic: boolean;
}

function shortened(text: string, most: number): string {
  const letters = Array.from(text);
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

/** Where each row lies along x. Words take the places 0, 1, 2 and so on. */
function layOut(
  values: readonly unknown[],
  isLogarithmic: boolean,
): { places: readonly number[] } & Pick<Chart, 'xRange' | 'xWords' | 'isLogarithmicX'> {
  if (!values.every((value) => typeof value === 'number')) {
    const room = Math.max(4, Math.floor(LETTERS_ON_AN_AXIS / values.length));
    return {
      places: [...values.keys()],
      xRange: [-0.5, values.length - 0.5],
      xWords: values.map((value) => shortened(textOfValue(value), room)),
    };
  }
  const [low, high] = extentOf(values);
  if (low > 0 && (isLogarithmic || high >= WIDE_SPAN * low))
    return { places: values, isLogarithmicX: true };
  const margin = (high - low) / 25 || Math.abs(low) / 10 || 1;
  return { places: values, xRange: [low - margin, high + margin] };
}

/** Only the points that are done appear, and the line breaks at the others. */
export function toScanSvg(rows: readonly ScanRow[], title: string, axis: ScanAxis): string {
  const { places, ...alongX } = layOut(
    rows.map(({ value }) => value),
    axis.isLogarithmic,
  );
  const points = rows
    .map(({ status, readings }, index) => ({
      x: places[index],
      reading: status === 'done' ? readings.find((each) => each.title === title) : undefined,
    }))
    .sort((a, b) => a.x - b.x);
  const [least, most] = extentOf(
    points.map(({ reading }) => (reading ? reading.value - (reading.error ?? 0) : NaN)),
  );
  const chart: Chart = {
    ...alongX,
    isLogarithmic: alongX.isLogarithmicX && least > 0 && most >= WIDE_SPAN * least,
    curves: [
      {
        x: points.map(({ x }) => x),
        y: points.map(({ reading }) => reading?.value ?? NaN),
        errors: points.map(({ reading }) => reading?.error ?? NaN),
        hasDots: true,
      },
    ],
    heading: shortened(title, LETTERS_ON_AN_AXIS),
    x: { name: axis.key, unit: '' },
    y: {
      name: title.slice(title.lastIndexOf('.') + 1),
      unit: points.find(({ reading }) => reading?.unit)?.reading?.unit ?? '',
    },
  };
  return figure(`${title} against ${axis.key}`, WIDTH, drawChart(chart, WIDTH));
}
