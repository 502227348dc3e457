// How a sweep goes through a mesh: by quadrants and tiles through columns and rows, and by sectors
// of directions through mapped cells.
import { isSwept } from '../case/defaults.js';
import * as layouts from '../generated/layouts.js';
import { SIDES } from '../mesh/mesh.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import type { Problem } from '../problem/problem.js';
import { DOUBLE_BYTES, type MemoryPlan } from '../runtime/memory.js';
import type { Ranks } from '../runtime/ranks.js';
import {
  PAIR_BYTES,
  TERMS_BYTES,
  countLayers,
  distributionBytes,
  halfAxesOf,
  quadrantBytes,
  velocitiesOf,
} from '../velocity/layout.js';
import type { Cut } from './cuts.js';

const TILE_SIDE = 8;
// Each quadrant is halved, so that eight threads have work.
const GROUPS_OF_RAYS = 8;
// As in assembly/mapped/sector.ts: the bits of a mask.
const SECTOR_SIZE = 64;
const TARGET_HEADER_BYTES = 4 * PAIR_BYTES;

export interface SweepOrder {
  /** Of assembly/steady/state.ts. */
  fields: Record<
    | 'lanes'
    | 'columns'
    | 'rows'
    | 'tileColumns'
    | 'tileRows'
    | 'groups'
    | 'rays'
    | 'groupStarts'
    | 'targetBytes',
    number
  >;
  /** The items of this rank's quadrants. Those of one list do not wait for each other. */
  wavefronts: number[][];
  /** The items that deposit what the cuts will add. Those of one list share no cell. */
  chords: number[][];
}

/** Tiles on one diagonal do not wait for each other. A 1D mesh is one tile. */
function wavefrontsOf(
  mesh: TensorMesh,
  tile: readonly number[],
  quadrants: number,
  ranks: Ranks,
): number[][] {
  const fronts: number[][] = [];
  for (let quadrant = ranks.rank; quadrant < quadrants; quadrant += ranks.size) {
    for (let row = 0; row < mesh.rows; row += tile[1])
      for (let column = 0; column < mesh.columns; column += tile[0])
        (fronts[column / tile[0] + row / tile[1]] ??= []).push(
          (row * mesh.columns + column) * SIDES + quadrant,
        );
  }
  return fronts;
}

function orderByTiles(
  plan: MemoryPlan,
  { grid, gas }: Problem,
  mesh: TensorMesh,
  cuts: readonly Cut[],
  ranks: Ranks,
): SweepOrder {
  const quadrants = 2 * (grid?.axes.length ?? 0);
  const tile = mesh.dimensions === 2 ? [TILE_SIDE, TILE_SIDE] : [mesh.columns, 1];
  const lanes = [mesh.rows, mesh.columns].map((count, axis) =>
    Array.from({ length: count }, () =>
      axis < mesh.dimensions ? plan.reserve(mesh.facePoints * distributionBytes(grid)) : 0,
    ),
  );
  const factors = halfAxesOf(grid).reduce((sum, { nodes }) => sum + nodes.length * PAIR_BYTES, 0);
  return {
    fields: {
      lanes: plan.addresses(
        new Uint32Array(2 * mesh.cells).map(
          (_, at) => lanes[at & 1][mesh.indexAlong(at >> 1, 1 - (at & 1))],
        ),
      ).address,
      columns: mesh.columns,
      rows: mesh.rows,
      tileColumns: tile[0],
      tileRows: tile[1],
      groups: quadrants,
      rays: 0,
      groupStarts: 0,
      targetBytes:
        TARGET_HEADER_BYTES + (gas.collision === 'bgk' ? factors : TERMS_BYTES + 4 * factors),
    },
    wavefronts: wavefrontsOf(mesh, tile, quadrants, ranks),
    chords: [0, 2].map((side) => [...cuts.keys()].filter((index) => cuts[index].side === side)),
  };
}

/** See assembly/mapped/sector.ts, and `tabulateSource` for the factors. */
function orderByRays(plan: MemoryPlan, { grid, gas }: Problem, ranks: Ranks): SweepOrder {
  const [columns, rows] = halfAxesOf(grid).map(({ nodes }) => nodes.length);
  const terms = gas.collision === 'bgk' ? 1 : 4;
  const layerFactors = 2 * rows * terms * PAIR_BYTES;
  const factorsX = countLayers(grid) * layerFactors;
  const rays = velocitiesOf(grid).flatMap(([vx, vy], index) => {
    const quadrant = Math.floor((index * PAIR_BYTES) / quadrantBytes(grid));
    const layer = Math.floor(index / (columns * rows)) % countLayers(grid);
    const squared = vx * vx + vy * vy;
    const ray = {
      ...{
        vx,
        vy,
        squareX: vx * vx,
        squareY: vy * vy,
        cubeX: vx * squared,
        cubeY: vy * squared,
        padding: 0,
      },
      offset: index * PAIR_BYTES,
      factorX: factorsX + ((quadrant & 1) * columns + (index % columns)) * terms * DOUBLE_BYTES,
      factorY:
        layer * layerFactors +
        ((quadrant >> 1) * rows + (Math.floor(index / columns) % rows)) * terms * PAIR_BYTES,
    };
    return vx === 0 ? [] : { ray, layer, quadrant, slope: Math.abs(vy / vx) };
  });
  rays.sort((a, b) => a.layer - b.layer || a.quadrant - b.quadrant || a.slope - b.slope);
  const groups = [...Array(GROUPS_OF_RAYS).keys()];
  // A ray fills a cache line, so the plan lays them side by side.
  const [first] = rays.map(({ ray }) => plan.struct(layouts.Ray, ray).address);
  return {
    fields: {
      ...{ lanes: 0, columns: 0, rows: 0, tileColumns: 0, tileRows: 0 },
      groups: GROUPS_OF_RAYS,
      rays: first,
      groupStarts: plan.integers(
        [...groups, GROUPS_OF_RAYS].map((group) =>
          Math.floor((group * rays.length) / (countLayers(grid) * GROUPS_OF_RAYS)),
        ),
      ).address,
      targetBytes: TARGET_HEADER_BYTES + factorsX + 2 * columns * terms * DOUBLE_BYTES,
    },
    wavefronts: [groups.filter((group) => (group >> 1) % ranks.size === ranks.rank)],
    chords: [[0]],
  };
}

export function placeSweepOrder(
  plan: MemoryPlan,
  problem: Problem,
  cuts: readonly Cut[],
  ranks: Ranks,
): SweepOrder {
  const { mesh } = problem;
  return mesh instanceof TensorMesh
    ? orderByTiles(plan, problem, mesh, cuts, ranks)
    : orderByRays(plan, problem, ranks);
}

/** One thread's room to sweep mapped cells, or 0. Only the cells along a front across the mesh hold a solution. */
export function placeFront(plan: MemoryPlan, { mesh, settings }: Problem): number {
  if (mesh instanceof TensorMesh || !isSwept(settings)) return 0;
  const { cells } = mesh;
  let rim = mesh.boundaryFaces.length;
  for (let at = 0; at < cells * SIDES; at++)
    rim += Number(mesh.isSeam(Math.floor(at / SIDES), at % SIDES));
  const count = Math.min(cells, Math.ceil(3 * rim + 40 * Math.sqrt(cells)));
  const bytes = mesh.nodes * SECTOR_SIZE * PAIR_BYTES;
  const solutions = plan.reserve(count * bytes);
  return plan.struct(layouts.Front, {
    ...{ rays: 0, count: 0, group: 0, layer: 0, cells },
    solved: plan.doubles(cells).address,
    needs: plan.doubles(cells * SIDES).address,
    solutions: plan.addresses(cells).address,
    spare: plan.addresses(Array.from({ length: count }, (_, index) => solutions + index * bytes))
      .address,
    spareCount: count,
    queues: plan.integers(3 * cells).address,
    queued: plan.integers(cells).address,
    heads: plan.integers(3).address,
    lengths: plan.integers(3).address,
  }).address;
}
