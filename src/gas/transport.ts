// How a gas collides. The solver's "temperature" is RT, so that the same kernels serve SI and scaled units.
import type { Elementary } from '../math/elementary.js';
import type { Primitive } from './variables.js';

export type Collision = 'bgk' | 'es-bgk' | 'shakhov' | 'boltzmann';

export interface Gas {
  /** R, which is 1 in scaled units. */
  constant: number;
  /** μ = viscosity × (RT)^viscosityExponent */
  viscosity: number;
  viscosityExponent: number;
  collision: Collision;
  prandtl: number;
}

export function viscosityOf(gas: Gas, temperature: number, math: Elementary): number {
  return gas.viscosity * math.pow(temperature, gas.viscosityExponent);
}

export function freePathOf(
  gas: Gas,
  { density, temperature }: Pick<Primitive, 'density' | 'temperature'>,
  math: Elementary,
): number {
  return (
    (viscosityOf(gas, temperature, math) / (density * temperature)) *
    Math.sqrt((Math.PI * temperature) / 2)
  );
}
