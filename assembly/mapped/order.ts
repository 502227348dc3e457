// The order in which a sector's velocities cross an unstructured mesh. Convex cells have an upwind order
// for each direction, but two directions differ at a face that lies between them. So a cell is solved for
// whichever velocities have their inflow, and those that can finish go first.
import { Domain } from '../domain';
import { clearBlock } from '../math/blocks';
import { NO_NEIGHBOUR, SIDES, Mesh } from '../mesh';
import { NO_CUT } from '../steady/state';
import { PARTIAL_BYTES, partialAt } from '../steady/sweep';
import { Failure, Workspace } from '../workspace';
import { outwardNormal } from './halves';
import { RAY_BYTES, SECTOR_SIZE, Front } from './sector';
import { solveMappedCell } from './solve';

enum Rank {
  /** All that it has left are ready. */
  Whole,
  /** It waits only across faces that part the sector. */
  Parted,
  /** It waits on a neighbour that is unfinished, and would pass that division on. */
  Partial,
  Count,
}

function readyOf(mesh: Mesh, front: Front, cell: i32): u64 {
  let ready = front.all & ~front.solved[cell];
  for (let side = 0; side < SIDES; side++) {
    const needs = front.needs[cell * SIDES + side];
    if (needs) ready &= ~needs | front.solved[mesh.neighbour(cell, side)];
  }
  return ready;
}

function enqueue(mesh: Mesh, front: Front, cell: i32): void {
  const ready = readyOf(mesh, front, cell),
    all = front.all;
  if (!ready) return;
  let rank = (ready | front.solved[cell]) == all ? Rank.Whole : Rank.Parted;
  for (let side = 0; side < SIDES && rank == Rank.Parted; side++)
    if (front.needs[cell * SIDES + side] == all && front.solved[mesh.neighbour(cell, side)] != all)
      rank = Rank.Partial;
  if ((front.queued[cell] >> rank) & 1) return;
  front.queued[cell] |= 1 << rank;
  const place = front.heads[rank] + front.lengths[rank]++;
  front.queues[rank * front.cells + (place < front.cells ? place : place - front.cells)] = cell;
}

/** The newest whole cell, whose neighbours are still in cache, or else the oldest other one; or −1. */
function dequeue(front: Front): i32 {
  for (let rank = 0; rank < Rank.Count; rank++) {
    if (front.lengths[rank] == 0) continue;
    const left = --front.lengths[rank];
    const cell = front.queues[rank * front.cells + (rank == Rank.Whole ? left : front.heads[rank])];
    if (rank != Rank.Whole)
      front.heads[rank] = front.heads[rank] + 1 < front.cells ? front.heads[rank] + 1 : 0;
    front.queued[cell] &= ~(1 << rank);
    return cell;
  }
  return -1;
}

function releaseIfUnneeded(mesh: Mesh, front: Front, cell: i32): void {
  if (!front.solutions[cell] || front.solved[cell] != front.all) return;
  for (let side = 0; side < SIDES; side++) {
    const neighbour = mesh.neighbour(cell, side);
    if (
      neighbour != NO_NEIGHBOUR &&
      front.needs[neighbour * SIDES + mesh.facing(cell, side)] & ~front.solved[neighbour]
    )
      return;
  }
  front.spare[front.spareCount++] = front.solutions[cell];
  front.solutions[cell] = 0;
}

function sweepSector(domain: Domain, work: Workspace, isFirst: bool): void {
  const mesh = domain.mesh,
    front = work.front;
  let unfinished = front.cells;
  for (let cell = 0; cell < front.cells; cell++) {
    front.solved[cell] = 0;
    for (let side = 0; side < SIDES; side++) {
      const waits =
        domain.steady.cutAt[cell * SIDES + side] == NO_CUT && !mesh.isCollapsed(cell, side);
      front.needs[cell * SIDES + side] = waits
        ? front.entering(outwardNormal(mesh, cell, side, 0))
        : 0;
    }
  }
  for (let cell = 0; cell < front.cells; cell++) enqueue(mesh, front, cell);
  for (let cell = dequeue(front); cell >= 0; cell = dequeue(front)) {
    const ready = readyOf(mesh, front, cell);
    if (!ready) continue;
    if (!front.solved[cell]) {
      if (front.spareCount == 0) break;
      front.solutions[cell] = front.spare[--front.spareCount];
      for (let node = 0; node < mesh.nodes && isFirst; node++)
        clearBlock(partialAt(domain, cell, node, front.group), PARTIAL_BYTES);
    }
    solveMappedCell(domain, work, cell, ready);
    if ((front.solved[cell] |= ready) == front.all) unfinished--;
    releaseIfUnneeded(mesh, front, cell);
    for (let side = 0; side < SIDES; side++) {
      const neighbour = mesh.neighbour(cell, side);
      if (neighbour == NO_NEIGHBOUR || neighbour == cell) continue;
      if (front.solved[neighbour] == front.all) releaseIfUnneeded(mesh, front, neighbour);
      else enqueue(mesh, front, neighbour);
    }
  }
  if (unfinished > 0) work.fail(Failure.NoOrder);
}

/** A group's sectors go one after another, so its moments are summed in one order on any number of threads. */
export function sweepGroup(domain: Domain, work: Workspace, group: i32): void {
  const steady = domain.steady,
    front = work.front;
  const start = steady.groupStarts[group],
    count = steady.groupStarts[group + 1] - start;
  const sectors = (count + SECTOR_SIZE - 1) / SECTOR_SIZE;
  front.group = group;
  const grid = domain.grid,
    levels = grid.isRound ? 2 * grid.rings.angles : 1;
  for (let pass = 0; pass < grid.layers * levels; pass++) {
    front.layer = pass / levels;
    if (grid.isRound) front.level = grid.rings.levels[pass % levels];
    for (let sector = 0; sector < sectors && work.failure == Failure.None; sector++) {
      const from = <i32>((<i64>count * sector) / sectors);
      front.first = start + from;
      front.rays =
        steady.rays + <usize>(pass * steady.groupStarts[steady.groups] + front.first) * RAY_BYTES;
      front.count = <i32>((<i64>count * (sector + 1)) / sectors) - from;
      sweepSector(domain, work, pass == 0 && sector == 0);
    }
  }
}
