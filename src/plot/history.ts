// How a run went: the residual of a steady one, and the totals of one in time.
import type { Moment, Result } from '../output/types.js';
import { notice, type Drawing } from './figure.js';
import { drawChart } from './lines.js';
import { labelOf, unitsOf } from './quantities.js';

function drawResiduals({ residuals, summary }: Result, width: number): Drawing {
  const { steady } = summary.case;
  const tolerance = typeof steady === 'object' ? steady.tolerance : undefined;
  const x = residuals.map(({ iteration }) => iteration);
  const curves = [{ name: 'residual', x, y: residuals.map(({ residual }) => residual) }];
  const goal = tolerance
    ? [
        {
          name: 'tolerance',
          x: [0, x[x.length - 1]],
          y: [tolerance, tolerance],
          style: 'dashed' as const,
        },
      ]
    : [];
  return drawChart(
    {
      curves: [...curves, ...goal],
      x: { name: 'Iteration', unit: '' },
      y: { name: 'Residual', unit: '' },
      isLogarithmic: true,
    },
    width,
  );
}

function drawTotals(result: Result, width: number): Drawing {
  const { history } = result;
  const [{ mass, energy }] = history;
  const x = history.map(({ time }) => time);
  const change = (name: string, totalOf: (moment: Moment) => number, scale: number) => ({
    name,
    x,
    y: history.map((moment) => (totalOf(moment) - totalOf(history[0])) / scale),
  });
  // Momentum may start at zero, so it cannot be its own scale.
  const momenta = ['x', 'y']
    .map((name, axis) =>
      change(`momentum ${name}`, ({ momentum }) => momentum[axis], Math.sqrt(mass * energy)),
    )
    .filter(({ y }, axis) => axis === 0 || y.some((value) => value !== 0));
  return drawChart(
    {
      curves: [
        change('mass', (moment) => moment.mass, mass),
        { ...change('energy', (moment) => moment.energy, energy), style: 'dashed' },
        ...momenta.map((curve, axis) =>
          axis > 0 ? { ...curve, style: 'dashed' as const } : curve,
        ),
      ],
      x: labelOf('time', unitsOf(result)),
      y: { name: 'Relative change of the totals', unit: '' },
    },
    width,
  );
}

export function drawHistory(result: Result, width: number): Drawing {
  if (result.residuals.length > 0) return drawResiduals(result, width);
  return result.history.length > 0 ? drawTotals(result, width) : notice('No history yet.', width);
}
