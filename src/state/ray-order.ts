// A sweep through mapped cells, by groups and sectors of directions.
import * as layouts from '../generated/layouts.js';
import { type Mesh, SIDES } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import { DOUBLE_BYTES, type Struct } from '../runtime/memory.js';
import { WorkList } from '../runtime/work-list.js';
import {
  PAIR_BYTES,
  countLayers,
  halfAxesOf,
  quadrantBytes,
  velocitiesOf,
} from '../velocity/layout.js';
import type { Cut } from './cuts.js';
import type { Sharing } from './guests.js';
import {
  type SweepOrder,
  TARGET_HEADER_BYTES,
  chordsWithin,
  hasPlainTargets,
} from './sweep-order.js';

// Each quadrant is halved, so that eight threads have work.
const GROUPS_OF_RAYS = 8;
// On rings an angle needs the one before it, so the groups are halves of the two winds along x.
const GROUPS_ON_RINGS = 4;
// As in assembly/mapped/sector.ts: the bits of a mask.
const SECTOR_SIZE = 64;

/** The cells that a group may solve in one task among ranks, and so the most reports that it leaves or takes. */
export const TASK_BUDGET = 16;

const solutionBytes = ({ nodes }: Mesh): number => nodes * SECTOR_SIZE * PAIR_BYTES;

export const reportBytes = (mesh: Mesh): number => layouts.Report.bytes + solutionBytes(mesh);

/** Room to sweep a sector. Only the cells along a front across the mesh hold a solution, and the guests. */
function placeFront(
  { plan, ranks }: Sharing,
  mesh: Mesh,
  own: Int32Array,
  guests: readonly number[],
  group = 0,
): Struct<typeof layouts.Front> {
  const { cells } = mesh;
  let rim = guests.length;
  for (const cell of own)
    for (let side = 0; side < SIDES; side++)
      rim += Number(
        mesh.faces[cell * SIDES + side] < mesh.boundaryFaces.length || mesh.isSeam(cell, side),
      );
  const count = Math.min(own.length, Math.ceil(3 * rim + 40 * Math.sqrt(own.length)));
  const solutions = new Uint32Array(cells);
  for (const cell of guests) solutions[cell] = plan.reserve(solutionBytes(mesh));
  const box = (): number => (ranks.size > 1 ? plan.reserve(TASK_BUDGET * reportBytes(mesh)) : 0);
  return plan.struct(layouts.Front, {
    ...{ rays: 0, count: 0, group, layer: 0, level: 0, first: 0, cells: own.length },
    ...{ turn: 0, isFinished: 0, unfinished: 0, budget: 0, takesPartial: 1 },
    ...{ inbox: box(), inboxCount: 0, outbox: box(), outboxCount: 0 },
    solved: plan.doubles(cells).address,
    needs: plan.doubles(cells * SIDES).address,
    solutions: plan.addresses(solutions).address,
    spare: plan.addresses(Array.from({ length: count }, () => plan.reserve(solutionBytes(mesh))))
      .address,
    spareCount: count,
    queues: plan.integers(3 * own.length).address,
    queued: plan.integers(cells).address,
    heads: plan.integers(3).address,
    lengths: plan.integers(3).address,
  });
}

/** See assembly/mapped/sector.ts, and `tabulateSource` for the factors. */
export function orderByRays(
  sharing: Sharing,
  problem: Problem,
  cuts: readonly Cut[],
  own: Int32Array,
  guests: readonly number[],
): SweepOrder {
  const { plan, threads, ranks } = sharing;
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
  const fronts =
    ranks.size > 1
      ? groups.map((group) => placeFront(sharing, mesh, own, guests, group))
      : undefined;
  return {
    fields: {
      ...{ lanes: 0, columns: 0, tiles: 0 },
      fronts: fronts ? plan.addresses(fronts.map(({ address }) => address)).address : 0,
      groups: count,
      rays: first,
      groupStarts: plan.integers(
        [...groups, count].map((group) => Math.floor((group * inPass) / count)),
      ).address,
      targetBytes: TARGET_HEADER_BYTES + factorsX + 2 * columns * terms * DOUBLE_BYTES,
    },
    wavefronts: [{ items: WorkList.of(plan, groups, threads) }],
    chords: [WorkList.of(plan, chordsWithin(sharing, cuts), 1)],
    ...(fronts ? { fronts } : { placeFront: () => placeFront(sharing, mesh, own, guests).address }),
  };
}
