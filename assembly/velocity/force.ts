// The term −a·∇_v f of a body force. On the Maxwellian part of f it is exact, so gas in equilibrium
// accelerates as a whole; on the rest it is a difference formula that the host supplies.
import { pair, scaled } from '../math/pair';
import { Workspace } from '../workspace';
import { addInternalEnergy, blendExpansion, startExpansion, term } from './expansion';
import { ALL_QUADRANTS, VelocityGrid } from './grid';

/** Adds to `out` what a gain of velocity does to the workspace's `departure`, which is f − M. */
export function addForceOnDeparture(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  gainX: f64,
  gainY: f64,
): void {
  grid.x.derivative.addTo(out, work.departure, gainX);
  grid.y.derivative.addTo(out, work.departure, gainY);
}

/** The same for the fitted Maxwellian. */
export function addForceOnMaxwellian(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  gainX: f64,
  gainY: f64,
): void {
  const gas = work.gas;
  startExpansion(grid, work);
  const unit = scaled(
    gas.density / Math.sqrt(gas.temperature),
    pair(1, gas.temperature * grid.hiddenEnergy),
  );
  work.terms[term(1, 0)] = scaled(gainX, unit);
  work.terms[term(0, 1)] = scaled(gainY, unit);
  // These take out the heating that a skewed discrete Maxwellian would get.
  work.terms[term(2, 0)] = scaled(-0.5 * work.alongX.skewness * gainX, unit);
  work.terms[term(0, 2)] = scaled(-0.5 * work.alongY.skewness * gainY, unit);
  if (grid.isMolecular) addInternalEnergy(work, 0, 0);
  blendExpansion(grid, work, out, ALL_QUADRANTS, out, 1, 1);
}
