// The cuts of a mesh, and the chords between them. assembly/steady/state.ts says what they are.
import { BoundaryKind, Memory } from '../generated/layouts.js';
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import { DOUBLE_BYTES, type MemoryPlan } from '../runtime/memory.js';
import { distributionBytes } from '../velocity/layout.js';

const NO_CUT = -1;

export interface Cut {
  cell: number;
  side: number;
  memory: Memory;
  face: number;
  /** Where its memory lies among the unknowns, and how much there is. */
  start: number;
  length: number;
}

function isCut(mesh: Mesh, cell: number, side: number): boolean {
  const neighbour = mesh.neighbours[cell * SIDES + side];
  return neighbour === NO_NEIGHBOUR || (side & 1 ? neighbour <= cell : neighbour >= cell);
}

/** [boundary face] */
function memoriesOf({ boundaries }: Problem): Memory[] {
  const memories = boundaries.rules.map(({ kind }): Memory => {
    if (kind === BoundaryKind.Wall) return Memory.Mass;
    return kind === BoundaryKind.Symmetry ? Memory.Distribution : Memory.Nothing;
  });
  boundaries.forEachState(0, (_state, face, _point, accommodation) => {
    if (accommodation < 1) memories[face] = Memory.Distribution;
  });
  return memories;
}

export function findCuts(plan: MemoryPlan, problem: Problem): { cuts: Cut[]; cutAt: Int32Array } {
  const { mesh, grid } = problem;
  const memories = memoriesOf(problem);
  const cutAt = new Int32Array(mesh.cells * SIDES).fill(NO_CUT);
  const cuts: Cut[] = [];
  for (const cell of mesh.gasCells) {
    for (let side = 0; side < 2 * mesh.dimensions; side++) {
      if (!isCut(mesh, cell, side)) continue;
      const memory = memories.at(mesh.faces[cell * SIDES + side]) ?? Memory.Distribution;
      const perPoint =
        memory === Memory.Distribution
          ? distributionBytes(grid) / 2 / DOUBLE_BYTES
          : Number(memory === Memory.Mass);
      const length = perPoint * mesh.faceBasis(side).nodes.length;
      const face = plan.reserve(mesh.facePoints * distributionBytes(grid));
      cutAt[cell * SIDES + side] = cuts.push({ cell, side, memory, face, start: 0, length }) - 1;
    }
  }
  return { cuts, cutAt };
}

/** [cell]: the shorter of its two chords. One that ends in a mirror goes on beyond it, and a periodic one has no end. */
export function gapsOf(
  { mesh, boundaries }: Problem,
  cuts: readonly Cut[],
  cutAt: Int32Array,
): Float64Array {
  const gaps = new Float64Array(mesh.cells).fill(2 * mesh.longestSide);
  const stretchAt = (cell: number, side: number): number => {
    const kind = boundaries.rules.at(mesh.faces[cell * SIDES + side])?.kind;
    return kind === undefined ? Infinity : kind === BoundaryKind.Symmetry ? 2 : 1;
  };
  for (const { cell: first, side } of cuts) {
    if (side & 1) continue;
    const chord = [first];
    for (let cell = first; cutAt[cell * SIDES + side + 1] === NO_CUT;)
      chord.push((cell = mesh.neighbours[cell * SIDES + side + 1]));
    const length = chord.reduce((sum, cell) => sum + mesh.width(cell, side >> 1), 0);
    const gap = length * stretchAt(first, side) * stretchAt(chord[chord.length - 1], side + 1);
    for (const cell of chord) gaps[cell] = Math.min(gaps[cell], gap);
  }
  return gaps;
}
