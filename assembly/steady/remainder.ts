// The Boltzmann operator in a sweep: Shakhov's model, and a remainder that is renewed from time to time.
// It is kept in single precision and over the density, so that it follows the gas between renewals.
import { projectMoments } from '../boltzmann/projection';
import { MOST_DISTANCE, findRemainder, sizeOfLayers } from '../boltzmann/remainder';
import { Domain } from '../domain';
import { addScaled, multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, larger, minus, pair, plus, scaled, smaller, times } from '../math/pair';
import { lowPair } from '../math/quad';
import { ALL_QUADRANTS } from '../velocity/grid';
import { blendMaxwellian } from '../velocity/maxwellian';
import { fitNearestMaxwellian, holdOnGrid } from '../velocity/nearest';
import { Workspace } from '../workspace';
import { recallDeparture } from './force';
import { nodeIndex, readState, stateAt, targetAt } from './unknowns';

// Molecules that collide more often than this, over p/μ, would overshoot. They take only part of a change.
const FASTEST_LOSS: f64 = 1.6;
const SMALLEST_SINGLE: f64 = 1e-30;

function remainderAt(domain: Domain, cell: i32, node: i32): usize {
  return domain.steady.remainders + nodeIndex(domain, cell, node) * (domain.grid.bytes >> 1);
}

function loadPair(singles: usize, at: usize): v128 {
  return lowPair(v128.load64_zero(singles + (at >> 1)));
}

/** Adds β R to the cell's slot, in which a force may have left its own term. */
export function prepareRemainder(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid,
    remainder = work.boxRoom.remainder;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const stored = remainderAt(domain, cell, node),
      slot = domain.distributionAt(cell, node);
    const target = targetAt(domain, cell, node);
    const factor = (target.rate - target.inertia) * target.density;
    for (let at: usize = 0; at < grid.bytes; at += PAIR_BYTES)
      v128.store(remainder + at, loadPair(stored, at));
    readState(domain.steady, work.gas, stateAt(domain, domain.steady.anderson.point, cell, node));
    fitNearestMaxwellian(grid, work);
    projectMoments(grid, work, remainder, null);
    if (domain.hasForce) addScaled(slot, factor, remainder, grid.bytes);
    else multiplyBlock(slot, remainder, both(factor), grid.bytes);
  }
}

/** Returns Σ |the change|, and Σ |f − M|, both over the density. */
function renewNode(domain: Domain, work: Workspace, cell: i32, node: i32): v128 {
  const grid = domain.grid,
    gas = work.gas;
  const stored = remainderAt(domain, cell, node);
  const change = work.boxRoom.remainder,
    lossRates = work.boxRoom.lossRates;
  const slot = domain.distributionAt(cell, node);
  if (domain.hasForce) {
    // What the sweep found has not been through the force's filter, without which the two would feed each other.
    recallDeparture(domain, work, cell, node);
    blendMaxwellian(grid, work, slot, ALL_QUADRANTS, work.departure, 1, 1);
  } else {
    gas.setConserved(domain.conservedAt(cell, node));
    holdOnGrid(grid, gas);
  }
  if (!findRemainder(domain, work, slot, Infinity)) return both(0);
  const departure = sizeOfLayers(grid, work.departure);
  const perDensity = 1 / Math.max(gas.density, departure / MOST_DISTANCE);
  for (let at: usize = 0; at < grid.bytes; at += PAIR_BYTES) {
    const share = smaller(both(1), f64x2.div(both(FASTEST_LOSS), v128.load(lossRates + at)));
    const old = loadPair(stored, at);
    const step = times(share, minus(scaled(perDensity, v128.load(change + at)), old));
    const value = plus(old, step);
    const isNormal = f64x2.gt(f64x2.abs(value), both(SMALLEST_SINGLE));
    v128.store(change + at, step);
    v128.store64_lane(stored + (at >> 1), f32x4.demote_f64x2_zero(v128.and(value, isNormal)), 0);
  }
  return pair(sizeOfLayers(grid, change), departure * perDensity);
}

/** From the distributions that the last sweep found. */
export function renewRemainder(domain: Domain, work: Workspace, cell: i32): void {
  let largest = both(0);
  for (let node = 0; node < domain.mesh.nodes; node++)
    largest = larger(largest, renewNode(domain, work, cell, node));
  domain.steady.renewals[cell] = largest;
}
