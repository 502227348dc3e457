// The matrices between the velocity grid and a box that follows the gas. They are made anew at each node.
import { Gas } from '../gas';
import { square } from '../math/pair';
import { quad } from '../math/quad';
import { MOST_COARSENESS, VelocityAxis, VelocityGrid } from '../velocity/grid';
import { Box, BoxRoom, Bridge } from './box';

// Where the filter has fallen to a half, over the highest wave number of an axis of the grid; and over that
// of the box, near equilibrium and far from it. Far from it, a cold beam has waves that the box lacks.
const GRID_BAND: f64 = 1.05;
const WIDE_BAND: f64 = 1.25;
const NARROW_BAND: f64 = 0.75;
// Of Σ |f − M| over the density, half way between the two.
const FAR_DEPARTURE: f64 = 0.3;
// Less would soon be subnormal as a single.
const LEAST_KEPT: f64 = 1e-5;

/** It falls to 0 at the wall of the box. */
function windowAt(box: Box, peculiar: f64): f64 {
  return Math.max(0, Math.min(1, box.halfWidth - Math.abs(peculiar)));
}

/** In the box's units, as `band` is. */
function bandAlong(axis: VelocityAxis, band: f64, mean: f64, thermal: f64): f64 {
  const spacing = (MOST_COARSENESS * axis.leastThermal(mean, thermal)) / thermal;
  return Math.min(band, (GRID_BAND * Math.PI) / spacing);
}

/**
 * A Gaussian times the start of its inverse's series. A sharp cut would ring all through the box, and this
 * does not. Its order is the number of modes, so the method stays spectral.
 */
function filter(box: Box, share: f64): f64 {
  const x = <f64>box.count * share * share;
  let sum: f64 = 1;
  for (let power = box.count - 1; power > 0; power--) sum = 1 + (sum * x) / <f64>power;
  const kept = sum * Math.exp(-x);
  return kept < LEAST_KEPT ? 0 : kept;
}

/** The lanes that are even along an axis take the first value, and those that are odd the second. */
function byParity(axis: i32, even: f64, odd: f64): v128 {
  return axis == 0 ? quad(even, even, odd, odd) : quad(even, odd, even, odd);
}

/** Along x or y. The waves are taken about zero, where the grid is symmetric, and shifted afterwards. */
function spanAxis(
  box: Box,
  bridge: Bridge,
  axis: VelocityAxis,
  index: i32,
  mean: f64,
  thermal: f64,
  band: f64,
): void {
  const waves = bridge.waves;
  const perSpeed = 1 / thermal,
    wave = Math.PI / box.halfWidth;
  for (let node = 0; node < axis.count; node++) {
    const speed = axis.speeds[node] * perSpeed;
    const ahead = windowAt(box, speed - mean * perSpeed),
      behind = windowAt(box, speed + mean * perSpeed);
    const weight = axis.weights[node] * perSpeed;
    bridge.windows[node] = byParity(index, ahead, behind);
    bridge.weights[node] = byParity(index, weight * ahead, weight * behind);
    const turnCos = Math.cos(wave * speed),
      turnSin = Math.sin(wave * speed);
    for (let k = 0, cos: f64 = 1, sin: f64 = 0; k < waves.rows; k++) {
      waves.entries[k * axis.count + node] = byParity(index, cos, sin);
      const next = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = next;
    }
  }
  const share = wave / bandAlong(axis, band, mean, thermal);
  for (let k = 0; k < waves.rows; k++) {
    const kept = filter(box, share * <f64>k),
      phase = <f64>k * wave * mean * perSpeed;
    const sin = kept * Math.sin(phase);
    bridge.phases[2 * k] = f32x4.splat(<f32>(kept * Math.cos(phase)));
    bridge.phases[2 * k + 1] = byParity(index, sin, -sin);
  }
}

function spanTransverse(
  box: Box,
  bridge: Bridge,
  grid: VelocityGrid,
  thermal: f64,
  band: f64,
): void {
  const axis = grid.transverse;
  const perSpeed = 1 / thermal;
  const perBand = 1 / bandAlong(axis, band, 0, thermal);
  for (let node = 0; node < axis.count; node++) {
    const window = windowAt(box, axis.speeds[node] * perSpeed);
    const weight = axis.weights[node] * (grid.axes == 2 ? perSpeed : square(perSpeed));
    bridge.windows[node] = f32x4.splat(<f32>window);
    bridge.weights[node] = f32x4.splat(<f32>(window * weight));
  }
  for (let k = 0; k < box.count; k++) {
    const kept = filter(box, box.waveNumbers[k] * perBand);
    for (let node = 0; node < axis.count; node++) {
      const phase = box.waveNumbers[k] * axis.speeds[node] * perSpeed;
      const value = grid.axes == 2 ? Math.cos(phase) : box.bessel.at(phase);
      bridge.waves.entries[k * axis.count + node] = f32x4.splat(<f32>(kept * value));
    }
  }
}

/** `departure` is Σ |f − M| over the density. A grid with one axis keeps the bridge along y that the host gave it. */
export function spanBridges(
  box: Box,
  room: BoxRoom,
  grid: VelocityGrid,
  gas: Gas,
  departure: f64,
): void {
  const thermal = Math.sqrt(gas.temperature);
  const nearness = 1 / (1 + square(departure / FAR_DEPARTURE));
  const band =
    ((NARROW_BAND + (WIDE_BAND - NARROW_BAND) * nearness) * Math.PI * <f64>box.count) /
    box.halfWidth;
  spanAxis(box, room.bridges[0], grid.x, 0, gas.ux, thermal, band);
  if (grid.axes == 2) spanAxis(box, room.bridges[1], grid.y, 1, gas.uy, thermal, band);
  spanTransverse(box, room.bridges[2], grid, thermal, band);
}
