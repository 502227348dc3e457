// The steady solver's part of the kernels' memory. assembly/steady/state.ts describes it.
import * as layouts from '../generated/layouts.js';
import { isImplicit } from '../case/defaults.js';
import { freePathOf } from '../gas/transport.js';
import { CONSERVED, degreesOfFreedom } from '../gas/variables.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import type { Problem } from '../problem/problem.js';
import { closedRegions, isShut } from '../problem/regions.js';
import { PARTIAL_BYTES } from '../problem/size.js';
import { DOUBLE_BYTES, type MemoryPlan, addressesOf } from '../runtime/memory.js';
import type { Ranks } from '../runtime/ranks.js';
import { WorkList } from '../runtime/work-list.js';
import { countVelocities } from '../velocity/grid.js';
import { distributionBytes } from '../velocity/layout.js';
import { findCuts, gapsOf, kindAt } from './cuts.js';
import { guestsOf, routeGuests } from './guests.js';
import { placeLevels } from './levels.js';
import type { Part } from './part.js';
import { orderByRays } from './ray-order.js';
import { orderByTiles } from './tile-order.js';
import {
  type SweepShapes,
  type Unknowns,
  countTargetMoments,
  owns,
  remainderStride,
  shapeUnknowns,
} from './unknowns.js';

// Of the unknowns: a few thousand doubles stay in cache through all the history.
const CHUNK_LENGTH = 1024;
const [SHALLOWEST_HISTORY, DEEPEST_HISTORY] = [10, 30];
// The history may take this share of what a distribution in every cell would, and at least so many bytes.
const HISTORY_SHARE = 0.2;
const LEAST_HISTORY_BYTES = 2e7;
// An exact factorisation may take this many multiplications for each velocity at each node, and at least so many.
const FACTOR_WORK = 120;
const BRIEF_FACTOR_WORK = 15;
const LEAST_FACTOR_WORK = 5e7;
// Of the slowest physical rate.
const DECAY = 0.01;
// In lengths of the mesh.
const FREE_FLIGHT = 1000;

/** In each cell, as assembly/implicit/norms.ts has them. */
export const SQUARES = 6;

function placeAnderson(
  plan: MemoryPlan,
  { mesh, grid }: Problem,
  { unknowns: { sections, length }, whole }: SweepShapes,
  threads: number,
) {
  const room = Math.max(
    LEAST_HISTORY_BYTES,
    HISTORY_SHARE * mesh.gasCells.length * mesh.nodes * distributionBytes(grid),
  );
  const depth = Math.max(
    SHALLOWEST_HISTORY,
    Math.min(DEEPEST_HISTORY, Math.floor(room / (whole.length * DOUBLE_BYTES))),
  );
  const chunks = Math.ceil(length / CHUNK_LENGTH);
  const sumCount = 3 + 2 * depth;
  const blocks = {
    point: plan.doubles(length),
    image: plan.doubles(length),
    next: plan.doubles(length),
    lastResidual: plan.doubles(length),
    lastImage: plan.doubles(length),
    changes: plan.singles(2 * depth * length),
    coefficients: plan.doubles(depth),
    bounds: plan.doubles(2 * depth),
    sums: plan.doubles(chunks * sumCount),
  };
  const struct = plan.struct(layouts.Anderson, {
    ...addressesOf(blocks),
    ...{
      length,
      chunkLength: CHUNK_LENGTH,
      judgedLength: sections.moments.start,
      count: 0,
      slot: -1,
      holdBack: 0,
      sumCount,
    },
  });
  return {
    ...blocks,
    struct,
    depth,
    sumCount,
    chunks: WorkList.of(plan, [...Array(chunks).keys()], threads),
  };
}

/** The thermal speed of the gas, if the fastest stream were brought to rest. */
function unitSpeedOf({ gas, typical, boundaries }: Problem): number {
  let squares = 0;
  boundaries.forEachState(0, ({ ux, uy }) => (squares = Math.max(squares, ux * ux + uy * uy)));
  return Math.sqrt(typical.temperature + squares / (degreesOfFreedom(gas) + 2));
}

function placeImplicit(plan: MemoryPlan, { mesh, initial }: Problem, { cells, length }: Unknowns) {
  const size = mesh.nodes * CONSERVED;
  const own = new Float64Array(cells.length * size);
  for (const [ordinal, cell] of cells.entries())
    own.set(initial.subarray(cell * size, (cell + 1) * size), ordinal * size);
  const blocks = {
    earlier: plan.doubles(length),
    initial: plan.doubles(own),
    squares: plan.doubles(SQUARES * mesh.cells),
    balances: plan.doubles(2 * CONSERVED * mesh.cells),
  };
  return {
    ...blocks,
    volume: mesh.gasCells.reduce((sum, cell) => sum + mesh.volume(cell), 0),
    struct: plan.struct(layouts.Implicit, { ...addressesOf(blocks), reach: 0 }),
  };
}

/** Every rank knows every cut, but only the owner has its face. `inflows` has room for them all. */
function placeCuts(
  plan: MemoryPlan,
  problem: Problem,
  { cuts, unknowns }: SweepShapes,
  inflows: number,
): number[] {
  const { mesh, grid } = problem;
  return cuts.map(({ cell, side, memory, source, chord }, index) => {
    const end = kindAt(problem, chord.cells[chord.cells.length - 1], chord.exit);
    return plan.struct(layouts.Cut, {
      ...{ cell, side, memory, source },
      face: owns(unknowns, cell) ? plan.reserve(mesh.facePoints * distributionBytes(grid)) : 0,
      inflows: inflows + index * mesh.facePoints * layouts.Conserved.bytes,
      offset: unknowns.cutStarts[index] * DOUBLE_BYTES,
      chordCount: chord.cells.length,
      chordCells: plan.integers(chord.cells).address,
      chordLengths: plan.doubles(chord.lengths).address,
      escapes: Number(end !== undefined && !isShut(end)),
    }).address;
  });
}

export function layOutSweeps(
  plan: MemoryPlan,
  problem: Problem,
  threads: number,
  ranks: Ranks,
  part: Part,
) {
  const { mesh, grid, gas, typical, math } = problem;
  const { cuts, cutAt } = findCuts(problem);
  const owners = part.owners ?? new Int32Array(mesh.cells);
  const sharing = { plan, threads, ranks, owners };
  const guests = guestsOf(mesh, owners, ranks.rank);
  const unknowns = shapeUnknowns(problem, cuts, part.own, guests, ({ cell, source }) =>
    [cell, cuts[source].cell].some((each) => owners[each] === ranks.rank),
  );
  const shapes = { cuts, unknowns, whole: shapeUnknowns(problem, cuts, mesh.gasCells) };
  const { sections } = unknowns;
  const nodes = part.own.length * mesh.nodes;
  const cutValues = cuts.length * mesh.facePoints * CONSERVED;
  const chordInputs = plan.doubles(cutValues + mesh.cells);
  const order =
    mesh instanceof TensorMesh
      ? orderByTiles(sharing, problem, mesh, cuts)
      : orderByRays(sharing, problem, cuts, part.own, guests);
  const mostWork = Math.max(
    LEAST_FACTOR_WORK,
    (problem.isBrief ? BRIEF_FACTOR_WORK : FACTOR_WORK) *
      mesh.gasCells.length *
      mesh.nodes *
      (grid ? countVelocities(grid) : 0),
  );
  const { finest, rowOf } = placeLevels(sharing, mesh, mostWork);
  const anderson = placeAnderson(plan, problem, shapes, threads);
  const regions = closedRegions(problem);
  const blocks = {
    frameStates: plan.doubles(CONSERVED * nodes),
    frames: plan.doubles((mesh.cells * layouts.CellFrame.bytes) / DOUBLE_BYTES),
    corrections: plan.doubles(mesh.cells),
    flattenings: plan.doubles(2 * mesh.cells),
    totals: plan.doubles(CONSERVED * mesh.cells),
    shifts: plan.doubles(CONSERVED * regions.totals.length),
    remainders: plan.singles(part.own.length * remainderStride(problem)),
    renewals: plan.doubles(2 * mesh.cells),
    regions: plan.integers(regions.ofCell),
  };
  const backgrounds = plan.reserve((nodes + guests.length * mesh.nodes) * layouts.Background.bytes);
  const speed = unitSpeedOf(problem);
  const implicit = isImplicit(problem.settings)
    ? placeImplicit(plan, problem, unknowns)
    : undefined;
  const path = Math.min(freePathOf(gas, typical, math), mesh.shortestSide);
  const struct = plan.struct(layouts.Steady, {
    ...addressesOf(blocks),
    cuts: plan.addresses(placeCuts(plan, problem, shapes, chordInputs.address)).address,
    cutAt: plan.integers(cutAt).address,
    ...order.fields,
    cells: plan.integers([...part.own, ...guests]).address,
    ownCount: part.own.length,
    heldCount: part.own.length + guests.length,
    ordinals: plan.integers(unknowns.ordinals).address,
    targets: plan.reserve(nodes * order.fields.targetBytes),
    partials: plan.reserve(nodes * order.fields.groups * PARTIAL_BYTES),
    edges: plan.reserve(
      grid?.rings ? (nodes * distributionBytes(grid)) / grid.rings.levels.length : 0,
    ),
    anderson: anderson.struct.address,
    momentsOffset: sections.moments.start * DOUBLE_BYTES,
    momentCount: countTargetMoments(gas),
    flatteningsOffset: sections.flattenings.start * DOUBLE_BYTES,
    departuresOffset: sections.departures.start * DOUBLE_BYTES,
    stepRate: 0,
    frozenStepRate: 0,
    implicit: implicit?.struct.address ?? 0,
    density: typical.density,
    speed,
    finest: finest.struct.address,
    level: finest.struct.address,
    rowOf: plan.integers(rowOf).address,
    backgrounds,
    stoppings: chordInputs.address + cutValues * DOUBLE_BYTES,
    gaps: plan.doubles(gapsOf(problem, cuts)).address,
    length: mesh.longestSide,
    leastDecay:
      (DECAY * path * Math.sqrt(typical.temperature)) / (mesh.longestSide * mesh.longestSide),
    caution: 0,
    isFreeFlight: Number(freePathOf(gas, typical, math) > FREE_FLIGHT * mesh.longestSide),
    holdsFlattening: 0,
    flattensRestlessCells: 0,
  });
  return {
    ...blocks,
    ...shapes,
    struct,
    anderson,
    implicit,
    finest,
    closedTotals: regions.totals,
    cellList: WorkList.of(plan, [...part.own], threads),
    cutList: WorkList.of(
      plan,
      [...cuts.keys()].filter((index) => owns(unknowns, cuts[index].cell)),
      threads,
    ),
    /** The change of every cut's inflow, and then every cell's stopping rate. A chord may cross any rank. */
    chordInputs,
    routes: routeGuests(sharing, mesh, shapes, backgrounds),
    order,
    guests,
    hasSwept: false as boolean,
  };
}

export type SweepLayout = ReturnType<typeof layOutSweeps>;
