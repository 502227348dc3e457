// From a checked case to the problem that the solver takes: numbers on a mesh, and rules.
import { resolutionFor, type Resolution } from '../boltzmann/resolution.js';
import { degreesOf, fillDefaults, type FullCase } from '../case/defaults.js';
import {
  SIDE_NAMES,
  boundaryNamesOf,
  boundaryOf,
  dimensionsOf,
  isUnstructured,
  solidBoundariesOf,
} from '../case/long-forms.js';
import type { Case } from '../case/types.js';
import type { Gas } from '../gas/transport.js';
import type { Primitive } from '../gas/variables.js';
import type { Elementary } from '../math/elementary.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { createBasis } from '../mesh/basis.js';
import { NO_SOLID, SIDES, type Mesh, type MeshAxis } from '../mesh/mesh.js';
import { Revolution } from '../mesh/revolution.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { CORNERS, checkCellCount, type Tessellation } from '../mesh/tessellation.js';
import { CaseError, refuse } from '../messages/errors.js';
import { MEMORY_LIMIT } from '../runtime/memory.js';
import {
  countPoints,
  createVelocityGrid,
  type VelocityAxisSettings,
  type VelocityGrid,
  type VelocitySettings,
} from '../velocity/grid.js';
import { settingsOf } from '../velocity/sizing.js';
import { BoundaryConditions, createBoundaryRule, type BoundaryPart } from './boundaries.js';
import { COARSE_CELLS, CoarseMesh } from './coarse-mesh.js';
import { createEdges } from './edges.js';
import { FieldCompiler, type Field } from './fields.js';
import { chooseFirstGrid } from './first-grid.js';
import { Force } from './force.js';
import { createGas, regimeOf, type Regime } from './gas.js';
import { sampleInitialState } from './initial.js';
import { placeInstruments, type PlacedProbe, type Section } from './instruments.js';
import { checkSize, fillsEveryCell } from './size.js';
import { markSolids } from './solids.js';
import { sampleStart, type Start } from './start.js';
import { createMappedMesh, createTessellation } from './unstructured.js';

export interface Problem {
  settings: FullCase;
  gas: Gas;
  regime: Regime;
  /** The mean of the first initial state, as a scale for the flow. Its temperature is RT. */
  typical: Pick<Primitive, 'density' | 'temperature'>;
  force: Force | undefined;
  mesh: Mesh;
  /** Of a shape or a file, before any `split`. */
  tessellation?: Tessellation;
  /** None for a fluid model. */
  grid: VelocityGrid | undefined;
  /** Of the Boltzmann operator, on that grid. */
  resolution?: Resolution;
  /** What the case itself says of the grid. The rest may change during the run. */
  givenVelocity: VelocitySettings;
  hasRegridded: boolean;
  /** Whether it will get only a few sweeps, which would not repay a costly factorisation. */
  isBrief?: boolean;
  /** Conserved variables, [cell][node]. */
  initial: Float64Array;
  boundaries: BoundaryConditions;
  kineticWhere: Field<boolean> | undefined;
  probes: PlacedProbe[];
  sections: Section[];
  /** The result from which a transient took its initial state, or a steady run its guess. */
  start?: Start;
  math: Elementary;
  warnings: string[];
}

/** The cheap part of a mesh. */
function outlineMesh(settings: FullCase, math: Elementary) {
  const degrees = degreesOf(settings);
  const { x = { edges: [] }, y = { edges: [-0.5, 0.5] } } = settings.mesh;
  const [alongX, alongY] = [x, y].map((axis, index): MeshAxis => ({
    edges: createEdges(`mesh.${AXIS_NAMES[index]}`, axis, math),
    basis: createBasis(degrees[index], math),
    isPeriodic: boundaryOf(settings, 2 * index)?.settings.type === 'periodic',
  }));
  const solids = markSolids(settings.mesh.solids ?? [], [alongX.edges, alongY.edges]);
  const gasCells = solids.reduce((count, solid) => count + Number(solid === NO_SOLID), 0);
  return { axes: [alongX, alongY] as const, solids, gasCells };
}

/** The four sides, of which a 1D mesh has two, and then the solids. */
function tensorPartsOf(input: Case): (BoundaryPart | undefined)[] {
  const rules = [
    ...SIDE_NAMES.map((_, side) => boundaryOf(input, side)),
    ...solidBoundariesOf(input),
  ];
  return boundaryNamesOf(input).map(
    (name, owner) => rules[owner] && { ...rules[owner], name, isBody: owner >= SIDES },
  );
}

interface Region {
  mesh: Mesh;
  parts: (BoundaryPart | undefined)[];
}

function createBoundaries(
  { mesh, parts }: Region,
  fields: FieldCompiler,
  temperature: number,
): BoundaryConditions {
  const byPart = parts.map((part) => part && createBoundaryRule(part, fields, temperature));
  return new BoundaryConditions(
    mesh,
    mesh.boundaryFaces.flatMap(({ owner }) => byPart[owner] ?? []),
    parts,
  );
}

export function withGrid(
  problem: Omit<Problem, 'grid'>,
  axes: readonly VelocityAxisSettings[],
): Problem & { grid: VelocityGrid } {
  const grid = createVelocityGrid(axes, problem.math, {
    isMolecular: problem.gas.internalDegrees > 0,
    isRound: problem.mesh.revolution !== undefined,
  });
  const resolution =
    grid.transverse && resolutionFor(grid.transverse, problem.gas, problem.givenVelocity);
  const whole = { ...settingsOf(axes), ...resolution };
  // No fixed grid repeats a run that has changed its grid, so then its case leaves that automatic.
  const velocity = problem.hasRegridded ? { ...problem.givenVelocity, rule: whole.rule } : whole;
  return { ...problem, settings: { ...problem.settings, velocity }, grid, resolution };
}

function sampleOn(region: Region, input: Case, math: Elementary): Omit<Problem, 'grid'> {
  const { mesh } = region;
  const warnings: string[] = [];
  const settings = fillDefaults(input, warnings);
  const gas = createGas(settings.gas, math);
  const fields = new FieldCompiler(math, mesh.dimensions, gas.constant);
  const { conserved: initial, first } = sampleInitialState(input, gas, mesh, fields, warnings);
  const length = mesh.shortestSide;
  const regime = settings.gas.species
    ? regimeOf(gas, length, first, math)
    : regimeOf(gas, 1, { density: 1, temperature: 1 }, math);
  const boundaries = createBoundaries(region, fields, first.temperature / gas.constant);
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
    probes: [],
    sections: [],
    math,
    warnings,
  };
}

function guessVelocities(mesh: CoarseMesh, input: Case, math: Elementary): number | undefined {
  if (mesh.gasCells.length === 0) return undefined;
  try {
    const problem = sampleOn({ mesh, parts: tensorPartsOf(input) }, input, math);
    return countPoints(chooseFirstGrid(problem, problem.givenVelocity));
  } catch (error) {
    // The coarse mesh may have a bad point that the real one lacks. A true fault recurs on the real one.
    if (error instanceof CaseError) return undefined;
    throw error;
  }
}

/** What an earlier run has settled, and need not be chosen again. */
export interface Known {
  firstGrid?: readonly VelocityAxisSettings[];
  tessellation?: Tessellation;
  start?: Start;
}

function createTensorMesh(
  input: Case,
  settings: FullCase,
  math: Elementary,
  memoryLimit: number,
): Region {
  const dimensions = dimensionsOf(settings);
  checkSize(settings, memoryLimit);
  const { axes, solids, gasCells } = outlineMesh(settings, math);
  const velocities =
    fillsEveryCell(settings) && gasCells > 4 * COARSE_CELLS
      ? guessVelocities(new CoarseMesh(dimensions, axes, solids), input, math)
      : undefined;
  checkSize(settings, memoryLimit, { gasCells, velocities });
  return { mesh: new TensorMesh(dimensions, axes, solids), parts: tensorPartsOf(input) };
}

/** Refuses a case that needs more than `memoryLimit` bytes as soon as that is plain. */
export function createProblem(
  input: Case,
  math: Elementary,
  memoryLimit = MEMORY_LIMIT,
  known: Known = {},
): Problem {
  const settings = fillDefaults(input, []);
  const tessellation = isUnstructured(settings.mesh)
    ? (known.tessellation ?? createTessellation(settings, memoryLimit, math))
    : undefined;
  if (tessellation) {
    const cells = (tessellation.corners.length / CORNERS) * (1 << (2 * (settings.mesh.split ?? 0)));
    checkCellCount(cells, 'lower mesh.split');
    checkSize(settings, memoryLimit, { cells });
  }
  const region = tessellation
    ? createMappedMesh(settings, tessellation, math)
    : createTensorMesh(input, settings, math, memoryLimit);
  if (settings.mesh.axisymmetric) region.mesh.revolution = new Revolution(region.mesh);
  const problem = {
    ...sampleOn(region, input, math),
    ...placeInstruments(settings, region.mesh),
    tessellation,
    start: known.start,
  };
  if (known.start && !settings.steady) problem.initial = sampleStart(known.start, problem);
  const { cells, gasCells } = problem.mesh;
  if (!settings.velocity) return { ...problem, grid: undefined };
  const velocityAxes = known.firstGrid ?? chooseFirstGrid(problem, problem.givenVelocity);
  checkSize(settings, memoryLimit, {
    cells,
    gasCells: gasCells.length,
    velocities: countPoints(velocityAxes),
  });
  return withGrid(problem, velocityAxes);
}
