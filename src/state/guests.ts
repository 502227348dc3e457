// What a sweeping rank needs of its neighbours' cells, which are guests in its tables.
import { Background, Conserved } from '../generated/layouts.js';
import { type Mesh, NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { DOUBLE_BYTES, type MemoryPlan } from '../runtime/memory.js';
import type { Ranks } from '../runtime/ranks.js';
import { Route } from '../runtime/route.js';
import type { SweepShapes } from './unknowns.js';

/** What laying out sweeps must know of the threads and the ranks. */
export interface Sharing {
  plan: MemoryPlan;
  threads: number;
  ranks: Ranks;
  /** [cell] */
  owners: Int32Array;
}

/** The ranks of a cell's neighbours, other than its own. */
export function hostsOf({ neighbours }: Mesh, owners: Int32Array, cell: number): number[] {
  const hosts: number[] = [];
  for (let at = cell * SIDES; at < (cell + 1) * SIDES; at++) {
    const host = owners[neighbours[at] === NO_NEIGHBOUR ? cell : neighbours[at]];
    if (host !== owners[cell] && !hosts.includes(host)) hosts.push(host);
  }
  return hosts;
}

export function guestsOf(mesh: Mesh, owners: Int32Array, rank: number): number[] {
  return [...mesh.gasCells.filter((cell) => hostsOf(mesh, owners, cell).includes(rank))];
}

/** The route for `unknowns` serves any vector of them. It brings the guests' states, and what the other side of a seam remembers. */
export function routeGuests(
  { plan, ranks, owners }: Sharing,
  mesh: Mesh,
  { cuts, unknowns: { ordinals, cutStarts } }: SweepShapes,
  backgrounds: number,
): Record<'unknowns' | 'backgrounds', Route> {
  const routes = { unknowns: new Route(plan, ranks), backgrounds: new Route(plan, ranks) };
  const [stateBytes, backgroundBytes] = [Conserved, Background].map(
    ({ bytes }) => mesh.nodes * bytes,
  );
  for (const cell of mesh.gasCells) {
    for (const host of hostsOf(mesh, owners, cell)) {
      routes.unknowns.add(owners[cell], host, ordinals[cell] * stateBytes, stateBytes);
      routes.backgrounds.add(
        owners[cell],
        host,
        backgrounds + ordinals[cell] * backgroundBytes,
        backgroundBytes,
      );
    }
  }
  for (const [index, { cell, source, length }] of cuts.entries())
    routes.unknowns.add(
      owners[cell],
      owners[cuts[source].cell],
      cutStarts[index] * DOUBLE_BYTES,
      length * DOUBLE_BYTES,
    );
  return routes;
}
