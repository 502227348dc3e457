// How a sweep goes through a mesh: by quadrants and tiles through columns and rows, and by sectors
// of directions through mapped cells.
import { usesSweeps } from '../case/defaults.js';
import * as layouts from '../generated/layouts.js';
import { SIDES, type Mesh } from '../mesh/mesh.js';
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
// On rings an angle needs the one before it, so the groups are halves of the two winds along x.
const GROUPS_ON_RINGS = 4;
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

/** On rings, the two quadrants of one wind along x stay together. */
export function rankOfQuadrant({ revolution }: Mesh, quadrant: number, { size }: Ranks): number {
  return quadrant % (revolution ? Math.min(2, size) : size);
}

const hasPlainTargets = ({ gas, mesh }: Problem): boolean =>
  gas.collision === 'bgk' && !mesh.revolution;

/** Tiles on one diagonal do not wait for each other. A 1D mesh is one tile. */
function wavefrontsOf(
  mesh: TensorMesh,
  tile: readonly number[],
  quadrants: number,
  ranks: Ranks,
): number[][] {
  const fronts: number[][] = [];
  const diagonals = Math.ceil(mesh.columns / tile[0]) + Math.ceil(mesh.rows / tile[1]) - 1;
  for (let quadrant = 0; quadrant < quadrants; quadrant++) {
    if (rankOfQuadrant(mesh, quadrant, ranks) !== ranks.rank) continue;
    // On rings, the outward velocities are those that the inward ones turn into.
    const delay = mesh.revolution && quadrant > 1 ? diagonals : 0;
    for (let row = 0; row < mesh.rows; row += tile[1])
      for (let column = 0; column < mesh.columns; column += tile[0])
        (fronts[delay + column / tile[0] + row / tile[1]] ??= []).push(
          (row * mesh.columns + column) * SIDES + quadrant,
        );
  }
  return fronts;
}

function orderByTiles(
  plan: MemoryPlan,
  problem: Problem,
  mesh: TensorMesh,
  cuts: readonly Cut[],
  ranks: Ranks,
): SweepOrder {
  const { grid } = problem;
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
        TARGET_HEADER_BYTES + (hasPlainTargets(problem) ? factors : TERMS_BYTES + 4 * factors),
    },
    wavefronts: wavefrontsOf(mesh, tile, quadrants, ranks),
    chords: [0, 2].map((side) => [...cuts.keys()].filter((index) => cuts[index].side === side)),
  };
}

/** See assembly/mapped/sector.ts, and `tabulateSource` for the factors. */
function orderByRays(plan: MemoryPlan, problem: Problem, ranks: Ranks): SweepOrder {
  const { grid, mesh } = problem;
  const [columns, rows] = halfAxesOf(grid).map(({ nodes }) => nodes.length);
  const terms = hasPlainTargets(problem) ? 1 : 4;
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
    const row = Math.floor(index / columns) % rows;
    if (vx === 0) return [];
    if (!grid?.rings) return { ray, pass: layer, part: quadrant, slope: Math.abs(vy / vx) };
    // Every level has its rays in one order, so a group has the same speeds in each.
    const { levels, speeds } = grid.rings;
    const speed = row % speeds.nodes.length;
    const level = levels.findIndex(
      ({ firstRow, wind }) => firstRow === row - speed && wind === quadrant >> 1,
    );
    return {
      ray,
      pass: layer * levels.length + level,
      part: quadrant & 1,
      slope: speeds.nodes[speed] / Math.abs(vx),
    };
  });
  rays.sort((a, b) => a.pass - b.pass || a.part - b.part || a.slope - b.slope);
  const inPass = rays.filter(({ pass }) => pass === 0).length;
  const count = grid?.rings ? GROUPS_ON_RINGS : GROUPS_OF_RAYS;
  const groups = [...Array(count).keys()];
  // A ray fills a cache line, so the plan lays them side by side.
  const [first] = rays.map(({ ray }) => plan.struct(layouts.Ray, ray).address);
  return {
    fields: {
      ...{ lanes: 0, columns: 0, rows: 0, tileColumns: 0, tileRows: 0 },
      groups: count,
      rays: first,
      groupStarts: plan.integers(
        [...groups, count].map((group) => Math.floor((group * inPass) / count)),
      ).address,
      targetBytes: TARGET_HEADER_BYTES + factorsX + 2 * columns * terms * DOUBLE_BYTES,
    },
    wavefronts: [groups.filter((group) => rankOfQuadrant(mesh, group >> 1, ranks) === ranks.rank)],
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
  if (mesh instanceof TensorMesh || !usesSweeps(settings)) return 0;
  const { cells } = mesh;
  let rim = mesh.boundaryFaces.length;
  for (let at = 0; at < cells * SIDES; at++)
    rim += Number(mesh.isSeam(Math.floor(at / SIDES), at % SIDES));
  const count = Math.min(cells, Math.ceil(3 * rim + 40 * Math.sqrt(cells)));
  const bytes = mesh.nodes * SECTOR_SIZE * PAIR_BYTES;
  const solutions = plan.reserve(count * bytes);
  return plan.struct(layouts.Front, {
    ...{ rays: 0, count: 0, group: 0, layer: 0, level: 0, first: 0, cells },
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
