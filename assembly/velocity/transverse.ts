// The Boltzmann operator needs what g1 and g2 have integrated out: how f depends on the transverse
// speed, which is |vz| on two axes and √(vy² + vz²) on one. Each layer after the first holds f, times its
// weight, at two nodes of that speed. Transport is linear, so g1 and g2 stay the sums of those layers.
// Only the positivity limiter and a change of grid part them a little, and collisions bring them together again.
import { exponential } from '../math/exponential';
import {
  PAIR_BYTES,
  both,
  firsts,
  minus,
  pair,
  plus,
  plusProduct,
  scaled,
  seconds,
  times,
  total,
} from '../math/pair';
import { Span } from '../span';
import { LEAST_REACH, MOST_COARSENESS, VelocityAxis, VelocityGrid } from './grid';

/** Half the squares of a layer's two transverse speeds. */
function energiesOf(axis: VelocityAxis, layer: i32): v128 {
  const speeds = v128.load(axis.speeds.address(2 * layer - 2));
  return scaled(0.5, times(speeds, speeds));
}

/**
 * Spreads (g1, g2) over the layers, as a Gaussian times a + b w² in the transverse speed w. That is the
 * shape of a Maxwellian, of f_CE and of Shakhov's target, and its sums are g1 and g2 on any nodes.
 */
@unmanaged
export class TransverseShape {
  temperature: f64;
  /** [layer]: its values for a unit of g1, and then for a unit of g2. */
  shares: Span<v128>;

  @inline
  inLayer(layer: i32, reduced: v128): v128 {
    const ofMass = times(this.shares[2 * layer], firsts(reduced, reduced));
    return plusProduct(ofMass, this.shares[2 * layer + 1], seconds(reduced, reduced));
  }

  fit(grid: VelocityGrid, temperature: f64): void {
    if (temperature == this.temperature) return;
    this.temperature = temperature;
    const axis = grid.transverse,
      shares = this.shares;
    const thermal = Math.max(
      axis.spacing / MOST_COARSENESS,
      Math.min(axis.cutoff / LEAST_REACH, Math.sqrt(Math.abs(temperature))),
    );
    let masses = both(0),
      energies = both(0),
      squares = both(0);
    for (let layer = 1; layer < grid.layers; layer++) {
      const energy = energiesOf(axis, layer);
      const mass = times(
        v128.load(axis.weights.address(2 * layer - 2)),
        exponential(scaled(-1 / (thermal * thermal), energy)),
      );
      shares[2 * layer] = mass;
      masses = plus(masses, mass);
      energies = plusProduct(energies, mass, energy);
      squares = plusProduct(squares, times(mass, energy), energy);
    }
    const norm = 1 / total(masses),
      mean = norm * total(energies);
    const perVariance = 1 / (norm * total(squares) - mean * mean);
    for (let layer = 1; layer < grid.layers; layer++) {
      const gaussian = scaled(norm, shares[2 * layer]);
      const tilt = times(scaled(perVariance, gaussian), minus(energiesOf(axis, layer), both(mean)));
      shares[2 * layer] = minus(gaussian, scaled(mean, tilt));
      shares[2 * layer + 1] = tilt;
    }
  }
}

/** Writes g1 and g2 from the other layers. */
export function reduceLayers(grid: VelocityGrid, distribution: usize): void {
  const bytes = grid.layerBytes;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    const start = distribution + grid.offsetOf(quadrant);
    for (let at = start; at < start + bytes; at += PAIR_BYTES) {
      let masses = both(0),
        energies = both(0);
      for (let layer = 1; layer < grid.layers; layer++) {
        const values = v128.load(at + <usize>layer * bytes);
        masses = plus(masses, values);
        energies = plusProduct(energies, values, energiesOf(grid.transverse, layer));
      }
      v128.store(at, pair(total(masses), total(energies)));
    }
  }
}
