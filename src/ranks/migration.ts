// Hands cells over to the ranks that own them in a new division.
import type { Message } from '../runtime/ranks.js';
import { makeKinetic } from '../state/kinetic-cells.js';
import type { Part } from '../state/part.js';
import type { Division } from './division.js';
import { partOf } from './numbering.js';
import type { Subdomain } from './subdomain.js';
import { refreshLists } from './work-lists.js';

interface Move {
  rank: number;
  cells: number[];
}

/** The cells of a part that another division gives to other ranks, in the mesh's order. */
function movesOf({ own, places }: Part, other: Division, ownRank: number): Move[] {
  const moving = [...own.filter((cell) => !other.owns(ownRank, places[cell]))].sort(
    (a, b) => places[a] - places[b],
  );
  const owners = moving.map((cell) => other.ownerOf(places[cell]));
  return Array.from(new Set(owners), (rank) => ({
    rank,
    cells: moving.filter((_, index) => owners[index] === rank),
  }));
}

/** False if some rank has no room for its old and new cells at once, and then nothing moves. */
export function moveCells(flow: Subdomain, from: Division, to: Division): boolean {
  const { problem, ranks, storage, exchanger, part: old } = flow;
  const part = partOf(problem.mesh, to, ranks.rank);
  const leaving = movesOf(old, to, ranks.rank);
  const coming = movesOf(part, from, ranks.rank);
  const transfers = [
    ...leaving.map(({ rank, cells }) => ({ rank, sent: cells, received: [] })),
    ...coming.map(({ rank, cells }) => ({ rank, sent: [], received: cells })),
  ];
  /** By the new numbers. */
  const carry = (values: Float64Array | Uint32Array, stride: number): Float64Array => {
    const carried = new Float64Array(part.own.length * stride);
    for (let cell = 0; cell < part.own.length; cell++) {
      const was = old.find(part.places[cell]);
      for (let entry = 0; was !== undefined && entry < stride; entry++)
        carried[cell * stride + entry] = values[was * stride + entry];
    }
    exchanger.transfer(transfers, { values, stride }, { values: carried, stride }, stride);
    return carried;
  };
  const distributionsOf = ({ rank, cells }: Move): Message[] =>
    cells
      .filter((cell) => flow.isKinetic(cell))
      .map((cell) => ({ rank, data: flow.distributionsOf(cell) }));

  // Another rank's address says only that the cell is kinetic.
  const addresses = carry(storage.distributions.values, 1);
  const newlyKinetic = coming.flatMap(({ cells }) => cells.filter((cell) => addresses[cell]));
  if (
    ranks.any(
      part.places.length > storage.capacity || newlyKinetic.length > storage.pool.spareSlots,
    )
  )
    return false;

  const sends = leaving.flatMap(distributionsOf);
  storage.conserved.values.set(carry(storage.conserved.values, storage.cellStride));
  storage.distributions.values.set(addresses);
  flow.adopt(to, part);
  for (const cell of newlyKinetic) makeKinetic(flow, cell);
  ranks.exchange(sends, coming.flatMap(distributionsOf));
  for (const { data } of sends) storage.pool.giveSlot(data.byteOffset);
  refreshLists(flow);
  return true;
}
