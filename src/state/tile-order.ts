// A sweep through columns and rows. Each quadrant takes the tiles diagonal by diagonal.
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import type { TensorMesh } from '../mesh/tensor-mesh.js';
import type { Problem } from '../problem/problem.js';
import { Route } from '../runtime/route.js';
import { WorkList } from '../runtime/work-list.js';
import {
  PAIR_BYTES,
  TERMS_BYTES,
  distributionBytes,
  halfAxesOf,
  quadrantBytes,
} from '../velocity/layout.js';
import type { Cut } from './cuts.js';
import type { Sharing } from './guests.js';
import {
  type SweepOrder,
  TARGET_HEADER_BYTES,
  chordsWithin,
  hasPlainTargets,
} from './sweep-order.js';

const TILE_SIDE = 8;

/** Where the tiles begin along an axis, and the last ends. No tile crosses a border, and a 1D mesh has one in each strip. */
function tileEdges(mesh: TensorMesh, owners: Int32Array, axis: number): number[] {
  const [lines, stride] = axis === 0 ? [mesh.columns, 1] : [mesh.rows, mesh.columns];
  const edges = [0];
  for (let start = 0, end = 1; end <= lines; end++) {
    if (end < lines && owners[end * stride] === owners[start * stride]) continue;
    const count = mesh.dimensions === 2 ? Math.ceil((end - start) / TILE_SIDE) : 1;
    for (let tile = 1; tile <= count; tile++)
      edges.push(start + Math.round((tile * (end - start)) / count));
    start = end;
  }
  return edges;
}

/** [cell][axis]: the traces along its row, and along its column. Only this rank's cells have any. */
function placeLanes(
  { plan, ranks, owners }: Sharing,
  { grid }: Problem,
  mesh: TensorMesh,
): Uint32Array {
  const lanes = new Uint32Array(2 * mesh.cells);
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const ofLine: (number | undefined)[] = [];
    for (const cell of mesh.gasCells)
      if (owners[cell] === ranks.rank)
        lanes[2 * cell + axis] = ofLine[mesh.indexAlong(cell, 1 - axis)] ??= plan.reserve(
          mesh.facePoints * distributionBytes(grid),
        );
  }
  return lanes;
}

export function orderByTiles(
  sharing: Sharing,
  problem: Problem,
  mesh: TensorMesh,
  cuts: readonly Cut[],
): SweepOrder {
  const { plan, threads, ranks, owners } = sharing;
  const { grid } = problem;
  const quadrants = 2 * (grid?.axes.length ?? 0);
  const lanes = placeLanes(sharing, problem, mesh);
  const edges = [0, 1].map((axis) => tileEdges(mesh, owners, axis));
  const [columns, rows] = edges.map(({ length }) => length - 1);
  const tiles = Array.from({ length: columns * rows }, (_, tile) => {
    const place = [tile % columns, Math.floor(tile / columns)];
    return { place, ends: place.flatMap((index, axis) => edges[axis].slice(index, index + 2)) };
  });

  /** What a quadrant carries out of a tile through a side, if another rank lies there. */
  const routeTraces = (route: Route, ends: number[], side: number, quadrant: number): void => {
    const axis = side >> 1;
    const last = ends[side] - (side & 1);
    for (let line = ends[2 - 2 * axis]; line < ends[3 - 2 * axis]; line++) {
      const cell = axis === 0 ? line * mesh.columns + last : last * mesh.columns + line;
      const next = mesh.neighbours[cell * SIDES + side];
      if (next === NO_NEIGHBOUR || owners[next] === owners[cell] || mesh.isSeam(cell, side))
        continue;
      const lane = lanes[2 * (owners[cell] === ranks.rank ? cell : next) + axis];
      for (const point of mesh.faceBasis(side).nodes.keys())
        route.add(
          owners[cell],
          owners[next],
          lane + point * distributionBytes(grid) + quadrant * quadrantBytes(grid),
          quadrantBytes(grid),
        );
    }
  };

  const fronts: { items: number[]; traces: Route }[] = [];
  for (let quadrant = 0; quadrant < quadrants; quadrant++) {
    const winds = [quadrant & 1, quadrant >> 1];
    // On rings, the outward velocities are those that the inward ones turn into.
    const delay = mesh.revolution && quadrant > 1 ? columns + rows - 1 : 0;
    for (const [
      tile,
      {
        place: [column, row],
        ends,
      },
    ] of tiles.entries()) {
      const diagonal =
        (winds[0] ? column : columns - 1 - column) + (winds[1] ? row : rows - 1 - row);
      const front = (fronts[delay + diagonal] ??= { items: [], traces: new Route(plan, ranks) });
      if (owners[ends[2] * mesh.columns + ends[0]] === ranks.rank)
        front.items.push(tile * SIDES + quadrant);
      for (let axis = 0; axis < mesh.dimensions && ranks.size > 1; axis++)
        routeTraces(front.traces, ends, 2 * axis + winds[axis], quadrant);
    }
  }
  const chords = chordsWithin(sharing, cuts);
  const factors = halfAxesOf(grid).reduce((sum, { nodes }) => sum + nodes.length * PAIR_BYTES, 0);
  return {
    fields: {
      ...{ rays: 0, groupStarts: 0, fronts: 0 },
      lanes: plan.addresses(lanes).address,
      columns: mesh.columns,
      tiles: plan.integers(tiles.flatMap(({ ends }) => ends)).address,
      groups: quadrants,
      targetBytes:
        TARGET_HEADER_BYTES + (hasPlainTargets(problem) ? factors : TERMS_BYTES + 4 * factors),
    },
    wavefronts: fronts.map(({ items, traces }) => ({
      items: WorkList.of(plan, items, threads),
      traces,
    })),
    chords: [0, 2].map((side) =>
      WorkList.of(
        plan,
        chords.filter((index) => cuts[index].side === side),
        threads,
      ),
    ),
  };
}
