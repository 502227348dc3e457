// From an observation to the result that users see.
import { checkCase } from '../case/parse.js';
import type { Observation } from '../engine/observe.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { EDGE_OF_SIDE } from '../mesh/cell-map.js';
import { NO_SOLID, type Mesh } from '../mesh/mesh.js';
import { CORNERS, type Tessellation } from '../mesh/tessellation.js';
import type { Problem } from '../problem/problem.js';
import { axisSettingsOf } from '../velocity/grid.js';
import { settingsOf } from '../velocity/sizing.js';
import { fieldNamesOf, fieldOf, mapFields } from './fields.js';
import { faceLoads, inOrderOfLoads, withThroughputs } from './loads.js';
import { sampleCell } from './sample.js';
import { resultOf } from './sampling.js';
import { profileOf } from './sections.js';
import { readingsOf, type Recorder } from './series.js';
import type { Moment, Result, Summary, Totals } from './types.js';

export type Facts = Omit<
  Summary,
  'case' | 'regime' | 'velocityGrid' | 'totals' | 'boundaries' | 'sections' | 'probes'
>;

function cellMeans({ mesh, gas }: Problem, observation: Observation): Result['fields'] {
  const fields = mapFields(gas, () => new Float64Array(mesh.cells));
  const names = fieldNamesOf(gas);
  for (const cell of mesh.gasCells) {
    const mean = sampleCell(gas, observation, cell, mesh.weightsOf(cell));
    for (const name of names) fieldOf(fields, name)[cell] = fieldOf(mean, name);
  }
  return fields;
}

function meshOf(mesh: Mesh, { points, corners, bulges }: Tessellation): Result['mesh'] {
  const faces = new Int32Array(corners.length).fill(-1);
  for (const [index, [, { cell, side }]] of inOrderOfLoads(mesh).entries())
    faces[cell * CORNERS + EDGE_OF_SIDE[side]] = index;
  return { points: points.slice(), corners: corners.slice(), bulges: bulges.slice(), faces };
}

function totalsAt({ mass, momentum, energy }: Moment): Totals {
  return { mass, momentum: [...momentum], energy };
}

export function createResult(
  problem: Problem,
  observation: Observation,
  {
    rows,
    ...records
  }: Pick<Result, 'residuals' | 'history' | 'distributions'> & Pick<Recorder, 'rows'>,
  { warnings, errors, ...facts }: Facts,
): Result {
  const { mesh } = problem;
  const each = (of: (cell: number) => number): Float64Array =>
    new Float64Array(mesh.cells).map((_, cell) => of(cell));
  const cells = {
    x: each((cell) => mesh.centre(cell).x),
    y: each((cell) => mesh.centre(cell).y),
    volume: each((cell) => mesh.volume(cell)),
  };
  const { tessellation } = mesh.geometry;
  const [x, y] = mesh.axes.map(({ edges }, axis) => {
    if (tessellation) return cells[AXIS_NAMES[axis]].slice();
    return axis < mesh.dimensions
      ? edges.slice(1).map((edge, index) => (edges[index] + edge) / 2)
      : new Float64Array(0);
  });
  const loads = faceLoads(problem, observation);
  const readings = readingsOf(problem, observation, loads);
  const data = {
    x,
    y,
    edges: {
      x: mesh.axes[0].edges.slice(),
      y: mesh.axes[1].edges.slice(0, y.length > 0 ? Infinity : 0),
    },
    cells,
    ...(tessellation && { mesh: meshOf(mesh, tessellation) }),
    bodies: problem.boundaries.parts.flatMap((part) => (part?.isBody ? part.name : [])),
    fields: cellMeans(problem, observation),
    solid: Uint8Array.from(mesh.solids, (solid) => Number(solid !== NO_SOLID)),
    loads,
    ...structuredClone(records),
    sections: Object.fromEntries(
      problem.sections.map((section) => [section.name, profileOf(problem, observation, section)]),
    ),
    summary: {
      case: checkCase(problem.settings),
      ...(problem.start && { from: { ...problem.start.provenance } }),
      regime: { ...problem.regime },
      ...facts,
      ...(problem.grid && {
        velocityGrid: { ...settingsOf(axisSettingsOf(problem.grid)), ...problem.resolution },
      }),
      totals: {
        initial: totalsAt(records.history[0]),
        final: totalsAt(records.history[records.history.length - 1]),
      },
      ...readings,
      boundaries: withThroughputs(problem, readings.boundaries),
      ...(errors && {
        errors: structuredClone({
          ...errors,
          boundaries: withThroughputs(problem, errors.boundaries),
        }),
      }),
      warnings,
    },
  };
  return resultOf({
    data,
    rows,
    polynomials: {
      geometry: mesh.geometry,
      gas: problem.gas,
      nodal: observation,
      typical: problem.typical,
    },
  });
}
