// The discrete Maxwellian of the workspace's gas: a product of one factor for each axis.
import { PAIR_BYTES, both, first, pair, plusProduct, times } from '../math/pair';
import { Failure, Workspace } from '../workspace';
import { VelocityGrid, includes, signOf, windOf } from './grid';

/** Finds the two factors. A grid with one axis keeps the factor 1 that the host gave it along y. */
export function tryMaxwellian(grid: VelocityGrid, work: Workspace): bool {
  const gas = work.gas;
  return (
    gas.isPhysical &&
    work.alongX.fit(grid.x, gas.ux, gas.temperature) &&
    (grid.axes == 1 || work.alongY.fit(grid.y, gas.uy, gas.temperature))
  );
}

export function failMaxwellian(work: Workspace): void {
  work.fail(work.gas.isPhysical ? Failure.NoMaxwellian : Failure.NotPhysical);
}

export function fitMaxwellian(grid: VelocityGrid, work: Workspace): void {
  if (!tryMaxwellian(grid, work)) failMaxwellian(work);
}

// prettier-ignore
function blendLayer(
  grid: VelocityGrid, work: Workspace, out: usize, quadrants: i32, from: usize, keep: f64, amplitude: v128,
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
    do {
      const height = times(amplitude, v128.load64_splat(alongY));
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
  const reduced = pair(mass, mass * work.gas.temperature * grid.hiddenEnergy);
  if (grid.layers > 1) work.shape.fit(grid, work.gas.temperature);
  for (let layer = 0; layer < grid.layers; layer++) {
    const at = <usize>layer * grid.layerBytes;
    const amplitude = work.shape.inLayer(layer, reduced);
    if (from)
      inline.always(blendLayer(grid, work, out + at, quadrants, from + at, keep, amplitude));
    else inline.always(blendLayer(grid, work, out + at, quadrants, 0, 0, amplitude));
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
