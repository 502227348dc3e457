// Sums over a distribution.
import { Conserved } from '../gas';
import {
  PAIR_BYTES,
  both,
  first,
  minus,
  plus,
  plusProduct,
  scaled,
  second,
  times,
  total,
} from '../math/pair';
import { Span } from '../span';
import { Workspace } from '../workspace';
import { ALL_QUADRANTS, VelocityGrid, includes, signOf, windOf } from './grid';

/** moments[4a + b] = Σ (vx − ux)^a (vy − uy)^b (g1, g2) over some quadrants, for a + b ≤ 3. */
function sumMoments(
  grid: VelocityGrid,
  moments: Span<v128>,
  from: usize,
  quadrants: i32,
  ux: f64,
  uy: f64,
): void {
  for (let index = 0; index < 16; index++) moments[index] = both(0);
  const count = grid.x.count;
  const speeds = grid.x.speeds;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    if (!includes(quadrants, quadrant)) continue;
    const signX = signOf(windOf(quadrant, 0));
    const drift = both(signX * ux);
    let at = from + grid.offsetOf(quadrant);
    for (let row = 0; row < grid.y.count; row++) {
      let sum0 = both(0),
        sum1 = both(0),
        sum2 = both(0),
        sum3 = both(0);
      for (let node = 0; node < count; node++, at += PAIR_BYTES) {
        const speed = minus(speeds.splat(node), drift);
        let value = v128.load(at);
        sum0 = plus(sum0, value);
        sum1 = plus(sum1, (value = times(value, speed)));
        sum2 = plus(sum2, (value = times(value, speed)));
        sum3 = plusProduct(sum3, value, speed);
      }
      const vy = both(signOf(windOf(quadrant, 1)) * grid.y.speeds[row] - uy);
      addPowers(moments, 4, sum0, vy);
      addPowers(moments.from(4), 3, scaled(signX, sum1), vy);
      addPowers(moments.from(8), 2, sum2, vy);
      addPowers(moments.from(12), 1, scaled(signX, sum3), vy);
    }
  }
}

function addPowers(sums: Span<v128>, count: i32, value: v128, factor: v128): void {
  for (let power = 0; power < count; power++, value = times(value, factor)) {
    sums[power] = plus(sums[power], value);
  }
}

/** Σ vx^a vy^b g1 */
function massMoment(moments: Span<v128>, a: i32, b: i32): f64 {
  return first(moments[4 * a + b]);
}

/** Σ vx^a vy^b (|v|² g1/2 + g2) */
function energyMoment(moments: Span<v128>, a: i32, b: i32): f64 {
  const resolved = massMoment(moments, a + 2, b) + massMoment(moments, a, b + 2);
  return 0.5 * resolved + second(moments[4 * a + b]);
}

/** What the molecules of some quadrants carry along an axis. */
export function measureFlux(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  from: usize,
  quadrants: i32,
  axis: i32,
): void {
  const moments = work.moments;
  sumMoments(grid, moments, from, quadrants, 0, 0);
  const a = 1 - axis,
    b = axis;
  Conserved.at(out).assign(
    massMoment(moments, a, b),
    massMoment(moments, a + 1, b),
    massMoment(moments, a, b + 1),
    energyMoment(moments, a, b),
  );
}

/** Gives the workspace's gas the stress and heat flux of the distribution that it came from. */
export function measureStress(grid: VelocityGrid, work: Workspace, from: usize): void {
  const gas = work.gas;
  const moments = work.moments;
  sumMoments(grid, moments, from, ALL_QUADRANTS, gas.ux, gas.uy);
  const pressure = gas.density * gas.temperature;
  gas.stressXX = massMoment(moments, 2, 0) - pressure;
  gas.stressXY = massMoment(moments, 1, 1);
  gas.stressYY = grid.axes == 2 ? massMoment(moments, 0, 2) - pressure : -0.5 * gas.stressXX;
  gas.heatX = energyMoment(moments, 1, 0);
  gas.heatY = energyMoment(moments, 0, 1);
}

/** The square of the discrete L² distance between two distributions. */
export function squaredDistance(grid: VelocityGrid, one: usize, other: usize): f64 {
  const count = grid.x.count;
  const inverseWeights = grid.x.inverseWeights;
  let sum = both(0);
  let at: usize = 0;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    for (let row = 0; row < grid.y.count; row++) {
      let rowSum = both(0);
      for (let node = 0; node < count; node++, at += PAIR_BYTES) {
        const gap = minus(v128.load(one + at), v128.load(other + at));
        rowSum = plusProduct(rowSum, times(gap, gap), inverseWeights.splat(node));
      }
      sum = plusProduct(sum, rowSum, grid.y.inverseWeights.splat(row));
    }
  }
  return total(sum);
}
