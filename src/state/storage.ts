// The state of a run, in the kernels' memory. assembly/domain.ts describes each block.
import { usesSweeps } from '../case/defaults.js';
import { CONSERVED } from '../gas/variables.js';
import * as layouts from '../generated/layouts.js';
import { sharesOf, tableauOf } from '../math/tableau.js';
import { SIDES } from '../mesh/mesh.js';
import { refuseAsTooLarge } from '../messages/errors.js';
import { brief, describeBytes } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import { countRegisters, fillsEveryCell } from '../problem/size.js';
import { MEMORY_LIMIT, MemoryPlan, addressesOf, aligned } from '../runtime/memory.js';
import { Pool } from '../runtime/pool.js';
import type { Ranks } from '../runtime/ranks.js';
import { WorkList } from '../runtime/work-list.js';
import { distributionBytes } from '../velocity/layout.js';
import { placeBox } from './box.js';
import { placeIndicators, placeMesh, placeTransport, placeVelocityGrid } from './constants.js';
import { GAS_VALUES } from './gas-values.js';
import { placeGeometry } from './geometry.js';
import { faceCountOf, type Part } from './part.js';
import { layOutSweeps } from './sweep-layout.js';
import { mostTraceBuffers } from './update-order.js';
import { placeWorkspace } from './workspace.js';

const LIMITERS = {
  none: layouts.Limiter.None,
  positivity: layouts.Limiter.Positivity,
  shock: layouts.Limiter.Shock,
};

const SPARE_NODES = 500_000;

export type Storage = ReturnType<typeof layOut>;

/** Room for a distribution in every cell. A hybrid makes do with as many as fit. */
function placePool(
  plan: MemoryPlan,
  { mesh, grid, settings, sections }: Problem,
  ranks: Ranks,
  registers: number,
  { slots, own, buffers }: Record<'slots' | 'own' | 'buffers', number>,
): Pool {
  const slotBytes = aligned(registers * mesh.nodes * distributionBytes(grid));
  const bufferBytes = aligned(mesh.facePoints * distributionBytes(grid));
  // Sweeps keep the distributions that are to be observed. A rank must not find out alone that they do not fit.
  const observed = usesSweeps(settings)
    ? sections.flatMap(({ cells }) => cells).length + (settings.output?.distributionAt?.length ?? 0)
    : 0;
  const needed = ranks.reduce(
    plan.bytes + slotBytes * (fillsEveryCell(settings) ? own : Math.min(own, 1 + observed)),
    'largest',
  );
  if (needed > MEMORY_LIMIT) {
    const share = brief((100 * MEMORY_LIMIT) / needed, 2);
    refuseAsTooLarge(
      `this case needs ${describeBytes(needed)}${ranks.size > 1 ? ' in one process' : ''}, and WebAssembly has 4 GiB; cut cells × velocity points to ${share}%, or spread it over more processes with mpiexec`,
    );
  }
  const bytes = Math.min(MEMORY_LIMIT - plan.bytes, slots * slotBytes + buffers * bufferBytes);
  return new Pool(plan.reserve(bytes), bytes, slotBytes, bufferBytes);
}

/** In cells. A hybrid's part grows where the gas is a fluid, and addresses cost nothing until used. */
function capacityFor({ mesh, settings }: Problem, { places }: Part): number {
  if (settings.model !== 'hybrid') return places.length;
  return Math.min(mesh.cells, places.length + Math.floor(SPARE_NODES / mesh.nodes));
}

/** Nothing is allocated until `plan.allocate`. */
export function layOut(problem: Problem, threads: number, ranks: Ranks, part: Part) {
  const { mesh, boundaries, settings } = problem;
  const capacity = capacityFor(problem, part);
  const plan = new MemoryPlan();
  const tableau = tableauOf(settings.time.order);
  const registers = countRegisters(settings);
  const nodes = capacity * mesh.nodes;
  const blocks = {
    conserved: plan.doubles(registers * nodes * CONSERVED),
    gradients: plan.doubles(2 * nodes * CONSERVED),
    centres: plan.doubles(capacity * CONSERVED),
    outlines: plan.doubles((1 + SIDES) * capacity * CONSERVED),
    halfFluxes: plan.doubles(2 * faceCountOf(mesh, capacity) * mesh.facePoints * CONSERVED),
    distributions: plan.addresses(capacity),
    tracesIn: plan.addresses(capacity * SIDES),
    tracesOut: plan.addresses(capacity * SIDES),
    lookAhead: plan.addresses(capacity),
    measures: plan.doubles(capacity),
    rates: plan.doubles(capacity),
    skipsRemainder: plan.integers(capacity),
    observations: plan.doubles(nodes * GAS_VALUES),
    outflows: plan.doubles(
      problem.sections.length > 0 ? 2 * capacity * SIDES * mesh.facePoints : 0,
    ),
  };
  const boundaryValues = plan.doubles(
    boundaries.rules.length * mesh.facePoints * layouts.BoundaryValue.Count,
  );
  const forces = plan.doubles(problem.force ? 2 * nodes : 0);
  const geometry = placeGeometry(plan, mesh, capacity);
  const stage = plan.struct(layouts.Stage, {
    index: 0,
    register: 0,
    registerCount: registers,
    hasVacuum: 0,
    step: 0,
    transportStep: 0,
    collisionStep: 0,
    transportShares: 0,
    collisionShares: 0,
  });
  const steady = usesSweeps(settings)
    ? layOutSweeps(plan, problem, threads, ranks, part)
    : undefined;
  const { indicators, meanGas } = placeIndicators(plan, problem);
  const domain = plan.struct(layouts.Domain, {
    ...addressesOf(blocks),
    mesh: placeMesh(plan, mesh, geometry, settings.time.order),
    grid: placeVelocityGrid(plan, problem),
    transport: placeTransport(plan, problem),
    box: placeBox(plan, problem),
    boundaries: plan.struct(layouts.Boundaries, {
      kinds: plan.integers(boundaries.rules.map(({ kind }) => kind)).address,
      values: boundaryValues.address,
    }).address,
    stage: stage.address,
    limiter: LIMITERS[settings.limiter],
    forces: problem.force ? forces.address : 0,
    steady: steady?.struct.address ?? 0,
    indicators: indicators.address,
  });
  const cellList = (): WorkList => new WorkList(plan, capacity, threads);
  // A thin part may have borders on all its faces.
  const traceCount = steady
    ? 0
    : ranks.size > 1
      ? 2 * capacity * SIDES
      : mostTraceBuffers(mesh, threads);
  return {
    ...blocks,
    plan,
    capacity,
    geometry,
    domain,
    stage,
    indicators,
    meanGas,
    tableau,
    boundaryValues,
    forces,
    steady,
    /** Doubles from one cell's conserved variables to the next cell's. */
    cellStride: registers * mesh.nodes * CONSERVED,
    transportShares: sharesOf(tableau, tableau.transport).map(
      (shares) => plan.doubles(shares).address,
    ),
    collisionShares: sharesOf(tableau, tableau.collision).map(
      (shares) => plan.doubles(shares).address,
    ),
    /** [cell]: its place in the order of updates. */
    updateIndices: new Int32Array(capacity),
    lists: {
      /** The part's own gas cells. */
      all: cellList(),
      /** The same, in the order of updates. */
      ordered: cellList(),
      /** Their neighbours on other ranks. */
      halo: cellList(),
      kinetic: new WorkList(plan, capacity, threads, 'coarse'),
      /** The kinetic cells that wait for another rank. They are not in `kinetic`. */
      waiting: new WorkList(plan, capacity, threads, 'coarse'),
      fluid: cellList(),
      /** The cells of a hybrid that may switch. */
      free: cellList(),
      /** For whichever few cells a phase has picked. */
      picked: cellList(),
      /** For a task that is done once. */
      once: WorkList.of(plan, [0], 1),
      sharedSides: new WorkList(plan, traceCount, threads),
    },
    workspaces: Array.from({ length: threads }, () =>
      placeWorkspace(plan, problem, steady?.order.placeFront?.() ?? 0),
    ),
    pool: placePool(plan, problem, ranks, registers, {
      slots: steady ? part.own.length : capacity,
      own: part.own.length,
      buffers: traceCount,
    }),
  };
}
