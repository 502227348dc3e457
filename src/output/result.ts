// From an observation to the result that users see.
import { checkCase } from '../case/parse.js';
import type { Problem } from '../case/problem.js';
import { AXIS_NAMES } from '../case/shapes.js';
import { settingsOf } from '../case/velocity.js';
import { describeValue } from '../errors.js';
import { locate } from '../grid/edges.js';
import type { Mesh } from '../grid/mesh.js';
import { NO_SOLID } from '../grid/solids.js';
import type { Observation } from '../solver/observe.js';
import type { Residual } from '../steady/convergence.js';
import { faceLoads, summariseLoads } from './loads.js';
import { sampleCell, weightsAt } from './sample.js';
import { totalsOf } from './totals.js';
import { FIELD_NAMES, type Result, type Summary } from './types.js';

export type Facts = Omit<Summary, 'case' | 'regime' | 'velocityGrid' | 'totals' | 'boundaries'>;

/** The gas cell that holds a point, and the weights of its nodes there. */
export function findPoint(
  mesh: Mesh,
  point: readonly (number | undefined)[],
): { cell: number; weights: number[] } {
  const [columns, rows] = mesh.axes.map(({ edges }, axis) => {
    const coordinate = axis < mesh.dimensions ? point[axis] : 0;
    const above = typeof coordinate === 'number' ? locate(edges, coordinate) : -1;
    if (coordinate === undefined || above < 0) {
      const range = `${AXIS_NAMES[axis]} from ${edges[0]} to ${edges[edges.length - 1]}`;
      throw new RangeError(`expected ${range}, got ${describeValue(coordinate)}`);
    }
    // A point on the surface of a solid belongs to the gas.
    return [above, above - 1, above + 1]
      .map((index) => ({
        index,
        offset: (coordinate - edges[index]) / (edges[index + 1] - edges[index]) - 0.5,
      }))
      .filter(({ offset }) => Math.abs(offset) < 0.5 + 1e-9);
  });
  for (const row of rows) {
    for (const column of columns) {
      const cell = row.index * mesh.columns + column.index;
      if (mesh.solids[cell] === NO_SOLID)
        return { cell, weights: weightsAt(mesh, [column.offset, row.offset]) };
    }
  }
  throw new RangeError(
    `expected a point in the gas, got (${point.join(', ')}), which is in a solid`,
  );
}

function cellMeans({ mesh, gas }: Problem, observation: Observation): Result['fields'] {
  const fields = Object.fromEntries(
    FIELD_NAMES.map((name) => [name, new Float64Array(mesh.cells)]),
  );
  for (const cell of mesh.gasCells) {
    const mean = sampleCell(gas, observation, cell, mesh.nodeWeights);
    for (const name of FIELD_NAMES) fields[name][cell] = mean[name];
  }
  return fields as Result['fields'];
}

export function createResult(
  problem: Problem,
  observation: Observation,
  residuals: readonly Residual[],
  { warnings, ...facts }: Facts,
): Result {
  const { mesh } = problem;
  const [x, y] = mesh.axes.map(({ edges }, axis) =>
    axis < mesh.dimensions
      ? edges.slice(1).map((edge, index) => (edges[index] + edge) / 2)
      : new Float64Array(0),
  );
  const loads = faceLoads(problem, observation);
  return {
    x,
    y,
    fields: cellMeans(problem, observation),
    solid: Uint8Array.from(mesh.solids, (solid) => Number(solid !== NO_SOLID)),
    loads,
    residuals: residuals.map((entry) => ({ ...entry })),
    summary: {
      case: checkCase(problem.settings),
      regime: { ...problem.regime },
      ...facts,
      ...(problem.grid && { velocityGrid: settingsOf(problem.grid.axes) }),
      totals: {
        initial: totalsOf(mesh, problem.initial),
        final: totalsOf(mesh, observation.conserved),
      },
      boundaries: summariseLoads(problem, loads),
      warnings,
    },
    sample(...point) {
      const { cell, weights } = findPoint(mesh, point);
      return sampleCell(problem.gas, observation, cell, weights);
    },
  };
}
