// The Chapman-Enskog distribution, written through the stress σ and the heat flux q:
//
//   f = M [ 1 + σ : V⊗V / (2p) + q·V (|V|² − 5) / (5p√T) ],   V = (v − u)/√T.
//
// Reduced, it is a sum of products of Hermite polynomials in Vx and Vy.
import { PAIR_BYTES, pair, plusProduct, scaled, times } from '../math/pair';
import { Workspace } from '../workspace';
import { VelocityGrid, includes, windOf } from './grid';
import { fitMaxwellian } from './maxwellian';

/** Writes the distribution of the workspace's gas. Its conserved moments are exactly the gas's. */
export function writeChapmanEnskog(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  quadrants: i32,
): void {
  const gas = work.gas;
  const alongX = work.alongX;
  const alongY = work.alongY;
  fitMaxwellian(grid, work);
  alongX.expand();
  if (grid.axes == 2) alongY.expand();

  const perPressure = 1 / (gas.density * gas.temperature);
  const perHeat = (0.2 * perPressure) / Math.sqrt(gas.temperature);
  const stressXX = gas.stressXX * perPressure;
  const stressYY = gas.stressYY * perPressure;
  const hiddenStress = grid.axes == 2 ? -(stressXX + stressYY) : -0.5 * stressXX;
  const unit = pair(gas.density, gas.density * gas.temperature * grid.hiddenEnergy);
  const hidden = times(unit, pair(0, 1));
  // cAB multiplies the polynomials of degree A in Vx and B in Vy.
  const c00 = plusProduct(unit, hidden, f64x2.splat(hiddenStress));
  const c10 = scaled(2 * gas.heatX * perHeat, hidden);
  const c01 = scaled(2 * gas.heatY * perHeat, hidden);
  const c20 = scaled(0.5 * stressXX, unit);
  const c02 = scaled(0.5 * stressYY, unit);
  const c11 = scaled(gas.stressXY * perPressure, unit);
  const c30 = scaled(gas.heatX * perHeat, unit); // and c12
  const c03 = scaled(gas.heatY * perHeat, unit); // and c21

  const rowBytes = <usize>grid.x.count * PAIR_BYTES;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    if (!includes(quadrants, quadrant)) continue;
    const windY = windOf(quadrant, 1);
    const x0 = alongX.address(0, windOf(quadrant, 0));
    const x1 = x0 + rowBytes,
      x2 = x1 + rowBytes,
      x3 = x2 + rowBytes;
    let target = out + grid.offsetOf(quadrant);
    for (let row = 0; row < grid.y.count; row++, target += rowBytes) {
      const y0 = alongY.splat(0, row, windY),
        y1 = alongY.splat(1, row, windY);
      const y2 = alongY.splat(2, row, windY),
        y3 = alongY.splat(3, row, windY);
      const c0 = plusProduct(plusProduct(plusProduct(times(c00, y0), c01, y1), c02, y2), c03, y3);
      const c1 = plusProduct(plusProduct(times(c10, y0), c11, y1), c30, y2);
      const c2 = plusProduct(times(c20, y0), c03, y1);
      const c3 = times(c30, y0);
      for (let at: usize = 0; at < rowBytes; at += PAIR_BYTES) {
        let value = times(c0, v128.load64_splat(x0 + at));
        value = plusProduct(value, c1, v128.load64_splat(x1 + at));
        value = plusProduct(value, c2, v128.load64_splat(x2 + at));
        v128.store(target + at, plusProduct(value, c3, v128.load64_splat(x3 + at)));
      }
    }
  }
}
