// From a checked case to the problem that the solver takes: numbers on a mesh, and rules.
import { refuse } from '../errors.js';
import { createBasis } from '../grid/basis.js';
import { countCells, createEdges } from '../grid/edges.js';
import { Mesh, type MeshAxis } from '../grid/mesh.js';
import type { VelocityGrid } from '../grid/velocity.js';
import type { Elementary } from '../runtime/kernels.js';
import { BoundaryConditions, createBoundaryRule } from './boundaries.js';
import { degreesOf, fillDefaults, type FullCase } from './defaults.js';
import { FieldCompiler, componentsOf, type Field, type Primitive } from './fields.js';
import { createGas, type Gas } from './gas.js';
import { CONSERVED, primitiveOf, sampleInitialState } from './initial.js';
import { AXIS_NAMES, boundariesOf, boundaryOf, dimensionsOf, initialStatesOf } from './shapes.js';
import type { Case } from './types.js';
import { chooseVelocityGrid, settingsOf } from './velocity.js';

// Even as a fluid, more nodes than this would not fit in WebAssembly's 4 GiB.
const MOST_NODES = 10_000_000;

export interface Problem {
  settings: FullCase;
  gas: Gas;
  mesh: Mesh;
  /** None for a fluid model. */
  grid: VelocityGrid | undefined;
  /** Conserved variables, [cell][node]. */
  initial: Float64Array;
  boundaries: BoundaryConditions;
  kineticWhere: Field<boolean> | undefined;
  math: Elementary;
  warnings: string[];
}

function createMesh(settings: FullCase, math: Elementary): Mesh {
  const degrees = degreesOf(settings);
  const { x, y = { edges: [-0.5, 0.5] } } = settings.mesh;
  const nodes = countCells(x) * countCells(y) * (degrees[0] + 1) * (degrees[1] + 1);
  if (nodes > MOST_NODES) {
    refuse(
      'mesh',
      `expected at most ${MOST_NODES} nodes (cells times nodes in a cell), got ${nodes}`,
    );
  }
  const [alongX, alongY] = [x, y].map((axis, index): MeshAxis => ({
    edges: createEdges(`mesh.${AXIS_NAMES[index]}`, axis, math),
    basis: createBasis(degrees[index], math),
    isPeriodic: boundaryOf(settings, 2 * index)?.settings.type === 'periodic',
  }));
  return new Mesh(dimensionsOf(settings), [alongX, alongY]);
}

function createBoundaries(input: Case, mesh: Mesh, fields: FieldCompiler): BoundaryConditions {
  const bySide = boundariesOf(input).map((boundary, side) =>
    createBoundaryRule(boundary, side >> 1, fields),
  );
  return new BoundaryConditions(
    mesh,
    mesh.boundaryFaces.flatMap(({ side }) => bySide[side] ?? []),
  );
}

/** A 1D case needs a second velocity axis only if something in it moves along y. */
function countVelocityAxes(input: Case): number {
  const movesAlongY = [...initialStatesOf(input), ...boundariesOf(input)].some(
    ({ settings }) => 'velocity' in settings && componentsOf(settings.velocity)[1] !== 0,
  );
  return movesAlongY ? 2 : dimensionsOf(input);
}

export function createProblem(input: Case, math: Elementary): Problem {
  const warnings: string[] = [];
  const settings = fillDefaults(input, warnings);
  const mesh = createMesh(settings, math);
  const fields = new FieldCompiler(math, mesh.dimensions);
  const initial = sampleInitialState(input, mesh, fields, warnings);
  const boundaries = createBoundaries(input, mesh, fields);

  const states: Primitive[] = [];
  for (let at = 0; at < initial.length; at += CONSERVED) states.push(primitiveOf(initial, at));
  boundaries.forEachState(0, (state) => states.push(state));
  const grid =
    settings.velocity && chooseVelocityGrid(settings.velocity, countVelocityAxes(input), states);
  if (grid) settings.velocity = settingsOf(grid);

  const zone = settings.hybrid?.kineticWhere;
  const kineticWhere =
    zone === undefined ? undefined : fields.condition('hybrid.kineticWhere', zone);
  return {
    settings,
    gas: createGas(input.gas),
    mesh,
    grid,
    initial,
    boundaries,
    kineticWhere,
    math,
    warnings,
  };
}
