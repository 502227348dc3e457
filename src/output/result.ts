// From an observation to the result that users see.
import { checkCase } from '../case/parse.js';
import type { Problem } from '../case/problem.js';
import { AXIS_NAMES } from '../case/shapes.js';
import { settingsOf } from '../case/velocity.js';
import { describeValue } from '../errors.js';
import { locate } from '../grid/edges.js';
import type { Mesh } from '../grid/mesh.js';
import type { Observation } from '../solver/observe.js';
import { boundaryLoads } from './loads.js';
import { sampleCell, weightsAt } from './sample.js';
import { totalsOf } from './totals.js';
import { FIELD_NAMES, type Result, type Sample, type Summary } from './types.js';

export type Course = Pick<Summary, 'time' | 'steps' | 'seconds' | 'kineticShare'>;

function samplePoint(
  mesh: Mesh,
  observation: Observation,
  point: readonly (number | undefined)[],
): Sample {
  const [column, row] = mesh.axes.map(({ edges }, axis) => {
    const coordinate = axis < mesh.dimensions ? point[axis] : 0;
    const index = typeof coordinate === 'number' ? locate(edges, coordinate) : -1;
    if (coordinate === undefined || index < 0) {
      const range = `${AXIS_NAMES[axis]} from ${edges[0]} to ${edges[edges.length - 1]}`;
      throw new RangeError(`sample: expected ${range}, got ${describeValue(coordinate)}`);
    }
    return { index, offset: (coordinate - edges[index]) / (edges[index + 1] - edges[index]) - 0.5 };
  });
  return sampleCell(
    observation,
    row.index * mesh.columns + column.index,
    weightsAt(mesh, [column.offset, row.offset]),
  );
}

function cellMeans(mesh: Mesh, observation: Observation): Result['fields'] {
  const fields = Object.fromEntries(
    FIELD_NAMES.map((name) => [name, new Float64Array(mesh.cells)]),
  );
  for (let cell = 0; cell < mesh.cells; cell++) {
    const mean = sampleCell(observation, cell, mesh.nodeWeights);
    for (const name of FIELD_NAMES) fields[name][cell] = mean[name];
  }
  return fields as Result['fields'];
}

export function createResult(problem: Problem, observation: Observation, course: Course): Result {
  const { mesh } = problem;
  const [x, y] = mesh.axes.map(({ edges }, axis) =>
    axis < mesh.dimensions
      ? edges.slice(1).map((edge, index) => (edges[index] + edge) / 2)
      : new Float64Array(0),
  );
  return {
    x,
    y,
    fields: cellMeans(mesh, observation),
    summary: {
      case: checkCase(problem.settings),
      ...course,
      ...(problem.grid && { velocityGrid: settingsOf(problem.grid.axes) }),
      totals: {
        initial: totalsOf(mesh, problem.initial),
        final: totalsOf(mesh, observation.conserved),
      },
      boundaries: boundaryLoads(problem, observation),
      warnings: [...problem.warnings],
    },
    sample: (...point) => samplePoint(mesh, observation, point),
  };
}
