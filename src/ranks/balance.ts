// Moves a hybrid's cells from rank to rank as its kinetic region moves.
import { partition, sumOf } from '../runtime/partition.js';
import { Division, bestDivision, costsOf, overheadOf } from './division.js';
import { shareKinds } from './gather.js';
import { moveCells } from './migration.js';
import type { Subdomain } from './subdomain.js';

const STEPS_BETWEEN_LOOKS = 16;
// Moving a few cells costs less than a step, so a small gain is worth it.
const TOLERATED_EXCESS = 1.02;
// As a share of the time for a step. A new direction of cut moves most of the cells.
const LEAST_GAIN_OF_TURNING = 0.02;

/** Tries every direction of cut. That reads the whole mesh, so it is done at ever longer intervals. */
function turnBorders(flow: Subdomain, division: Division): Division | undefined {
  const { problem, clock, ranks } = flow;
  let step = STEPS_BETWEEN_LOOKS;
  while (step < clock.steps) step *= 4;
  if (clock.steps !== 1 && clock.steps !== step) return undefined;
  const kinds = shareKinds(flow);
  const best = bestDivision(problem, ranks.size, kinds);
  const gain = overheadOf(problem, division, kinds) - overheadOf(problem, best, kinds);
  const whole = sumOf(costsOf(problem, problem.mesh, problem.mesh.gasCells, kinds));
  return gain > LEAST_GAIN_OF_TURNING * whole ? best : undefined;
}

/** Each rank cuts its own cells where equal loads would end. */
function shiftBorders(
  { ranks, problem, storage, part }: Subdomain,
  division: Division,
): Division | undefined {
  const costs = costsOf(problem, part, part.own, storage.distributions.values);
  const own = sumOf(costs);
  const loads = new Float64Array(ranks.size).fill(own, ranks.rank, ranks.rank + 1);
  ranks.reduceEach(loads, 'sum');
  const mean = sumOf(loads) / ranks.size;
  if (loads.every((load) => load <= TOLERATED_EXCESS * mean)) return undefined;

  const before = sumOf(loads.subarray(0, ranks.rank));
  const cutBefore = (rank: number): number => Math.min(own, Math.max(0, rank * mean - before));
  const shares = Array.from(
    loads,
    (_, rank) => (cutBefore(rank + 1) - cutBefore(rank)) / (own || 1),
  );
  const bounds = new Int32Array(ranks.size + 1);
  partition(bounds, shares, costs);
  // The sum over the ranks counts all the cells before each cut.
  const counts = Float64Array.from(bounds);
  ranks.reduceEach(counts, 'sum');
  return new Division(division.slicing, Int32Array.from(counts));
}

/** True if it moved any cells. The gradients and rates are then out of date. */
export function rebalance(flow: Subdomain): boolean {
  const { division, clock } = flow;
  if (!division || (clock.steps > 1 && clock.steps % STEPS_BETWEEN_LOOKS !== 0)) return false;
  const moveTo = (better?: Division): boolean =>
    better !== undefined && moveCells(flow, division, better);
  return moveTo(turnBorders(flow, division)) || moveTo(shiftBorders(flow, division));
}
