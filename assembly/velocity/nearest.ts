// The nearest gas to a given one that a grid holds. An early iterate of the steady solver need not be
// such a gas, and must not enlarge the grid.
import { Gas } from '../gas';
import { square } from '../math/pair';
import { Workspace } from '../workspace';
import { LEAST_REACH, VelocityGrid } from './grid';
import { failMaxwellian, tryMaxwellian } from './maxwellian';

export const MOST_ATTEMPTS = 8;

/** The nearest thermal speed to a given one that the grid holds at the gas's velocity. */
export function thermalOnGrid(grid: VelocityGrid, gas: Gas, given: f64): f64 {
  const other = grid.axes == 2 ? grid.y : grid.x;
  const most = Math.min(grid.x.cutoff, other.cutoff) / (LEAST_REACH + 0.2);
  let thermal = Math.min(given, most);
  for (let pass = 0; pass < 2; pass++)
    thermal = Math.max(
      thermal,
      Math.max(grid.x.leastThermal(gas.ux, thermal), other.leastThermal(gas.uy, thermal)),
    );
  return thermal;
}

export function holdOnGrid(grid: VelocityGrid, gas: Gas): void {
  const given = Math.sqrt(gas.temperature);
  const other = grid.axes == 2 ? grid.y : grid.x;
  const thermal = thermalOnGrid(grid, gas, given);
  if (thermal != given) gas.temperature = thermal * thermal;
  const roomX = Math.max(0, grid.x.cutoff - LEAST_REACH * thermal),
    roomY = Math.max(0, other.cutoff - LEAST_REACH * thermal);
  gas.ux = Math.max(-roomX, Math.min(roomX, gas.ux));
  gas.uy = Math.max(-roomY, Math.min(roomY, gas.uy));
}

/** For the rare gas within the limits of `holdOnGrid` that still has no Maxwellian: a step towards one that has. */
export function easeOntoGrid(grid: VelocityGrid, gas: Gas): void {
  const thermal = 0.25 * (grid.axes == 2 ? Math.min(grid.x.cutoff, grid.y.cutoff) : grid.x.cutoff);
  gas.setEquilibrium(
    gas.density,
    0.8 * gas.ux,
    0.8 * gas.uy,
    square(0.8 * Math.sqrt(gas.temperature) + 0.2 * thermal),
  );
}

/** Fits the Maxwellian of the workspace's gas, or of the nearest that has one. */
export function fitNearestMaxwellian(grid: VelocityGrid, work: Workspace): void {
  holdOnGrid(grid, work.gas);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    if (tryMaxwellian(grid, work)) return;
    easeOntoGrid(grid, work.gas);
  }
  failMaxwellian(work);
}
