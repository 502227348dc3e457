// The order in which a sector's velocities cross an unstructured mesh. Convex cells have an upwind order
// for each direction, but two directions differ at a face that lies between them. So a cell is solved for
// whichever velocities have their inflow, and those that can finish go first.
import { Domain } from '../domain';
import { clearBlock } from '../math/blocks';
import { Mesh, NO_NEIGHBOUR, SIDES } from '../mesh';
import { PARTIAL_BYTES, partialAt } from '../steady/sweep';
import { Failure, Workspace } from '../workspace';
import { outwardNormal } from './halves';
import { isCrossed, readReport, reportIfNeeded } from './reports';
import { Front, RAY_BYTES, SECTOR_SIZE } from './sector';
import { solveMappedCell } from './solve';

enum Priority {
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
  let priority = (ready | front.solved[cell]) == all ? Priority.Whole : Priority.Parted;
  for (let side = 0; side < SIDES && priority == Priority.Parted; side++)
    if (front.needs[cell * SIDES + side] == all && front.solved[mesh.neighbour(cell, side)] != all)
      priority = Priority.Partial;
  if ((front.queued[cell] >> priority) & 1) return;
  front.queued[cell] |= 1 << priority;
  const place = front.heads[priority] + front.lengths[priority]++;
  front.queues[priority * front.cells + (place < front.cells ? place : place - front.cells)] = cell;
}

/** The newest whole cell, whose neighbours are still in cache, or else the oldest other one; or −1. */
function dequeue(front: Front): i32 {
  // What another rank will soon report may make a partial cell whole.
  for (
    let priority = 0;
    priority < (front.takesPartial ? Priority.Count : Priority.Partial);
    priority++
  ) {
    if (front.lengths[priority] == 0) continue;
    const left = --front.lengths[priority];
    const cell =
      front.queues[
        priority * front.cells + (priority == Priority.Whole ? left : front.heads[priority])
      ];
    if (priority != Priority.Whole)
      front.heads[priority] =
        front.heads[priority] + 1 < front.cells ? front.heads[priority] + 1 : 0;
    front.queued[cell] &= ~(1 << priority);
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

/** A group's sectors go one after another, so its moments are summed in one order. False after the last. */
function selectSector(domain: Domain, front: Front): bool {
  const steady = domain.steady,
    grid = domain.grid;
  const start = steady.groupStarts[front.group],
    count = steady.groupStarts[front.group + 1] - start;
  const sectors = (count + SECTOR_SIZE - 1) / SECTOR_SIZE,
    levels = grid.isRound ? 2 * grid.rings.angles : 1;
  if (front.turn == grid.layers * levels * sectors) return false;
  const pass = front.turn / sectors,
    sector = front.turn % sectors;
  const from = <i32>((<i64>count * sector) / sectors);
  front.layer = pass / levels;
  if (grid.isRound) front.level = grid.rings.levels[pass % levels];
  front.first = start + from;
  front.rays =
    steady.rays + <usize>(pass * steady.groupStarts[steady.groups] + front.first) * RAY_BYTES;
  front.count = <i32>((<i64>count * (sector + 1)) / sectors) - from;
  return true;
}

function beginSector(domain: Domain, front: Front): void {
  const mesh = domain.mesh,
    steady = domain.steady;
  front.unfinished = steady.ownCount;
  for (let ordinal = 0; ordinal < steady.heldCount; ordinal++)
    front.solved[steady.cells[ordinal]] = 0;
  for (let ordinal = 0; ordinal < steady.ownCount; ordinal++) {
    const cell = steady.cells[ordinal];
    for (let side = 0; side < SIDES; side++)
      front.needs[cell * SIDES + side] = isCrossed(domain, cell, side)
        ? front.entering(outwardNormal(mesh, cell, side, 0))
        : 0;
    enqueue(mesh, front, cell);
  }
}

/** After more of a cell's velocities have been solved. */
function wakeNeighbours(domain: Domain, front: Front, cell: i32): void {
  const mesh = domain.mesh;
  for (let side = 0; side < SIDES; side++) {
    const neighbour = mesh.neighbour(cell, side);
    if (neighbour == NO_NEIGHBOUR || neighbour == cell || !domain.steady.owns(neighbour)) continue;
    if (front.solved[neighbour] == front.all) releaseIfUnneeded(mesh, front, neighbour);
    else enqueue(mesh, front, neighbour);
  }
}

function solveReadyCells(domain: Domain, work: Workspace, front: Front): void {
  const mesh = domain.mesh;
  while (front.budget > 0) {
    const cell = dequeue(front);
    if (cell < 0) return;
    const ready = readyOf(mesh, front, cell);
    if (!ready) continue;
    if (!front.solved[cell]) {
      if (front.spareCount == 0) return work.fail(Failure.NoOrder);
      front.solutions[cell] = front.spare[--front.spareCount];
      for (let node = 0; node < mesh.nodes && front.turn == 0; node++)
        clearBlock(partialAt(domain, cell, node, front.group), PARTIAL_BYTES);
    }
    solveMappedCell(domain, work, cell, ready);
    front.budget--;
    if (front.solved[cell] == front.all) front.unfinished--;
    if (front.outbox) reportIfNeeded(domain, front, cell, ready);
    releaseIfUnneeded(mesh, front, cell);
    wakeNeighbours(domain, front, cell);
  }
}

/** Goes on with the sector in hand, or begins the next. */
function continueSweep(domain: Domain, work: Workspace, front: Front): void {
  if (front.unfinished == 0) {
    front.isFinished = <i32>!selectSector(domain, front);
    if (front.isFinished) return;
    beginSector(domain, front);
  }
  for (let index = 0; index < front.inboxCount; index++)
    wakeNeighbours(domain, front, readReport(domain, front, index));
  solveReadyCells(domain, work, front);
  if (front.unfinished == 0) front.turn++;
}

/** Among ranks, it stops when its budget is spent, and the host passes the reports on. */
export function sweepGroup(domain: Domain, work: Workspace, group: i32): void {
  if (changetype<usize>(domain.steady.fronts))
    return continueSweep(domain, work, (work.front = domain.steady.fronts[group]));
  const front = work.front;
  front.group = group;
  front.turn = 0;
  do {
    front.budget = i32.MAX_VALUE;
    continueSweep(domain, work, front);
  } while (front.unfinished == 0 && !front.isFinished);
  if (!front.isFinished) work.fail(Failure.NoOrder);
  front.unfinished = 0;
}
