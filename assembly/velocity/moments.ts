// Sums over a distribution.
import { Conserved, Gas } from '../gas';
import {
  PAIR_BYTES,
  both,
  first,
  firsts,
  minus,
  pair,
  plus,
  plusProduct,
  scaled,
  second,
  seconds,
  times,
  total,
} from '../math/pair';
import { Span } from '../span';
import { Workspace } from '../workspace';
import { ALL_QUADRANTS, VelocityGrid, includes, leaving, signOf, windOf } from './grid';

/**
 * moments[4a + b] = Σ vx^a vy^b (g1, g2) over some quadrants, for a + b ≤ 3, and with a + b ≤ 1
 * for g2. Two nodes are taken at a time, so that the higher powers waste no lane on g2.
 * The spare lane of Σ vx³ holds Σ g3.
 */
export function sumMoments(
  grid: VelocityGrid,
  moments: Span<v128>,
  from: usize,
  quadrants: i32,
): void {
  for (let index = 0; index < 16; index++) moments[index] = both(0);
  const speeds = grid.x.speeds.address(0);
  const speedsEnd = grid.x.speeds.address(grid.x.count);
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    if (!includes(quadrants, quadrant)) continue;
    const signX = signOf(windOf(quadrant, 0));
    const signY = both(signOf(windOf(quadrant, 1)));
    // mAB has power A of |vx| and B of vy. For A > 0, its lanes are two halves of the sum of g1.
    let m00 = both(0),
      m01 = both(0),
      m02 = both(0),
      m03 = both(0);
    let m10 = both(0),
      m11 = both(0),
      m12 = both(0),
      m20 = both(0),
      m21 = both(0),
      m30 = both(0);
    let hidden10 = both(0);
    let at = from + grid.offsetOf(quadrant);
    let row = 0;
    do {
      let sum0 = both(0),
        sum1 = both(0),
        sum2 = both(0);
      let speedAt = speeds;
      do {
        const speed = v128.load(speedAt);
        const a = v128.load(at),
          b = v128.load(at + PAIR_BYTES);
        let mass = times(speed, firsts(a, b));
        sum0 = plus(sum0, plus(a, b));
        sum1 = plus(sum1, mass);
        sum2 = plus(sum2, (mass = times(mass, speed)));
        m30 = plusProduct(m30, mass, speed);
        hidden10 = plusProduct(hidden10, speed, seconds(a, b));
        at += 2 * PAIR_BYTES;
      } while ((speedAt += PAIR_BYTES) != speedsEnd);
      const vy = times(signY, grid.y.speeds.splat(row));
      m00 = plus(m00, sum0);
      m01 = plus(m01, (sum0 = times(sum0, vy)));
      m02 = plus(m02, (sum0 = times(sum0, vy)));
      m03 = plusProduct(m03, sum0, vy);
      m10 = plus(m10, sum1);
      m11 = plus(m11, (sum1 = times(sum1, vy)));
      m12 = plusProduct(m12, sum1, vy);
      m20 = plus(m20, sum2);
      m21 = plusProduct(m21, sum2, vy);
    } while (++row < grid.y.count);
    addMoment(moments, 0, 0, m00);
    addMoment(moments, 0, 1, m01);
    addMoment(moments, 0, 2, m02);
    addMoment(moments, 0, 3, m03);
    addMoment(moments, 1, 0, scaled(signX, pair(total(m10), total(hidden10))));
    addMoment(moments, 1, 1, both(signX * total(m11)));
    addMoment(moments, 1, 2, both(signX * total(m12)));
    addMoment(moments, 2, 0, both(total(m20)));
    addMoment(moments, 2, 1, both(total(m21)));
    addMoment(moments, 3, 0, pair(signX * total(m30), internalEnergyIn(grid, from, quadrant)));
  }
}

function internalEnergyIn(grid: VelocityGrid, from: usize, quadrant: i32): f64 {
  if (!grid.isMolecular) return 0;
  const end = from + grid.offsetOf(quadrant + 1);
  let one = both(0),
    other = both(0);
  for (let at = end - grid.layerBytes; at != end; at += 2 * PAIR_BYTES) {
    one = plus(one, v128.load(at));
    other = plus(other, v128.load(at, PAIR_BYTES));
  }
  return first(plus(one, other));
}

function assignExcess(gas: Gas, internalEnergy: f64): void {
  gas.setExcess((0.5 * (gas.degrees - 3) * gas.temperature - internalEnergy / gas.density) / 1.5);
}

/** Gives a molecular gas that of the distribution which it came from. */
export function measureExcess(grid: VelocityGrid, gas: Gas, from: usize): void {
  let sum: f64 = 0;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++)
    sum += internalEnergyIn(grid, from, quadrant);
  assignExcess(gas, sum);
}

function addMoment(moments: Span<v128>, a: i32, b: i32, value: v128): void {
  moments[4 * a + b] = plus(moments[4 * a + b], value);
}

/** Σ vx^a vy^b g1 */
export function massMoment(moments: Span<v128>, a: i32, b: i32): f64 {
  return first(moments[4 * a + b]);
}

/** Σ vx^a vy^b (|v|² g1/2 + g2) */
export function energyMoment(moments: Span<v128>, a: i32, b: i32): f64 {
  const resolved = massMoment(moments, a + 2, b) + massMoment(moments, a, b + 2);
  return 0.5 * resolved + second(moments[4 * a + b]);
}

/** Takes the mirror images of a velocity together. With one axis, the two along y are the same. */
export function measureConserved(grid: VelocityGrid, out: usize, from: usize): void {
  const speeds = grid.x.speeds.address(0);
  const speedsEnd = grid.x.speeds.address(grid.x.count);
  const alongX = grid.quadrantBytes;
  const alongY = grid.offsetOf(grid.quadrants - 2);
  let amounts = both(0),
    flowX = both(0),
    flowY = both(0),
    squares = both(0);
  let at = from;
  let row = 0;
  do {
    let rowSum = both(0),
      rowUpwards = both(0);
    let speedAt = speeds;
    do {
      const speed = v128.load64_splat(speedAt);
      const upLeft = v128.load(at + alongY),
        upRight = v128.load(at + alongY + alongX);
      const left = plus(v128.load(at), upLeft),
        right = plus(v128.load(at + alongX), upRight);
      const sum = plus(left, right);
      rowSum = plus(rowSum, sum);
      rowUpwards = plus(rowUpwards, plus(upLeft, upRight));
      flowX = plusProduct(flowX, speed, minus(right, left));
      squares = plusProduct(squares, times(speed, speed), sum);
      at += PAIR_BYTES;
    } while ((speedAt += sizeof<f64>()) != speedsEnd);
    const speed = grid.y.speeds.splat(row);
    amounts = plus(amounts, rowSum);
    flowY = plusProduct(flowY, speed, minus(plus(rowUpwards, rowUpwards), rowSum));
    squares = plusProduct(squares, times(speed, speed), rowSum);
  } while (++row < grid.y.count);
  const share = 0.5 * <f64>grid.axes;
  Conserved.at(out).assign(
    share * first(amounts),
    share * first(flowX),
    share * first(flowY),
    share * (0.5 * first(squares) + second(amounts)),
  );
}

export function assignConserved(out: usize, moments: Span<v128>): void {
  assignCarried(out, moments, 0, 0);
}

export function assignFlux(out: usize, moments: Span<v128>, axis: i32): void {
  assignCarried(out, moments, 1 - axis, axis);
}

/** Σ vx^a vy^b × mass, momentum and energy */
function assignCarried(out: usize, moments: Span<v128>, a: i32, b: i32): void {
  Conserved.at(out).assign(
    massMoment(moments, a, b),
    massMoment(moments, a + 1, b),
    massMoment(moments, a, b + 1),
    energyMoment(moments, a, b),
  );
}

/** What the molecules that head towards a side carry along that side's axis. */
export function measureFlux(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  from: usize,
  towards: i32,
): void {
  sumMoments(grid, work.moments, from, leaving(towards));
  assignFlux(out, work.moments, towards >> 1);
}

/** Gives the workspace's gas the stress and heat flux of the distribution that it came from. */
export function measureStress(grid: VelocityGrid, work: Workspace, from: usize): void {
  sumMoments(grid, work.moments, from, ALL_QUADRANTS);
  assignStress(grid, work.gas, work.moments);
}

export function assignStress(grid: VelocityGrid, gas: Gas, moments: Span<v128>): void {
  const ux = gas.ux,
    uy = gas.uy;
  if (grid.isMolecular) assignExcess(gas, second(moments[12]));
  const pressure = gas.density * gas.translational;
  const enthalpy =
    0.5 * gas.density * (ux * ux + uy * uy) + 2.5 * pressure + gas.density * gas.internalEnergy;
  gas.stressXX = massMoment(moments, 2, 0) - gas.density * ux * ux - pressure;
  gas.stressXY = massMoment(moments, 1, 1) - gas.density * ux * uy;
  gas.stressYY =
    grid.axes == 2
      ? massMoment(moments, 0, 2) - gas.density * uy * uy - pressure
      : -0.5 * gas.stressXX;
  gas.heatX = energyMoment(moments, 1, 0) - (enthalpy + gas.stressXX) * ux - gas.stressXY * uy;
  gas.heatY = energyMoment(moments, 0, 1) - (enthalpy + gas.stressYY) * uy - gas.stressXY * ux;
}

/** The square of the discrete L² distance between two distributions, for g1 and for g2. */
export function squaredDistance(grid: VelocityGrid, one: usize, other: usize): v128 {
  const count = grid.x.count;
  const inverseWeights = grid.x.inverseWeights;
  let sum = both(0);
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    let at = grid.offsetOf(quadrant);
    for (let row = 0; row < grid.y.count; row++) {
      let rowSum = both(0);
      for (let node = 0; node < count; node++, at += PAIR_BYTES) {
        const gap = minus(v128.load(one + at), v128.load(other + at));
        rowSum = plusProduct(rowSum, times(gap, gap), inverseWeights.splat(node));
      }
      sum = plusProduct(sum, rowSum, grid.y.inverseWeights.splat(row));
    }
  }
  return sum;
}
