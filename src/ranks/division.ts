// Which rank owns which cells, and what that costs.
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import { directionsOf, slice, type Slicing } from '../mesh/slices.js';
import type { Problem } from '../problem/problem.js';
import { workAtNode } from '../problem/work.js';
import { partition } from '../runtime/partition.js';
import type { Crossing } from '../state/part.js';
import { updateCost } from '../state/update-order.js';
import { countVelocities } from '../velocity/grid.js';

// In velocity-node updates.
const FLUID_NODE_COST = 90;
// To share a trace and to receive one, for each of its velocities.
const KINETIC_POINT_COST = 1.3;

/** [cell]: not 0 if it is kinetic. */
export type Kinds = ArrayLike<number>;

export class Division {
  /** Rank r owns the cells from bounds[r] up to bounds[r + 1] in the slicing's order. */
  constructor(
    readonly slicing: Slicing,
    readonly bounds: Int32Array,
  ) {}

  cellsOf(rank: number): Int32Array {
    return this.slicing.order.subarray(this.bounds[rank], this.bounds[rank + 1]);
  }

  owns(rank: number, cell: number): boolean {
    const index = this.slicing.indices[cell];
    return index >= this.bounds[rank] && index < this.bounds[rank + 1];
  }

  ownerOf(cell: number): number {
    const index = this.slicing.indices[cell];
    let low = 0;
    for (let high = this.bounds.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.bounds[middle] <= index) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** From a rank's cells to those of others. */
export function crossingsOf(mesh: Mesh, division: Division, rank: number): Crossing[] {
  const crossings: Crossing[] = [];
  for (const from of division.cellsOf(rank)) {
    for (let side = 0; side < SIDES; side++) {
      const to = mesh.neighbours[from * SIDES + side];
      if (to !== NO_NEIGHBOUR && !division.owns(rank, to))
        crossings.push({ from, side, to, facing: mesh.facing(from, side) });
    }
  }
  return crossings;
}

/** For each node of each of some cells of a mesh, or of a part. */
export function costsOf(
  problem: Problem,
  { neighbours }: { neighbours: Int32Array },
  cells: Int32Array,
  kinds: Kinds,
): Float64Array {
  const work = workAtNode(problem);
  const costs = new Float64Array(cells.length).fill(FLUID_NODE_COST);
  for (let index = 0; index < cells.length; index++)
    if (kinds[cells[index]]) costs[index] += work * updateCost(neighbours, cells[index], kinds);
  return costs;
}

/**
 * The overhead of a step over all the ranks, in the same unit: the exchange across their borders, and,
 * in the phases that do not depend on the kind of a cell, the wait for the one with the most cells.
 */
export function overheadOf({ mesh, grid }: Problem, division: Division, kinds: Kinds): number {
  const kineticCost = grid ? KINETIC_POINT_COST * countVelocities(grid) : 0;
  const ranks = division.bounds.length - 1;
  let [overhead, mostCells] = [0, 0];
  for (let rank = 0; rank < ranks; rank++) {
    mostCells = Math.max(mostCells, division.cellsOf(rank).length);
    for (const { from, side, to } of crossingsOf(mesh, division, rank)) {
      const pointCost = kinds[from] && kinds[to] ? kineticCost : FLUID_NODE_COST;
      overhead += pointCost / mesh.axes[side >> 1].basis.nodes.length;
    }
  }
  return overhead + FLUID_NODE_COST * (ranks * mostCells - mesh.gasCells.length);
}

/** Bands of equal cost, in the direction that loses least. */
export function bestDivision(problem: Problem, ranks: number, kinds: Kinds): Division {
  const candidates = directionsOf(problem.mesh).map((direction) => {
    const slicing = slice(problem.mesh, direction);
    const bounds = new Int32Array(ranks + 1);
    partition(
      bounds,
      new Array<number>(ranks).fill(1 / ranks),
      costsOf(problem, problem.mesh, slicing.order, kinds),
    );
    const division = new Division(slicing, bounds);
    return { division, overhead: overheadOf(problem, division, kinds) };
  });
  return candidates.reduce((best, other) => (other.overhead < best.overhead ? other : best))
    .division;
}
