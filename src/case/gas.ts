import type { Elementary } from '../runtime/kernels.js';
import type { Primitive } from './fields.js';
import type { GasSettings } from './types.js';

/** μ = viscosity × T^viscosityExponent */
export interface Gas {
  epsilon: number;
  viscosity: number;
  viscosityExponent: number;
  prandtl: number;
}

export function knudsenOf(epsilon: number): number {
  return (epsilon * Math.PI) / (2 * Math.SQRT2);
}

/** From ε to δ, and back again. */
export function rarefactionOf(epsilon: number): number {
  return Math.sqrt(2 / Math.PI) / epsilon;
}

export function createGas({
  epsilon,
  knudsen,
  rarefaction = NaN,
  viscosityExponent = 1,
}: GasSettings): Gas {
  epsilon ??= knudsen === undefined ? rarefactionOf(rarefaction) : knudsen / knudsenOf(1);
  return { epsilon, viscosity: (epsilon * Math.sqrt(Math.PI)) / 2, viscosityExponent, prandtl: 1 };
}

export function freePathOf(
  gas: Gas,
  { density, temperature }: Primitive,
  math: Elementary,
): number {
  const viscosity = gas.viscosity * math.pow(temperature, gas.viscosityExponent);
  return (viscosity / (density * temperature)) * Math.sqrt((Math.PI * temperature) / 2);
}
