// The steady solver's part of the kernels' memory. assembly/steady/state.ts describes it.
import { isImplicit } from '../case/defaults.js';
import { freePathOf, type Gas } from '../gas/transport.js';
import { CONSERVED, degreesOfFreedom } from '../gas/variables.js';
import * as layouts from '../generated/layouts.js';
import { Memory } from '../generated/layouts.js';
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import { closedRegions, isShut } from '../problem/regions.js';
import { PARTIAL_BYTES } from '../problem/size.js';
import { DOUBLE_BYTES, addressesOf, type MemoryPlan } from '../runtime/memory.js';
import type { Ranks } from '../runtime/ranks.js';
import { WorkList } from '../runtime/work-list.js';
import { countVelocities } from '../velocity/grid.js';
import { distributionBytes } from '../velocity/layout.js';
import { findCuts, gapsOf, kindAt, type Cut } from './cuts.js';
import { placeLevels } from './levels.js';
import { placeSweepOrder } from './sweep-order.js';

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

const TARGET_MOMENTS = { bgk: 0, shakhov: 2, boltzmann: 2, 'es-bgk': 3 };

/** How many moments beyond the conserved ones the collision target depends on. */
export function countTargetMoments({ collision, internalDegrees }: Gas): number {
  return TARGET_MOMENTS[collision] + Number(internalDegrees > 0);
}

/** Gives each cut its place. What does not depend on the velocity grid comes first. */
function countUnknowns({ mesh, grid, gas, force }: Problem, cuts: Cut[]) {
  const nodes = mesh.gasCells.length * mesh.nodes;
  const states = CONSERVED * nodes;
  const flattenings = states + countTargetMoments(gas) * nodes;
  let length = flattenings + 2 * mesh.gasCells.length;
  const placeCuts = (memory: Memory): number => {
    for (const cut of cuts)
      if (cut.memory === memory) cut.start = (length += cut.length) - cut.length;
    return (length = 4 * Math.ceil(length / 4));
  };
  const portable = placeCuts(Memory.Mass);
  const departures = placeCuts(Memory.Distribution);
  return {
    states,
    flattenings,
    portable,
    departures,
    length: length + (force ? (nodes * distributionBytes(grid)) / DOUBLE_BYTES : 0),
  };
}

function placeAnderson(
  plan: MemoryPlan,
  { mesh, grid }: Problem,
  { states, length }: { states: number; length: number },
  threads: number,
) {
  const room = Math.max(
    LEAST_HISTORY_BYTES,
    HISTORY_SHARE * mesh.gasCells.length * mesh.nodes * distributionBytes(grid),
  );
  const depth = Math.max(
    SHALLOWEST_HISTORY,
    Math.min(DEEPEST_HISTORY, Math.floor(room / (length * DOUBLE_BYTES))),
  );
  const chunks = Math.ceil(length / CHUNK_LENGTH);
  const sumCount = 2 + 2 * depth;
  const blocks = {
    point: plan.doubles(length),
    image: plan.doubles(length),
    next: plan.doubles(length),
    lastResidual: plan.doubles(length),
    lastImage: plan.doubles(length),
    changes: plan.singles(2 * depth * length),
    coefficients: plan.doubles(depth),
    sums: plan.doubles(chunks * sumCount),
  };
  const struct = plan.struct(layouts.Anderson, {
    ...addressesOf(blocks),
    ...{
      length,
      chunkLength: CHUNK_LENGTH,
      judgedLength: states,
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

function placeImplicit(plan: MemoryPlan, { mesh, initial }: Problem, length: number) {
  const size = mesh.nodes * CONSERVED;
  const own = new Float64Array(mesh.gasCells.length * size);
  for (const [ordinal, cell] of mesh.gasCells.entries())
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

export function layOutSweeps(plan: MemoryPlan, problem: Problem, threads: number, ranks: Ranks) {
  const { mesh, grid, gas, typical, math } = problem;
  const nodes = mesh.gasCells.length * mesh.nodes;
  const listOf = (items: readonly number[]): WorkList => WorkList.of(plan, items, threads);
  const { cuts, cutAt } = findCuts(plan, problem);
  const unknowns = countUnknowns(problem, cuts);
  const placed = cuts.map(({ cell, side, memory, face, start, chord }, index) => {
    const neighbour = mesh.neighbours[cell * SIDES + side];
    const end = kindAt(problem, chord.cells[chord.cells.length - 1], chord.exit);
    return plan.struct(layouts.Cut, {
      ...{ cell, side, memory, face },
      source:
        neighbour === NO_NEIGHBOUR ? index : cutAt[neighbour * SIDES + mesh.facing(cell, side)],
      inflows: plan.reserve(mesh.facePoints * layouts.Conserved.bytes),
      offset: start * DOUBLE_BYTES,
      chordCount: chord.cells.length,
      chordCells: plan.integers(chord.cells).address,
      chordLengths: plan.doubles(chord.lengths).address,
      escapes: Number(end !== undefined && !isShut(end)),
    }).address;
  });
  const order = placeSweepOrder(plan, problem, cuts, ranks);
  const ordinals = new Int32Array(mesh.cells).fill(-1);
  mesh.gasCells.forEach((cell, ordinal) => (ordinals[cell] = ordinal));
  const mostWork = Math.max(
    LEAST_FACTOR_WORK,
    (problem.isBrief ? BRIEF_FACTOR_WORK : FACTOR_WORK) *
      nodes *
      (grid ? countVelocities(grid) : 0),
  );
  const { finest, rowOf } = placeLevels(plan, mesh, mostWork, threads);
  const anderson = placeAnderson(plan, problem, unknowns, threads);
  const regions = closedRegions(problem);
  const blocks = {
    frameStates: plan.doubles(CONSERVED * nodes),
    frames: plan.doubles((mesh.cells * layouts.CellFrame.bytes) / DOUBLE_BYTES),
    corrections: plan.doubles(mesh.cells),
    flattenings: plan.doubles(2 * mesh.cells),
    totals: plan.doubles(CONSERVED * mesh.cells),
    shifts: plan.doubles(CONSERVED * regions.totals.length),
    remainders: plan.singles(
      problem.resolution ? (nodes * distributionBytes(grid)) / DOUBLE_BYTES : 0,
    ),
    renewals: plan.doubles(2 * mesh.cells),
    regions: plan.integers(regions.ofCell),
  };
  const partials = plan.reserve(nodes * order.fields.groups * PARTIAL_BYTES);
  const speed = unitSpeedOf(problem);
  const implicit = isImplicit(problem.settings)
    ? placeImplicit(plan, problem, unknowns.length)
    : undefined;
  const path = Math.min(freePathOf(gas, typical, math), mesh.shortestSide);
  const struct = plan.struct(layouts.Steady, {
    ...addressesOf(blocks),
    cuts: plan.addresses(placed).address,
    cutAt: plan.integers(cutAt).address,
    ...order.fields,
    cutCount: cuts.length,
    ordinals: plan.integers(ordinals).address,
    targets: plan.reserve(nodes * order.fields.targetBytes),
    partials,
    edges: plan.reserve(
      grid?.rings ? (nodes * distributionBytes(grid)) / grid.rings.levels.length : 0,
    ),
    anderson: anderson.struct.address,
    momentsOffset: unknowns.states * DOUBLE_BYTES,
    momentCount: countTargetMoments(gas),
    flatteningsOffset: unknowns.flattenings * DOUBLE_BYTES,
    departuresOffset: unknowns.departures * DOUBLE_BYTES,
    stepRate: 0,
    frozenStepRate: 0,
    implicit: implicit?.struct.address ?? 0,
    density: typical.density,
    speed,
    finest: finest.struct.address,
    level: finest.struct.address,
    rowOf: plan.integers(rowOf).address,
    backgrounds: plan.reserve(nodes * layouts.Background.bytes),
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
    struct,
    ordinals,
    cuts,
    unknowns,
    anderson,
    implicit,
    finest,
    partials,
    closedTotals: regions.totals,
    cellList: listOf([...mesh.gasCells]),
    cutList: listOf([...cuts.keys()]),
    chords: order.chords.map(listOf),
    wavefronts: order.wavefronts.map(listOf),
    hasSwept: false as boolean,
  };
}

export type SweepLayout = ReturnType<typeof layOutSweeps>;
