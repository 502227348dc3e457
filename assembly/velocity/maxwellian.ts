// The discrete Maxwellian of the workspace's gas: a product of one factor for each axis. It has the
// translational temperature, and every molecule carries the mean internal energy.
import { PAIR_BYTES, both, first, pair, plusProduct, times } from '../math/pair';
import { fitRings } from '../round/gaussian';
import { withSwirlOf } from '../round/rings';
import { Failure, Workspace } from '../workspace';
import { VelocityGrid, includes, signOf, windOf } from './grid';

/** Finds the two factors. A grid with one axis keeps the factor 1 that the host gave it along y. */
export function tryMaxwellian(grid: VelocityGrid, work: Workspace): bool {
  const gas = work.gas;
  if (!gas.isPhysical || !work.alongX.fit(grid.x, gas.ux, gas.translational)) return false;
  if (grid.isRound) return fitRings(grid, work.alongY, gas.uy, gas.translational);
  return grid.axes == 1 || work.alongY.fit(grid.y, gas.uy, gas.translational);
}

export function failMaxwellian(work: Workspace): void {
  work.fail(work.gas.isPhysical ? Failure.NoMaxwellian : Failure.NotPhysical);
}

export function fitMaxwellian(grid: VelocityGrid, work: Workspace): void {
  if (!tryMaxwellian(grid, work)) failMaxwellian(work);
}

// prettier-ignore
function blendLayer(
  grid: VelocityGrid, work: Workspace, out: usize, quadrants: i32, from: usize, keep: f64, amplitude: v128, swirls: usize,
): void {
  const rowBytes = <usize>grid.x.count * PAIR_BYTES;
  const kept = both(keep);
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    if (!includes(quadrants, quadrant)) continue;
    const alongX = work.alongX.address(0, windOf(quadrant, 0));
    let alongY = work.alongY.address(0, windOf(quadrant, 1));
    let source = from + grid.offsetOf(quadrant);
    let target = out + grid.offsetOf(quadrant);
    const end = target + grid.layerBytes;
    let row = 0;
    do {
      const height = withSwirlOf(times(amplitude, v128.load64_splat(alongY)), swirls, row++);
      let factor = alongX;
      do {
        let a = times(height, v128.load64_splat(factor));
        let b = times(height, v128.load64_splat(factor + PAIR_BYTES));
        if (from) {
          a = plusProduct(a, kept, v128.load(source));
          b = plusProduct(b, kept, v128.load(source + PAIR_BYTES));
        }
        v128.store(target, a);
        v128.store(target + PAIR_BYTES, b);
        source += 2 * PAIR_BYTES;
        target += 2 * PAIR_BYTES;
      } while ((factor += 2 * PAIR_BYTES) != alongX + rowBytes);
      alongY += PAIR_BYTES;
    } while (target != end);
  }
}

/** From the Maxwellian's (g1, g2) to its pair in a later layer. */
export function amplitudeInLayer(
  grid: VelocityGrid,
  work: Workspace,
  layer: i32,
  reduced: v128,
): v128 {
  if (grid.isMolecular) return pair(first(reduced) * work.gas.internalEnergy, 0);
  work.shape.fit(grid, work.gas.temperature);
  return work.shape.inLayer(layer, reduced);
}

/** out = keep × from + share × the fitted Maxwellian, in some quadrants. `from` may be 0. */
export function blendMaxwellian(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  quadrants: i32,
  from: usize,
  keep: f64,
  share: f64,
): void {
  const mass = share * work.gas.density;
  const reduced = work.gas.reduced(mass, grid.hiddenEnergy);
  for (let layer = 0; layer < grid.layers; layer++) {
    const at = <usize>layer * grid.layerBytes;
    const swirls = grid.swirlsIn(layer);
    const amplitude = layer == 0 ? reduced : amplitudeInLayer(grid, work, layer, reduced);
    if (from)
      inline.always(
        blendLayer(grid, work, out + at, quadrants, from + at, keep, amplitude, swirls),
      );
    else inline.always(blendLayer(grid, work, out + at, quadrants, 0, 0, amplitude, swirls));
  }
}

/** Writes `share` times the fitted Maxwellian into some quadrants. */
export function writeMaxwellian(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  quadrants: i32,
  share: f64,
): void {
  blendMaxwellian(grid, work, out, quadrants, 0, 0, share);
}

/** The mass that the fitted Maxwellian carries along an axis, in the molecules that head towards a side. */
export function maxwellianMassFlux(grid: VelocityGrid, work: Workspace, towards: i32): f64 {
  const axis = towards >> 1 ? grid.y : grid.x;
  const factor = towards >> 1 ? work.alongY : work.alongX;
  let sum: f64 = 0;
  for (let node = 0; node < axis.count; node++)
    sum += axis.speeds[node] * first(factor.splat(0, node, towards & 1));
  return signOf(towards & 1) * work.gas.density * sum;
}
