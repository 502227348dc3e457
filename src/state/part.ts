// The cells whose state a process holds, under its own numbers: first its own, then their neighbours
// on other ranks. Storage and the kernels know only these numbers. Without ranks, and for
// sweeps, they are the mesh's.
import type { Mesh } from '../mesh/mesh.js';

/** In place of the address of the distributions of a kinetic cell that another rank owns. */
export const ELSEWHERE = 1;

/** A side of a cell, and the cell beyond it. */
export interface Crossing {
  from: number;
  side: number;
  to: number;
  /** What that cell calls the side. */
  facing: number;
}

export interface Border {
  rank: number;
  /** Both ranks list these in the same order. */
  outwards: Crossing[];
  inwards: Crossing[];
}

export interface Part {
  /** [cell]: its number in the whole mesh. */
  places: Int32Array;
  /** Its own gas cells. */
  own: Int32Array;
  halo: Int32Array;
  borders: Border[];
  /** [cell][side], as in the mesh, for its own cells. Faces on the boundary keep their numbers. */
  neighbours: Int32Array;
  faces: Int32Array;
  /** Only for sweeps among ranks. [cell]: the rank in whose strip it lies, even if it is solid. */
  owners?: Int32Array;
  /** From the mesh's number; none for a cell that is not its own. */
  find(place: number): number | undefined;
}

export const countUp = (from: number, length: number): Int32Array =>
  new Int32Array(length).map((_, index) => from + index);

export function wholeOf({ cells, gasCells, neighbours, faces }: Mesh): Part {
  return {
    places: countUp(0, cells),
    own: gasCells,
    halo: new Int32Array(0),
    borders: [],
    neighbours,
    faces,
    find: (place) => place,
  };
}

/** Enough for the faces of any part of that size. */
export function faceCountOf({ boundaryFaces, facesPerCell }: Mesh, cells: number): number {
  return boundaryFaces.length + facesPerCell * cells;
}

/** In a part that is not the whole mesh: the face in which a cell finds the fluxes through a side. */
export function innerFaceOf(mesh: Mesh, cell: number, side: number, neighbour: number): number {
  const slot = mesh.faceSlot(side);
  return slot >= 0 ? faceCountOf(mesh, cell) + slot : faceCountOf(mesh, neighbour) - 1 - slot;
}
