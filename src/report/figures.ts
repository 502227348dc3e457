// The facts of a run, as tiles.
import { escapeText } from '../output/markup.js';
import type { Result } from '../output/types.js';
import { unitsOf } from '../plot/quantities.js';
import { formatNumber } from '../plot/ticks.js';

const COLLISIONS = { bgk: 'BGK', 'es-bgk': 'ES-BGK', shakhov: 'Shakhov', boltzmann: 'Boltzmann' };

export function runFacts(result: Result): string {
  const { x, y, summary } = result;
  const { regime, iterations, residual } = summary;
  const { model = 'hybrid', gas, mesh } = summary.case;
  const isSi = unitsOf(result) === 'si';
  const degrees = new Set([mesh.degree ?? 1].flat());
  const progress =
    iterations === undefined
      ? [
          ['Time', formatNumber(summary.time) + (isSi ? ' s' : '')],
          ['Steps', String(summary.steps)],
        ]
      : [
          ['Iterations', String(iterations)],
          ['Residual', formatNumber(residual ?? NaN, 2)],
        ];
  const tiles = [
    ['Model', [model, gas.collision && COLLISIONS[gas.collision]].filter(Boolean).join(', ')],
    ['Knudsen number', formatNumber(regime.knudsen, 3)],
    ['Rarefaction δ', formatNumber(regime.rarefaction)],
    ['Units', isSi ? 'SI' : 'scaled'],
    ['Cells', y.length > 0 && !result.mesh ? `${x.length} × ${y.length}` : String(x.length)],
    ['Degree', [...degrees].join(' × ')],
    ...progress,
    ['Mean kinetic share', `${formatNumber(100 * summary.kineticShare, 3)}%`],
    ['Solved in', `${formatNumber(summary.seconds, 3)} s`],
  ];
  const items = tiles.map(
    ([name, value]) => `<div><dt>${name}</dt><dd>${escapeText(value)}</dd></div>`,
  );
  return `<dl>${items.join('')}</dl>`;
}
