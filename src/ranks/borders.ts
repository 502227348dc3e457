// Where a rank's cells meet those of other ranks.
import type { Mesh } from '../mesh/mesh.js';
import type { Border, Crossing } from '../state/part.js';
import { crossingsOf, type Division } from './division.js';

const byOrigin = (a: Crossing, b: Crossing): number => a.from - b.from || a.side - b.side;

export function findBorders(mesh: Mesh, division: Division, ownRank: number): Border[] {
  const crossings = crossingsOf(mesh, division, ownRank).sort(byOrigin);
  const owners = crossings.map(({ to }) => division.ownerOf(to));
  return Array.from(new Set(owners), (rank) => {
    const outwards = crossings.filter((_, index) => owners[index] === rank);
    const inwards = outwards.map(({ from, side, to, facing }) => ({
      from: to,
      side: facing,
      to: from,
      facing: side,
    }));
    return { rank, outwards, inwards: inwards.sort(byOrigin) };
  });
}
