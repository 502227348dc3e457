// The Boltzmann operator is split into a relaxation, which marching and sweeps solve for as they do with
// any model, and a remainder, which they take from a distribution that they already have:
//
//   Q(f, f) = β (target − f) + β R,   β = penalty × p/μ.
//
// The gain is smooth, and comes from the box. The loss is taken on the grid, where a wall's jump is sharp.
import { Domain } from '../domain';
import { addScaled } from '../math/blocks';
import { PAIR_BYTES, both, larger, plus, plusProduct, scaled, times, total } from '../math/pair';
import { scaleToPenalty } from '../velocity/collision';
import { ALL_QUADRANTS, VelocityGrid } from '../velocity/grid';
import { blendMaxwellian, tryMaxwellian } from '../velocity/maxwellian';
import { measureStress } from '../velocity/moments';
import { holdOnGrid } from '../velocity/nearest';
import { Workspace } from '../workspace';
import { spanBridges } from './bridges';
import { sumConvolutions } from './convolution';
import { projectMoments } from './projection';
import { addQuadraticRates, measureLinearRates } from './rates';
import { fromBox, toBox } from './transfer';

// Of Σ |f − M| over the density, which is under 2 for any gas. A polynomial that undershoots can have more.
export const MOST_DISTANCE: f64 = 2.5;
const TAIL_HEAT: f64 = 4;

/** Σ |f| over the layers after the first. */
export function sizeOfLayers(grid: VelocityGrid, from: usize): f64 {
  let sum = both(0);
  for (let end = from + grid.bytes; from < end; from += grid.quadrantBytes)
    for (let at = grid.layerBytes; at < grid.quadrantBytes; at += PAIR_BYTES)
      sum = plus(sum, f64x2.abs(v128.load(from + at)));
  return total(sum);
}

/** Writes Q/β into the later layers of the room's remainder, and what its stress and heat flux should be into `wanted`. */
function evaluate(domain: Domain, work: Workspace, mostLoss: f64): void {
  const grid = domain.grid,
    box = domain.box,
    room = work.boxRoom;
  const gas = work.gas,
    departure = work.departure;
  const out = room.remainder,
    lossRates = room.lossRates;
  const perPenalty = 1 / domain.transport.penalty;
  const size = sizeOfLayers(grid, departure);
  const unit = Math.max(gas.density, size / MOST_DISTANCE);
  spanBridges(box, room, grid, gas, size / gas.density);
  toBox(box, room, grid, departure, 1 / unit);
  sumConvolutions(box, room);
  fromBox(box, room, grid, out, unit * perPenalty);
  measureLinearRates(box, room, grid, gas, departure, mostLoss);
  addQuadraticRates(box, room, unit, gas.temperature);
  room.wanted.scaleDeparture(perPenalty, perPenalty);
  for (let at: usize = 0; at < grid.bytes; at += PAIR_BYTES) {
    const lost = scaled(-perPenalty, v128.load(lossRates + at));
    v128.store(out + at, plusProduct(v128.load(out + at), lost, v128.load(departure + at)));
  }
}

/**
 * What Q's moments lack is mostly the box's error in the tails. A much hotter Maxwellian puts it back there;
 * the gas's own would move it into the bulk, and make the heat flux five times as wrong.
 */
function mendTails(grid: VelocityGrid, work: Workspace): void {
  const gas = work.gas;
  const ux = gas.ux,
    uy = gas.uy,
    temperature = gas.temperature;
  gas.temperature *= TAIL_HEAT;
  holdOnGrid(grid, gas);
  if (tryMaxwellian(grid, work))
    projectMoments(grid, work, work.boxRoom.remainder, work.boxRoom.wanted);
  gas.setState(gas.density, ux, uy, temperature);
  tryMaxwellian(grid, work);
}

/** Q ≥ −ν f. Otherwise the box's error would stream out as negative tails, and drain much thinner gas. It costs some accuracy. */
function clipGain(domain: Domain, work: Workspace, from: usize): void {
  const out = work.boxRoom.remainder,
    lossRates = work.boxRoom.lossRates;
  for (let at: usize = 0; at < domain.grid.bytes; at += PAIR_BYTES) {
    const loss = times(v128.load(lossRates + at), v128.load(from + at));
    v128.store(out + at, larger(v128.load(out + at), scaled(-1 / domain.transport.penalty, loss)));
  }
}

/**
 * Leaves R in the room, with the loss rates, of which none exceeds `mostLoss`, and f − M in the workspace's
 * departure. The workspace's gas must have the conserved moments of `from`. False if the grid cannot hold it.
 */
export function findRemainder(domain: Domain, work: Workspace, from: usize, mostLoss: f64): bool {
  const grid = domain.grid,
    gas = work.gas;
  const out = work.boxRoom.remainder,
    wanted = work.boxRoom.wanted;
  if (!tryMaxwellian(grid, work)) return false;
  blendMaxwellian(grid, work, work.departure, ALL_QUADRANTS, from, 1, -1);
  evaluate(domain, work, mostLoss);
  mendTails(grid, work);
  if (domain.stage.hasVacuum) clipGain(domain, work, from);
  // R = Q/β + (f − M) − (target − M). The last is just such a polynomial as the projection adds.
  addScaled(out, 1, work.departure, grid.bytes);
  measureStress(grid, work, from);
  wanted.addDeparture(gas, 1);
  scaleToPenalty(domain.transport, gas);
  wanted.addDeparture(gas, -1);
  projectMoments(grid, work, out, wanted);
  return true;
}
