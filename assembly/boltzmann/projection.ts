// Sets the low moments of a collision term, by adding the fitted Maxwellian times a polynomial.
import { Conserved, Gas } from '../gas';
import { pair, plus, scaled, times } from '../math/pair';
import { expandDeparture } from '../velocity/chapman-enskog';
import { blendExpansion, term } from '../velocity/expansion';
import { ALL_QUADRANTS, VelocityGrid } from '../velocity/grid';
import { assignConserved, energyMoment, massMoment, sumMoments } from '../velocity/moments';
import { reduceLayers } from '../velocity/transverse';
import { Workspace } from '../workspace';

/** Gives the workspace's gas what the summed moments lack of a stress and a heat flux, both about its velocity. */
function findShortfall(grid: VelocityGrid, work: Workspace, held: Conserved, wanted: Gas): void {
  const gas = work.gas,
    moments = work.moments;
  const ux = gas.ux,
    uy = gas.uy;
  const energy = held.energyInFrame(ux, uy),
    kinetic = 0.5 * (ux * ux + uy * uy);
  const xx = massMoment(moments, 2, 0),
    xy = massMoment(moments, 1, 1),
    yy = massMoment(moments, 0, 2);
  const pushX = held.momentumX - ux * held.mass,
    pushY = held.momentumY - uy * held.mass;
  const heatX =
    energyMoment(moments, 1, 0) - ux * (xx + energy) - uy * xy + kinetic * held.momentumX;
  const heatY =
    energyMoment(moments, 0, 1) - uy * (yy + energy) - ux * xy + kinetic * held.momentumY;
  gas.stressXX = wanted.stressXX - (xx - ux * (held.momentumX + pushX) - energy / 1.5);
  gas.stressXY = wanted.stressXY - (xy - ux * held.momentumY - uy * pushX);
  gas.stressYY =
    grid.axes == 2
      ? wanted.stressYY - (yy - uy * (held.momentumY + pushY) - energy / 1.5)
      : -0.5 * gas.stressXX;
  gas.heatX = wanted.heatX - (heatX - 2.5 * gas.temperature * pushX);
  gas.heatY = wanted.heatY - (heatY - 2.5 * gas.temperature * pushY);
}

function addTerm(work: Workspace, a: i32, b: i32, value: v128): void {
  work.terms[term(a, b)] = plus(work.terms[term(a, b)], value);
}

/** Leaves it no mass, momentum or energy, and the stress and heat flux of `wanted` if that is given. It reads only the later layers. */
export function projectMoments(
  grid: VelocityGrid,
  work: Workspace,
  distribution: usize,
  wanted: Gas | null,
): void {
  const gas = work.gas,
    held = Conserved.at(work.point);
  reduceLayers(grid, distribution);
  sumMoments(grid, work.moments, distribution, ALL_QUADRANTS);
  assignConserved(work.point, work.moments);
  if (wanted) findShortfall(grid, work, held, wanted);
  else gas.scaleDeparture(0, 0);
  expandDeparture(grid, work, 0);

  const perThermal = 1 / Math.sqrt(gas.temperature);
  const pushX = (held.momentumX - gas.ux * held.mass) * perThermal,
    pushY = (held.momentumY - gas.uy * held.mass) * perThermal;
  // A skewed discrete Maxwellian heats up a little as it is pushed.
  const skew = pushX * work.alongX.skewness + pushY * work.alongY.skewness;
  const heating =
    (held.energyInFrame(gas.ux, gas.uy) / gas.temperature - 0.5 * skew) / 1.5 - held.mass;
  const unit = pair(-1, -gas.temperature * grid.hiddenEnergy);
  addTerm(work, 0, 0, times(unit, pair(held.mass, held.mass + heating)));
  addTerm(work, 1, 0, scaled(pushX, unit));
  addTerm(work, 0, 1, scaled(pushY, unit));
  addTerm(work, 2, 0, scaled(0.5 * heating, unit));
  addTerm(work, 0, 2, scaled(0.5 * heating, unit));
  blendExpansion(grid, work, distribution, ALL_QUADRANTS, distribution, 1, 1);
}
