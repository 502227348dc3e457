// How a gas collides. The solver's "temperature" is RT, so that the same kernels serve SI and scaled units.
import type { Elementary } from '../math/elementary.js';
import { degreesOfFreedom, type Molecules, type Primitive } from './variables.js';

export type Collision = 'bgk' | 'es-bgk' | 'shakhov' | 'boltzmann';

export interface Gas extends Molecules {
  /** R, which is 1 in scaled units. */
  constant: number;
  /** μ = viscosity × (RT)^viscosityExponent */
  viscosity: number;
  viscosityExponent: number;
  collision: Collision;
  prandtl: number;
  /** Over the shear viscosity. */
  bulkViscosity: number;
}

/** That of a gas whose two temperatures meet as fast as its stress relaxes, at p/μ. The time of exchange is in proportion. */
export function leastBulkViscosity(gas: Molecules): number {
  return (2 * gas.internalDegrees) / (3 * degreesOfFreedom(gas));
}

/** If the internal energy relaxes in so many collision times of (π/4) μ/p, by the equation of Landau and Teller. */
export function bulkViscosityFor(gas: Molecules, collisions: number): number {
  const degrees = degreesOfFreedom(gas);
  return Math.max(
    leastBulkViscosity(gas),
    (Math.PI * collisions * gas.internalDegrees) / (2 * degrees * degrees),
  );
}

/** Eucken's estimate, which is 2/3 for atoms. */
export function euckenPrandtl({ internalDegrees }: Molecules): number {
  return (10 + 2 * internalDegrees) / (15 + 2 * internalDegrees);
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
