// The gas. The solver's "temperature" is RT, so that the same kernels serve SI and scaled units.
import type { Elementary } from '../runtime/kernels.js';
import type { Primitive } from './fields.js';
import type { Collision, GasSettings, Species, SpeciesName } from './types.js';

const BOLTZMANN = 1.380649e-23;

// Variable hard spheres, from Bird, Molecular Gas Dynamics (1994), appendix A.
export const SPECIES: Record<SpeciesName, Species & { viscosityExponent: number }> = {
  helium: {
    mass: 6.65e-27,
    viscosity: 1.867e-5,
    referenceTemperature: 273,
    viscosityExponent: 0.66,
  },
  neon: { mass: 3.35e-26, viscosity: 2.965e-5, referenceTemperature: 273, viscosityExponent: 0.66 },
  argon: {
    mass: 6.63e-26,
    viscosity: 2.115e-5,
    referenceTemperature: 273,
    viscosityExponent: 0.81,
  },
  krypton: {
    mass: 1.39e-25,
    viscosity: 2.328e-5,
    referenceTemperature: 273,
    viscosityExponent: 0.8,
  },
  xenon: {
    mass: 2.18e-25,
    viscosity: 2.105e-5,
    referenceTemperature: 273,
    viscosityExponent: 0.85,
  },
};

export type FullGasSettings = GasSettings & { collision: Collision; viscosityExponent: number };

export interface Gas {
  /** R, which is 1 in scaled units. */
  constant: number;
  /** μ = viscosity × (RT)^viscosityExponent */
  viscosity: number;
  viscosityExponent: number;
  collision: Collision;
  prandtl: number;
}

/** Three names for how rarefied the gas is, and the length and state that they refer to. */
export interface Regime {
  epsilon: number;
  knudsen: number;
  rarefaction: number;
  length: number;
  density: number;
  temperature: number;
}

const KNUDSEN_PER_EPSILON = Math.PI / (2 * Math.SQRT2);
const RAREFACTION_TIMES_EPSILON = Math.sqrt(2 / Math.PI);
const VISCOSITY_PER_EPSILON = Math.sqrt(Math.PI) / 2;

export function createGas(settings: FullGasSettings, math: Elementary): Gas {
  const {
    species,
    epsilon,
    knudsen,
    rarefaction = NaN,
    viscosityExponent,
    collision,
    prandtl = 1,
  } = settings;
  const model = { viscosityExponent, collision, prandtl };
  if (species === undefined) {
    const scaled =
      epsilon ??
      (knudsen === undefined
        ? RAREFACTION_TIMES_EPSILON / rarefaction
        : knudsen / KNUDSEN_PER_EPSILON);
    return { ...model, constant: 1, viscosity: scaled * VISCOSITY_PER_EPSILON };
  }
  const { mass, viscosity, referenceTemperature } =
    typeof species === 'string' ? SPECIES[species] : species;
  const constant = BOLTZMANN / mass;
  return {
    ...model,
    constant,
    viscosity: viscosity / math.pow(constant * referenceTemperature, viscosityExponent),
  };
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

export function regimeOf(
  gas: Gas,
  length: number,
  state: Pick<Primitive, 'density' | 'temperature'>,
  math: Elementary,
): Regime {
  const knudsen = freePathOf(gas, state, math) / length;
  const epsilon = knudsen / KNUDSEN_PER_EPSILON;
  const { density, temperature } = state;
  return {
    epsilon,
    knudsen,
    rarefaction: RAREFACTION_TIMES_EPSILON / epsilon,
    length,
    density,
    temperature: temperature / gas.constant,
  };
}
