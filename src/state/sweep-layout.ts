// The steady solver's part of the kernels' memory. assembly/steady/state.ts describes it.
import * as layouts from '../generated/layouts.js';
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import type { MemoryPlan } from '../runtime/memory.js';
import type { Ranks } from '../runtime/ranks.js';
import { WorkList } from '../runtime/work-list.js';
import { PAIR_BYTES, distributionBytes } from '../velocity/layout.js';

const { BoundaryKind, Memory } = layouts;
const NO_CUT = -1;
export const PARTIAL_BYTES = 10 * PAIR_BYTES;

export interface Cut {
  cell: number;
  side: number;
  memory: layouts.Memory;
  /** The side towards which the molecules head that it remembers. */
  towards: number;
  face: number;
  excess: number;
}

function isCut(mesh: Mesh, cell: number, side: number): boolean {
  const neighbour = mesh.neighbours[cell * SIDES + side];
  return neighbour === NO_NEIGHBOUR || (side & 1 ? neighbour <= cell : neighbour >= cell);
}

/** [boundary face] */
function memoriesOf({ boundaries }: Problem): layouts.Memory[] {
  const memories = boundaries.rules.map(({ kind }): layouts.Memory => {
    if (kind === BoundaryKind.Wall) return Memory.Mass;
    return kind === BoundaryKind.Outflow || kind === BoundaryKind.Symmetry
      ? Memory.Distribution
      : Memory.Nothing;
  });
  boundaries.forEachState(0, (_state, face, _point, accommodation) => {
    if (accommodation < 1) memories[face] = Memory.Distribution;
  });
  return memories;
}

function operatorsOf(mesh: Mesh, quadrants: number): number[] {
  const columns = mesh.axes[0].basis.nodes.length;
  const places = mesh.nodeWeights.map((_, node) => [node % columns, Math.floor(node / columns)]);
  return Array.from({ length: quadrants }, (_, quadrant) =>
    mesh.axes.flatMap(({ basis }, axis) =>
      places.flatMap((own) => {
        const upwind = basis.upwind[(quadrant >> axis) & 1][own[axis]];
        const row = places.map((other) =>
          axis < mesh.dimensions && other[1 - axis] === own[1 - axis] ? -upwind[other[axis]] : 0,
        );
        return [...row, row.reduce((sum, value) => sum + value)];
      }),
    ),
  ).flat();
}

/** Cells on one diagonal do not wait for each other. One thread does best to go row by row instead. */
function wavefrontsOf(mesh: Mesh, quadrants: number, threads: number, ranks: Ranks): number[][] {
  const fronts = Array.from(
    { length: threads > 1 ? mesh.columns + mesh.rows - 1 : mesh.cells },
    (): number[] => [],
  );
  for (let quadrant = 0; quadrant < quadrants; quadrant++) {
    if (quadrant % ranks.size !== ranks.rank) continue;
    for (const cell of mesh.gasCells) {
      const [column, row] = [mesh.columns, mesh.rows].map((count, axis) => {
        const index = mesh.indexAlong(cell, axis);
        return (quadrant >> axis) & 1 ? index : count - 1 - index;
      });
      fronts[column + row * (threads > 1 ? 1 : mesh.columns)].push(cell * SIDES + quadrant);
    }
  }
  return threads > 1 ? fronts : [fronts.flat().sort((a, b) => (a % SIDES) - (b % SIDES))];
}

export function layOutSweeps(
  plan: MemoryPlan,
  problem: Problem,
  gases: number,
  threads: number,
  ranks: Ranks,
) {
  const { mesh, grid, boundaries } = problem;
  const quadrants = 2 * (grid?.axes.length ?? 0);
  const faceBytes = mesh.facePoints * distributionBytes(grid);
  const memories = memoriesOf(problem);
  const cutAt = new Int32Array(mesh.cells * SIDES).fill(NO_CUT);
  const cuts: Cut[] = [];
  for (const cell of mesh.gasCells) {
    for (let side = 0; side < 2 * mesh.dimensions; side++) {
      if (!isCut(mesh, cell, side)) continue;
      const face = mesh.faces[cell * SIDES + side];
      const memory = memories.at(face) ?? Memory.Distribution;
      const towards = boundaries.rules.at(face)?.kind === BoundaryKind.Outflow ? side ^ 1 : side;
      const excess = plan.reserve(
        memory === Memory.Distribution
          ? faceBytes
          : mesh.facePoints * Float64Array.BYTES_PER_ELEMENT,
      );
      cutAt[cell * SIDES + side] =
        cuts.push({ cell, side, memory, towards, excess, face: plan.reserve(faceBytes) }) - 1;
    }
  }
  const placed = cuts.map(({ cell, side, memory, excess, face }, index) => {
    const neighbour = mesh.neighbours[cell * SIDES + side];
    const source = neighbour === NO_NEIGHBOUR ? index : cutAt[neighbour * SIDES + (side ^ 1)];
    return plan.struct(layouts.Cut, {
      cell,
      side,
      source,
      memory,
      excess,
      face,
    }).address;
  });
  const lanes = [mesh.rows, mesh.columns].map((count, axis) =>
    Array.from({ length: count }, () => (axis < mesh.dimensions ? plan.reserve(faceBytes) : 0)),
  );
  const partials = plan.reserve(mesh.cells * mesh.nodes * quadrants * PARTIAL_BYTES);
  const listOf = (items: readonly number[]): WorkList => WorkList.of(plan, items, threads);
  return {
    cuts,
    cutList: listOf(cuts.map((_, index) => index)),
    /** Of this rank's quadrants. */
    wavefronts: wavefrontsOf(mesh, quadrants, threads, ranks).map(listOf),
    partials,
    hasSwept: false as boolean,
    address: plan.struct(layouts.Steady, {
      cuts: plan.addresses(placed).address,
      cutAt: plan.integers(cutAt).address,
      lanes: plan.addresses(
        new Uint32Array(2 * mesh.cells).map(
          (_, at) => lanes[at & 1][mesh.indexAlong(at >> 1, 1 - (at & 1))],
        ),
      ).address,
      operators: plan.doubles(operatorsOf(mesh, quadrants)).address,
      gases,
      partials,
    }).address,
  };
}

export type SweepLayout = ReturnType<typeof layOutSweeps>;
