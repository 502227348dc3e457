// The cuts of a mesh, and the chords between them. assembly/steady/state.ts says what they are.
import { BoundaryKind, Memory } from '../generated/layouts.js';
import { type Chord, type Mesh, NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import type { Problem } from '../problem/problem.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import { distributionBytes } from '../velocity/layout.js';

const NO_CUT = -1;

export interface Cut {
  cell: number;
  side: number;
  memory: Memory;
  chord: Chord;
  /** The cut whose memory gives its inflow: the other side of a seam, or else itself. */
  source: number;
  /** Of its memory among the unknowns. */
  length: number;
}

const isCut = (mesh: Mesh, cell: number, side: number): boolean =>
  mesh.neighbours[cell * SIDES + side] === NO_NEIGHBOUR || mesh.isSeam(cell, side);

/** [boundary face] */
function memoriesOf({ mesh, boundaries }: Problem): Memory[] {
  const memories = boundaries.rules.map(({ kind }, face): Memory => {
    if (mesh.faceArea(mesh.boundaryFaces[face]) === 0) return Memory.Nothing;
    if (kind === BoundaryKind.Wall) return Memory.Mass;
    return kind === BoundaryKind.Symmetry ? Memory.Distribution : Memory.Nothing;
  });
  boundaries.forEachState(0, (_state, face, _point, { accommodation }) => {
    const { heatFlux, hasChangingAccommodation } = boundaries.rules[face];
    if (accommodation < 1 || heatFlux || (hasChangingAccommodation && boundaries.dependOnTime))
      memories[face] = Memory.Distribution;
  });
  return memories;
}

export function findCuts(problem: Problem): { cuts: Cut[]; cutAt: Int32Array } {
  const { mesh, grid } = problem;
  const memories = memoriesOf(problem);
  const cutAt = new Int32Array(mesh.cells * SIDES).fill(NO_CUT);
  const cuts: Cut[] = [];
  for (const cell of mesh.gasCells) {
    for (let side = 0; side < 2 * mesh.dimensions; side++) {
      if (!isCut(mesh, cell, side)) continue;
      const memory = memories.at(mesh.faces[cell * SIDES + side]) ?? Memory.Distribution;
      // What leaves a square fills two quadrants, and what leaves any other cell may lie in all four.
      const perPoint =
        memory === Memory.Distribution
          ? distributionBytes(grid) / (mesh instanceof TensorMesh ? 2 : 1) / DOUBLE_BYTES
          : Number(memory === Memory.Mass);
      const length = perPoint * mesh.faceBasis(side).nodes.length;

      cutAt[cell * SIDES + side] =
        cuts.push({
          cell,
          side,
          memory,
          chord: mesh.chordFrom(cell, side),
          source: cuts.length,
          length,
        }) - 1;
    }
  }
  for (const cut of cuts) {
    const neighbour = mesh.neighbours[cut.cell * SIDES + cut.side];
    if (neighbour !== NO_NEIGHBOUR)
      cut.source = cutAt[neighbour * SIDES + mesh.facing(cut.cell, cut.side)];
  }
  return { cuts, cutAt };
}

/** None at a seam. */
export function kindAt(
  { mesh, boundaries }: Problem,
  cell: number,
  side: number,
): BoundaryKind | undefined {
  return boundaries.rules.at(mesh.faces[cell * SIDES + side])?.kind;
}

/** [cell]: its shortest chord, or a neighbour's. One that ends in a mirror goes on beyond it, and a periodic one has no end. */
export function gapsOf(problem: Problem, cuts: readonly Cut[]): Float64Array {
  const { mesh } = problem;
  const gaps = new Float64Array(mesh.cells).fill(2 * mesh.longestSide);
  const stretchAt = (cell: number, side: number): number => {
    const kind = kindAt(problem, cell, side);
    return kind === undefined ? Infinity : kind === BoundaryKind.Symmetry ? 2 : 1;
  };
  const crossed = new Set<number>();
  for (const {
    cell: first,
    side,
    chord: { cells, lengths, exit },
  } of cuts) {
    const length = lengths.reduce((sum, each) => sum + each);
    const gap = length * stretchAt(first, side) * stretchAt(cells[cells.length - 1], exit);
    for (const cell of cells) gaps[cell] = Math.min(gaps[cell], gap);
    for (const cell of cells) crossed.add(cell);
  }
  for (const cell of crossed.size < mesh.gasCells.length ? crossed : []) {
    for (const neighbour of mesh.neighbours.subarray(cell * SIDES, (cell + 1) * SIDES))
      if (neighbour !== NO_NEIGHBOUR && crossed.size < crossed.add(neighbour).size)
        gaps[neighbour] = gaps[cell];
  }
  return gaps;
}
