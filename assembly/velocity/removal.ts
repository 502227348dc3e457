// Changes a distribution's mass, momentum and energy, in the shape of the fitted Maxwellian.
import { CONSERVED_BYTES, Conserved } from '../gas';
import { addScaled } from '../math/blocks';
import { pair } from '../math/pair';
import { Workspace } from '../workspace';
import { blendExpansion, startExpansion, term } from './expansion';
import { ALL_QUADRANTS, VelocityGrid } from './grid';
import { measureConserved } from './moments';

function measureSurplus(grid: VelocityGrid, work: Workspace, from: usize, kept: usize): void {
  measureConserved(grid, work.point, from);
  if (kept) addScaled(work.point, -1, kept, CONSERVED_BYTES);
}

/** Takes all of them away, or all but what is to be `kept`. */
export function removeConserved(
  grid: VelocityGrid,
  work: Workspace,
  from: usize,
  kept: usize = 0,
): void {
  const gas = work.gas;
  const held = Conserved.at(work.point);
  const perThermal = 1 / Math.sqrt(gas.temperature);
  measureSurplus(grid, work, from, kept);
  startExpansion(grid, work);
  work.terms[term(0, 0)] = pair(held.mass, 0);
  work.terms[term(1, 0)] = pair((held.momentumX - gas.ux * held.mass) * perThermal, 0);
  work.terms[term(0, 1)] = pair((held.momentumY - gas.uy * held.mass) * perThermal, 0);
  blendExpansion(grid, work, from, ALL_QUADRANTS, from, 1, -1);
  measureSurplus(grid, work, from, kept);
  for (let index = 0; index < 16; index++)
    work.terms[index] = pair(0, index == 0 ? held.energy : 0);
  blendExpansion(grid, work, from, ALL_QUADRANTS, from, 1, -1);
}
