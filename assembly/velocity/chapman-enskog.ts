// The Chapman-Enskog distribution, written through the stress σ and the heat flux q:
//
//   f = M [ 1 + σ : V⊗V / (2p) + q·V (|V|² − 5) / (5p√T) ],   V = (v − u)/√T.
//
// Reduced, it is a sum of products of Hermite polynomials in Vx and Vy. In a molecular gas, T and p are
// those of translation, which the bulk viscosity sets apart, and q is shared with the internal energy.
import { both, pair, plusProduct, scaled, times } from '../math/pair';
import { Workspace } from '../workspace';
import { addInternalEnergy, startExpansion, term, writeExpansion } from './expansion';
import { ALL_QUADRANTS, VelocityGrid } from './grid';
import { fitMaxwellian } from './maxwellian';

/** Expands about the fitted Maxwellian. The conserved moments are exactly `equilibrium` times those of the gas. */
export function expandDeparture(grid: VelocityGrid, work: Workspace, equilibrium: f64 = 1): void {
  const gas = work.gas;
  const perPressure = 1 / (gas.density * gas.translational);
  const thermal = Math.sqrt(gas.translational);
  const perHeat = (0.2 * gas.translationalShare * perPressure) / thermal;
  const stressXX = gas.stressXX * perPressure;
  const stressYY = gas.stressYY * perPressure;
  startExpansion(grid, work, 0.25 * stressXX + 0.5 * stressYY, gas.heatY * perHeat);
  const hiddenStress = grid.axes == 2 ? -(stressXX + stressYY) : -0.5 * stressXX;
  const unit = pair(gas.density, gas.density * gas.translational * grid.hiddenEnergy);
  const hidden = times(unit, pair(0, 1));
  const terms = work.terms;
  terms[term(0, 0)] = plusProduct(scaled(equilibrium, unit), hidden, both(hiddenStress));
  terms[term(1, 0)] = scaled(2 * gas.heatX * perHeat, hidden);
  terms[term(0, 1)] = scaled(2 * gas.heatY * perHeat, hidden);
  terms[term(2, 0)] = scaled(0.5 * stressXX, unit);
  terms[term(1, 1)] = scaled(gas.stressXY * perPressure, unit);
  terms[term(0, 2)] = scaled(0.5 * stressYY, unit);
  terms[term(3, 0)] = terms[term(1, 2)] = scaled(gas.heatX * perHeat, unit);
  terms[term(0, 3)] = terms[term(2, 1)] = scaled(gas.heatY * perHeat, unit);
  if (grid.isRound) {
    terms[term(0, 2)] = scaled(-0.5 * stressXX, unit);
    terms[term(1, 2)] = scaled(2 * gas.heatX * perHeat, unit);
    terms[term(0, 3)] = unit;
  }
  if (!grid.isMolecular) return;
  const conducted = (1 - gas.translationalShare) / thermal;
  addInternalEnergy(work, conducted * gas.heatX, conducted * gas.heatY);
}

export function expandChapmanEnskog(grid: VelocityGrid, work: Workspace): void {
  fitMaxwellian(grid, work);
  expandDeparture(grid, work);
}

export function writeChapmanEnskog(grid: VelocityGrid, work: Workspace, out: usize): void {
  expandChapmanEnskog(grid, work);
  writeExpansion(grid, work, out, ALL_QUADRANTS);
}
