// A rank's own numbers for its cells, their neighbours on other ranks, and their faces.
import { type Mesh, NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { type Crossing, type Part, countUp, innerFaceOf, wholeOf } from '../state/part.js';
import { findBorders } from './borders.js';
import type { Division } from './division.js';
import { Strips } from './strips.js';

export function partOf(mesh: Mesh, division: Division | undefined, rank: number): Part {
  if (!division) return wholeOf(mesh);
  const own = division.cellsOf(rank);
  if (division instanceof Strips) {
    const find = (place: number): number | undefined =>
      division.owns(rank, place) ? place : undefined;
    return { ...wholeOf(mesh), own, owners: division.owners, find };
  }
  const borders = findBorders(mesh, division, rank);
  const halo = new Map<number, number>();
  for (const { inwards } of borders)
    for (const { from } of inwards) if (!halo.has(from)) halo.set(from, own.length + halo.size);
  const find = (place: number): number | undefined =>
    division.owns(rank, place)
      ? division.slicing.indices[place] - division.bounds[rank]
      : undefined;
  const cellAt = (place: number): number => find(place) ?? halo.get(place) ?? NO_NEIGHBOUR;

  const neighbours = new Int32Array(own.length * SIDES).fill(NO_NEIGHBOUR);
  const faces = new Int32Array(own.length * SIDES);
  for (let cell = 0; cell < own.length; cell++) {
    for (let side = 0; side < 2 * mesh.dimensions; side++) {
      const at = cell * SIDES + side;
      const beyond = mesh.neighbours[own[cell] * SIDES + side];
      if (beyond === NO_NEIGHBOUR) faces[at] = mesh.faces[own[cell] * SIDES + side];
      else {
        neighbours[at] = cellAt(beyond);
        faces[at] = innerFaceOf(mesh, cell, side, neighbours[at]);
      }
    }
  }
  const places = new Int32Array(own.length + halo.size);
  places.set(own);
  places.set([...halo.keys()], own.length);
  const renumber = ({ from, side, to, facing }: Crossing): Crossing => ({
    from: cellAt(from),
    side,
    to: cellAt(to),
    facing,
  });
  return {
    places,
    own: countUp(0, own.length),
    halo: countUp(own.length, halo.size),
    borders: borders.map(({ rank, outwards, inwards }) => ({
      rank,
      outwards: outwards.map(renumber),
      inwards: inwards.map(renumber),
    })),
    neighbours,
    faces,
    find,
  };
}
