// The numbers of a run, as tiles and tables.
import { escapeText } from '../output/markup.js';
import { LOAD_NAMES, type Result } from '../output/types.js';
import { labelOf, unitsOf, type Quantity } from '../plot/quantities.js';
import { isRound } from '../plot/round.js';
import { formatNumber, titleOf } from '../plot/ticks.js';
import { table } from './html.js';
import { loadTexts } from './loads.js';

const COLLISIONS = { bgk: 'BGK', 'es-bgk': 'ES-BGK', shakhov: 'Shakhov', boltzmann: 'Boltzmann' };

export function mainFigures(result: Result): string {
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

export function boundaryTables(result: Result): string {
  const title = (quantity: Quantity): string => titleOf(labelOf(quantity, unitsOf(result)));
  const rowsOf = (ofSolids: boolean, columns: readonly string[]): string[][] =>
    loadTexts(result)
      .filter(({ isSolid }) => isSolid === ofSolids)
      .map(({ name, values }) => [
        name,
        ...columns.map((column) => (column in values ? values[column] : '')),
      ]);
  const flows = !isRound(result)
    ? []
    : unitsOf(result) === 'si'
      ? (['massFlow', 'throughput'] as const)
      : (['massFlow'] as const);
  const hasTorque = result.mesh && !isRound(result);
  const sides = rowsOf(false, [...LOAD_NAMES, ...flows]);
  const solids = rowsOf(true, [
    'forceX',
    'forceY',
    'heat',
    'massFlow',
    ...(hasTorque ? ['torque'] : []),
  ]);
  // A 1D solid has no extent across the flow, so its loads are per unit area.
  const [force, heat, massFlow] = (
    isRound(result)
      ? (['roundForce', 'roundHeat', 'roundMassFlow'] as const)
      : result.y.length > 0
        ? (['force', 'heat', 'massFlow'] as const)
        : (['pressure', 'heatFlux', 'massFlux'] as const)
  ).map((quantity) => labelOf(quantity, unitsOf(result)));
  const columns = [
    { ...force, name: 'Force x' },
    { ...force, name: 'Force y' },
    heat,
    massFlow,
    ...(hasTorque ? [labelOf('torque', unitsOf(result))] : []),
  ];
  return (
    table(
      [
        'Side',
        ...LOAD_NAMES.map(title),
        ...flows.map((flow) => title(flow === 'massFlow' ? 'roundMassFlow' : flow)),
      ],
      sides,
    ) + table(['Solid', ...columns.map((label) => titleOf(label))], solids)
  );
}
