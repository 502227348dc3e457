// What collisions with the Maxwellian do to the departure d from it is known in closed form, for three things.
// With c the peculiar velocity over √T, and in units of p/μ:
//
//   a molecule collides at the rate ν(c);
//   the stress changes at the rate −T ∫ d A(c) c⟨i c j⟩;
//   and the heat flux at −T^(3/2) ∫ d c_i [2 c² A(c) − (c² + 5) B(c)]/3.
//
// A Fourier series is least accurate in the tails, on which those moments depend most. So they are taken from here.
import { Gas } from '../gas';
import {
  PAIR_BYTES,
  both,
  first,
  firsts,
  minus,
  plus,
  plusProduct,
  second,
  seconds,
  smaller,
  square,
  times,
  total,
} from '../math/pair';
import { QUAD_BYTES, addProduct, highPair, lowPair } from '../math/quad';
import { VelocityGrid, signOf, windOf } from '../velocity/grid';
import { Box, BoxRoom } from './box';

function onPieces(one: v128, other: v128, speeds: v128): v128 {
  return plusProduct(firsts(one, other), seconds(one, other), speeds);
}

/**
 * Writes each velocity's ν into the room, up to `mostLoss`, and leaves the two rates of change in its `wanted`.
 * With the speeds at hand, it also fades out the room's remainder beyond the box's reach.
 */
// prettier-ignore
export function measureLinearRates(box: Box, room: BoxRoom, grid: VelocityGrid, gas: Gas, departure: usize, mostLoss: f64): void {
  const table = box.rates, gain = room.remainder, lossRates = room.lossRates, perThermal = 1 / Math.sqrt(gas.temperature);
  let xx = both(0), xy = xx, yy = xx, trace = xx, heatX = xx, heatY = xx;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    const scaleX = both(signOf(windOf(quadrant, 0)) * perThermal), meanX = both(gas.ux * perThermal);
    let at = grid.offsetOf(quadrant) + grid.layerBytes;
    for (let node = 0; node < grid.transverse.count; node += 2) {
      const across = times(both(perThermal), v128.load(grid.transverse.speeds.address(node)));
      for (let row = 0; row < grid.y.count; row++) {
        const y = (signOf(windOf(quadrant, 1)) * grid.y.speeds[row] - gas.uy) * perThermal;
        const outer = plusProduct(both(square(y)), across, across);
        let stresses = both(0), stressesX = stresses, heats = stresses;
        for (let column = 0; column < grid.x.count; column++, at += PAIR_BYTES) {
          const x = minus(times(scaleX, grid.x.speeds.splat(column)), meanX);
          const squares = plusProduct(outer, x, x), speeds = f64x2.sqrt(squares), value = v128.load(departure + at);
          const one = table.pieceAt(first(speeds)), other = table.pieceAt(second(speeds));
          v128.store(lossRates + at, smaller(onPieces(one[0], other[0], speeds), both(mostLoss)));
          v128.store(gain + at, times(v128.load(gain + at), onPieces(one[3], other[3], speeds)));
          const stress = times(value, onPieces(one[1], other[1], speeds)), energy = times(stress, squares);
          const heat = minus(plus(energy, energy), times(times(value, plus(squares, both(5))), onPieces(one[2], other[2], speeds)));
          const stressX = times(stress, x);
          stresses = plus(stresses, stress); stressesX = plus(stressesX, stressX); heats = plus(heats, heat);
          xx = plusProduct(xx, stressX, x); trace = plus(trace, energy); heatX = plusProduct(heatX, heat, x);
        }
        xy = plusProduct(xy, stressesX, both(y)); yy = plusProduct(yy, stresses, both(square(y))); heatY = plusProduct(heatY, heats, both(y));
      }
    }
  }
  const rates = room.wanted, mean = total(trace) / 3;
  rates.stressXX = total(xx) - mean;
  rates.stressXY = total(xy);
  rates.stressYY = grid.axes == 2 ? total(yy) - mean : -0.5 * rates.stressXX;
  rates.heatX = total(heatX);
  rates.heatY = total(heatY);
  rates.scaleDeparture(-gas.temperature, -gas.temperature / (3 * perThermal));
}

function momentOfSquares(box: Box, room: BoxRoom, moment: usize): f64 {
  const bytes = box.bytes,
    weights = box.momentWeights + moment * bytes;
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += QUAD_BYTES)
    sum = addProduct(sum, v128.load(weights + at), v128.load(room.squares + at));
  return total(plus(lowPair(sum), highPair(sum)));
}

/** Adds what d does among itself, which only the box knows. `density` is the box's unit. */
export function addQuadraticRates(box: Box, room: BoxRoom, density: f64, temperature: f64): void {
  const rates = room.wanted;
  const pressure = density * temperature,
    heat = pressure * Math.sqrt(temperature);
  rates.stressXX += pressure * momentOfSquares(box, room, 0);
  rates.stressXY += pressure * momentOfSquares(box, room, 1);
  rates.stressYY += pressure * momentOfSquares(box, room, 2);
  rates.heatX += heat * momentOfSquares(box, room, 3);
  rates.heatY += heat * momentOfSquares(box, room, 4);
}
