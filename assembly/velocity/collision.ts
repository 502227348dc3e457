// The implicit collision step, f = (τ R + Δt × target)/(τ + Δt), for each model. None needs to
// iterate: collisions leave the conserved moments alone, and relax stress, heat flux and
// the gap between a molecular gas's two temperatures linearly.
// For the Boltzmann operator this is the penalty, and boltzmann/remainder.ts has the rest.
import { Collision, Gas, Transport } from '../gas';
import { pair, scaled } from '../math/pair';
import { Workspace } from '../workspace';
import { expandDeparture } from './chapman-enskog';
import { addInternalEnergy, blendExpansion, startExpansion, term } from './expansion';
import { ALL_QUADRANTS, VelocityGrid } from './grid';
import { blendMaxwellian, tryMaxwellian } from './maxwellian';
import { measureExcess, measureStress } from './moments';
import { thermalOnGrid } from './nearest';

/**
 * ES-BGK's Gaussian, by Mehler's series in the correlation r: a Gaussian along each axis, times
 * Σ rⁿ Heₙ(x) Heₙ(y)/n!. Four terms have every moment up to order seven right, and separate.
 */
function expandGaussian(grid: VelocityGrid, work: Workspace): bool {
  const gas = work.gas;
  const alongX = gas.translational + gas.stressXX / gas.density;
  const alongY = gas.translational + gas.stressYY / gas.density;
  const hidden = 0.5 * (3 * gas.translational - alongX - (grid.axes == 2 ? alongY : 0));
  if (!(alongX > 0 && alongY > 0 && hidden > 0 && work.alongX.fit(grid.x, gas.ux, alongX)))
    return false;
  if (grid.axes == 2 && !work.alongY.fit(grid.y, gas.uy, alongY)) return false;
  startExpansion(grid, work);
  const correlation = gas.stressXY / (gas.density * Math.sqrt(alongX * alongY));
  let value = scaled(gas.density, pair(1, hidden));
  for (let power = 0; power < 4; power++) {
    work.terms[term(power, power)] = value;
    value = scaled(correlation / <f64>(power + 1), value);
  }
  if (grid.isMolecular) addInternalEnergy(work, 0, 0);
  return true;
}

// Of the target's heat flux over p√T. At this, the target is negative only beyond 2.9 thermal speeds.
const MOST_SKEW: f64 = 0.5;

/**
 * Shakhov's target is M [1 + s V (V² − 5)/5]. Where a few fast molecules cross cold gas, s is huge
 * and the target is no gas. This factor bounds s smoothly, and changes a small one by 32 s⁸ of itself.
 */
function skewShare(gas: Gas, heatShare: f64): f64 {
  const scale =
    (heatShare * gas.translationalShare) / (MOST_SKEW * gas.density * gas.translational);
  const x = scale * gas.heatX,
    y = scale * gas.heatY;
  const squared = (x * x + y * y) / gas.translational;
  return 1 / Math.sqrt(Math.sqrt(Math.sqrt(1 + squared * squared * squared * squared)));
}

/** To the stress and heat flux of the penalty's target. However high its rate, they then relax at the gas's own. */
export function scaleToPenalty(transport: Transport, gas: Gas): void {
  const heatShare = 1 - transport.prandtl / transport.penalty;
  gas.scaleDeparture(1 - 1 / transport.penalty, heatShare * skewShare(gas, heatShare));
}

/** 1/τ of the workspace's gas. */
export function collisionRate(transport: Transport, work: Workspace): f64 {
  const gas = work.gas;
  const rate = (gas.density * gas.temperature) / transport.viscosityAt(gas.temperature);
  if (transport.collision == Collision.Boltzmann) return transport.penalty * rate;
  return transport.collision == Collision.EsBgk ? transport.prandtl * rate : rate;
}

export enum Target {
  /** The grid cannot hold the gas. */
  None,
  Maxwellian,
  Expansion,
}

/** The rate at which the two temperatures meet, over `collisionRate`. It may pass 1 for ES-BGK, whose own rate is low. */
export function exchangeShare(transport: Transport): f64 {
  return transport.collision == Collision.EsBgk
    ? transport.exchange / transport.prandtl
    : transport.exchange;
}

/** The target keeps the part of the excess that is not exchanged, as far as it leaves heat in both and the grid holds it. */
function exchangeEnergy(grid: VelocityGrid, transport: Transport, gas: Gas): void {
  const most = (gas.degrees / 3 - 1) * gas.temperature;
  gas.setExcess(Math.min(most, (1 - exchangeShare(transport)) * gas.excess));
  const held = thermalOnGrid(grid, gas, Math.sqrt(gas.translational));
  const room = held * held - gas.temperature;
  if (held != Math.sqrt(gas.translational))
    gas.excess = Math.max(Math.min(0, gas.excess), Math.min(Math.max(0, gas.excess), room));
}

/** Prepares what the workspace's gas relaxes to. It uses up the gas's stress, heat flux and excess. */
export function fitTarget(grid: VelocityGrid, transport: Transport, work: Workspace): Target {
  const gas = work.gas;
  if (grid.isMolecular) exchangeEnergy(grid, transport, gas);
  switch (transport.collision) {
    case Collision.Bgk:
      return tryMaxwellian(grid, work) ? Target.Maxwellian : Target.None;
    case Collision.EsBgk:
      gas.scaleDeparture(1 - 1 / transport.prandtl, 0);
      // On rings, or if too flat for the grid, the Gaussian gives way to its linear form, which has the same stress.
      if (gas.isPhysical && !grid.isRound && expandGaussian(grid, work)) return Target.Expansion;
      break;
    case Collision.Shakhov:
      gas.scaleDeparture(0, (1 - transport.prandtl) * skewShare(gas, 1 - transport.prandtl));
      break;
    case Collision.Boltzmann:
      scaleToPenalty(transport, gas);
      break;
  }
  if (!tryMaxwellian(grid, work)) return Target.None;
  expandDeparture(grid, work);
  return Target.Expansion;
}

/** out = keep × from + share × the target, in some quadrants. `from` may be 0. */
export function blendTarget(
  grid: VelocityGrid,
  work: Workspace,
  target: Target,
  out: usize,
  quadrants: i32,
  from: usize,
  keep: f64,
  share: f64,
): void {
  if (target == Target.Maxwellian) blendMaxwellian(grid, work, out, quadrants, from, keep, share);
  else blendExpansion(grid, work, out, quadrants, from, keep, share);
}

/** The workspace's gas must have the conserved moments of `from`. False if the grid cannot hold it. */
export function collide(
  grid: VelocityGrid,
  transport: Transport,
  work: Workspace,
  out: usize,
  from: usize,
  step: f64,
): bool {
  const collisions = step * collisionRate(transport, work);
  if (transport.collision != Collision.Bgk) {
    measureStress(grid, work, from);
    const prandtl = transport.prandtl;
    if (transport.collision == Collision.Boltzmann) {
      const viscous = collisions / transport.penalty;
      work.gas.scaleDeparture(1 / (1 + viscous), 1 / (1 + viscous * prandtl));
    } else work.gas.scaleDeparture(1 / (1 + collisions / prandtl), 1 / (1 + collisions * prandtl));
  } else if (grid.isMolecular) measureExcess(grid, work.gas, from);
  if (grid.isMolecular) work.gas.excess /= 1 + collisions * exchangeShare(transport);
  const target = fitTarget(grid, transport, work);
  if (target == Target.None) return false;
  // Rounded so that the two weights sum to exactly 1.
  const keep = 1 - collisions / (1 + collisions);
  blendTarget(grid, work, target, out, ALL_QUADRANTS, from, keep, 1 - keep);
  return true;
}
