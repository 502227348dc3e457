// From a checked case to the problem that the solver takes: numbers on a mesh, and rules.
import { degreesOf, fillDefaults, type FullCase } from '../case/defaults.js';
import { boundariesOf, boundaryOf, dimensionsOf, solidBoundariesOf } from '../case/long-forms.js';
import type { Case } from '../case/types.js';
import type { Gas } from '../gas/transport.js';
import type { Primitive } from '../gas/variables.js';
import type { Elementary } from '../math/elementary.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { createBasis } from '../mesh/basis.js';
import { NO_SOLID, SIDES, Mesh, type MeshAxis } from '../mesh/mesh.js';
import { findPoint } from '../mesh/points.js';
import { CaseError, messageOf, refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { MEMORY_LIMIT } from '../runtime/memory.js';
import {
  createVelocityGrid,
  type VelocityAxisSettings,
  type VelocityGrid,
  type VelocitySettings,
} from '../velocity/grid.js';
import { settingsOf } from '../velocity/sizing.js';
import { BoundaryConditions, createBoundaryRule } from './boundaries.js';
import { COARSE_CELLS, CoarseMesh } from './coarse-mesh.js';
import { createEdges } from './edges.js';
import { FieldCompiler, type Field } from './fields.js';
import { chooseFirstGrid } from './first-grid.js';
import { Force } from './force.js';
import { createGas, regimeOf, type Regime } from './gas.js';
import { sampleInitialState } from './initial.js';
import { checkSize, fillsEveryCell } from './size.js';
import { markSolids } from './solids.js';

export interface Problem {
  settings: FullCase;
  gas: Gas;
  regime: Regime;
  /** The mean of the first initial state, as a scale for the flow. Its temperature is RT. */
  typical: Pick<Primitive, 'density' | 'temperature'>;
  force: Force | undefined;
  mesh: Mesh;
  /** None for a fluid model. */
  grid: VelocityGrid | undefined;
  /** What the case itself says of the grid. The rest may change during the run. */
  givenVelocity: VelocitySettings;
  hasRegridded: boolean;
  /** Whether it will get only a few sweeps, which would not repay a costly factorisation. */
  isBrief?: boolean;
  /** Conserved variables, [cell][node]. */
  initial: Float64Array;
  boundaries: BoundaryConditions;
  kineticWhere: Field<boolean> | undefined;
  math: Elementary;
  warnings: string[];
}

/** The cheap part of a mesh. */
function outlineMesh(settings: FullCase, math: Elementary) {
  const degrees = degreesOf(settings);
  const { x, y = { edges: [-0.5, 0.5] } } = settings.mesh;
  const [alongX, alongY] = [x, y].map((axis, index): MeshAxis => ({
    edges: createEdges(`mesh.${AXIS_NAMES[index]}`, axis, math),
    basis: createBasis(degrees[index], math),
    isPeriodic: boundaryOf(settings, 2 * index)?.settings.type === 'periodic',
  }));
  const solids = markSolids(settings.mesh.solids ?? [], [alongX.edges, alongY.edges]);
  const gasCells = solids.reduce((count, solid) => count + Number(solid === NO_SOLID), 0);
  return { axes: [alongX, alongY] as const, solids, gasCells };
}

function createBoundaries(input: Case, mesh: Mesh, fields: FieldCompiler): BoundaryConditions {
  const bySide = boundariesOf(input).map((boundary, side) =>
    createBoundaryRule(boundary, side >> 1, fields),
  );
  const bySolid = solidBoundariesOf(input).map((boundary) =>
    [0, 1].map((axis) => createBoundaryRule(boundary, axis, fields)),
  );
  const rules = mesh.boundaryFaces.flatMap(
    ({ side, owner }) => (owner < SIDES ? bySide[side] : bySolid[owner - SIDES][side >> 1]) ?? [],
  );
  return new BoundaryConditions(mesh, rules);
}

function checkProbes({ output, velocity, model }: FullCase, mesh: Mesh): void {
  for (const [index, point] of (output?.distributionAt ?? []).entries()) {
    const key = `output.distributionAt.${index}`;
    if (!velocity) refuse(key, `expected a model with a distribution, got ${model}`);
    if (point.length > 2 || (mesh.dimensions === 1 && point[1]))
      refuse(
        key,
        `expected ${mesh.dimensions === 1 ? '[x]' : '[x, y]'}, got ${describeValue(point)}`,
      );
    try {
      findPoint(mesh, point);
    } catch (error) {
      refuse(key, messageOf(error));
    }
  }
}

export function withGrid(
  problem: Omit<Problem, 'grid'>,
  axes: readonly VelocityAxisSettings[],
): Problem & { grid: VelocityGrid } {
  const whole = settingsOf(axes);
  // No fixed grid repeats a run that has changed its grid, so then its case leaves that automatic.
  const velocity = problem.hasRegridded ? { ...problem.givenVelocity, rule: whole.rule } : whole;
  const settings = { ...problem.settings, velocity };
  return { ...problem, settings, grid: createVelocityGrid(axes, problem.math) };
}

function sampleOn(mesh: Mesh, input: Case, math: Elementary): Omit<Problem, 'grid'> {
  const warnings: string[] = [];
  const settings = fillDefaults(input, warnings);
  const gas = createGas(settings.gas, math);
  const fields = new FieldCompiler(math, mesh.dimensions, gas.constant);
  const { conserved: initial, first } = sampleInitialState(input, mesh, fields, warnings);
  const length = mesh.shortestSide;
  const regime = settings.gas.species
    ? regimeOf(gas, length, first, math)
    : regimeOf(gas, 1, { density: 1, temperature: 1 }, math);
  const boundaries = createBoundaries(input, mesh, fields);
  const force = input.force === undefined ? undefined : new Force(input.force, mesh, fields);
  boundaries.forEachState(0, () => undefined);
  if (settings.steady && (boundaries.dependOnTime || force?.dependsOnTime)) {
    refuse(
      'steady',
      `expected nothing to change with time, got ${force?.dependsOnTime ? 'a force' : 'a boundary'} that depends on t`,
    );
  }
  const zone = settings.hybrid?.kineticWhere;
  const kineticWhere =
    zone === undefined ? undefined : fields.condition('hybrid.kineticWhere', zone);
  const givenVelocity = settings.velocity ?? {};
  return {
    settings,
    gas,
    regime,
    typical: first,
    force,
    mesh,
    givenVelocity,
    hasRegridded: false,
    initial,
    boundaries,
    kineticWhere,
    math,
    warnings,
  };
}

function countPoints(axes: readonly VelocityAxisSettings[]): number {
  return axes.reduce((product, { points }) => product * points, 1);
}

function guessVelocities(mesh: CoarseMesh, input: Case, math: Elementary): number | undefined {
  if (mesh.gasCells.length === 0) return undefined;
  try {
    const problem = sampleOn(mesh, input, math);
    return countPoints(chooseFirstGrid(problem, problem.givenVelocity));
  } catch (error) {
    // The coarse mesh may have a bad point that the real one lacks. A true fault recurs on the real one.
    if (error instanceof CaseError) return undefined;
    throw error;
  }
}

/** Refuses a case that needs more than `memoryLimit` bytes as soon as that is plain. `firstGrid` saves choosing one. */
export function createProblem(
  input: Case,
  math: Elementary,
  memoryLimit = MEMORY_LIMIT,
  firstGrid?: readonly VelocityAxisSettings[],
): Problem {
  const settings = fillDefaults(input, []);
  const dimensions = dimensionsOf(settings);
  checkSize(settings, memoryLimit);
  const { axes, solids, gasCells } = outlineMesh(settings, math);
  const velocities =
    fillsEveryCell(settings) && gasCells > 4 * COARSE_CELLS
      ? guessVelocities(new CoarseMesh(dimensions, axes, solids), input, math)
      : undefined;
  checkSize(settings, memoryLimit, { gasCells, velocities });
  const problem = sampleOn(new Mesh(dimensions, axes, solids), input, math);
  checkProbes(settings, problem.mesh);
  if (!settings.velocity) return { ...problem, grid: undefined };
  const velocityAxes = firstGrid ?? chooseFirstGrid(problem, problem.givenVelocity);
  checkSize(settings, memoryLimit, { gasCells, velocities: countPoints(velocityAxes) });
  return withGrid(problem, velocityAxes);
}
