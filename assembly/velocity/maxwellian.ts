// The discrete Maxwellian of the workspace's gas: a product of one factor for each axis.
import { PAIR_BYTES, both, pair, plusProduct, times } from '../math/pair';
import { Failure, Workspace } from '../workspace';
import { ALL_QUADRANTS, VelocityGrid, includes, windOf } from './grid';

/** Finds the two factors. A grid with one axis keeps the factor 1 that the host gave it along y. */
export function fitMaxwellian(grid: VelocityGrid, work: Workspace): void {
  const gas = work.gas;
  if (!gas.isPhysical) return work.fail(Failure.NotPhysical);
  const fits =
    work.alongX.fit(grid.x, gas.ux, gas.temperature) &&
    (grid.axes == 1 || work.alongY.fit(grid.y, gas.uy, gas.temperature));
  if (!fits) work.fail(Failure.NoMaxwellian);
}

/** out = keep × from + share × the fitted Maxwellian. A `from` of 0 stands for nothing. */
function blend(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  quadrants: i32,
  from: usize,
  keep: f64,
  share: f64,
): void {
  const mass = share * work.gas.density;
  const amplitude = pair(mass, mass * work.gas.temperature * grid.hiddenEnergy);
  const rowBytes = <usize>grid.x.count * PAIR_BYTES;
  const rows = grid.y.count;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    if (!includes(quadrants, quadrant)) continue;
    const alongX = work.alongX.address(0, windOf(quadrant, 0));
    let offset = grid.offsetOf(quadrant);
    for (let row = 0; row < rows; row++, offset += rowBytes) {
      const height = times(amplitude, work.alongY.splat(0, row, windOf(quadrant, 1)));
      const source = from + offset;
      const target = out + offset;
      for (let at: usize = 0; at < rowBytes; at += PAIR_BYTES) {
        const value = times(height, v128.load64_splat(alongX + at));
        v128.store(
          target + at,
          from ? plusProduct(value, both(keep), v128.load(source + at)) : value,
        );
      }
    }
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
  inline.always(blend(grid, work, out, quadrants, 0, 0, share));
}

/** out = (1 − share) × from + share × the fitted Maxwellian */
export function relaxToMaxwellian(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  from: usize,
  share: f64,
): void {
  // Rounded so that the two weights sum to exactly 1.
  const keep = 1 - share;
  if (from) inline.always(blend(grid, work, out, ALL_QUADRANTS, from, keep, 1 - keep));
}
