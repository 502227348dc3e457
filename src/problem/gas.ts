// A case's gas as numbers, and how rarefied it is.
import { prandtlOf } from '../boltzmann/kernel.js';
import type { FullGasSettings } from '../case/defaults.js';
import { BOLTZMANN, SPECIES } from '../gas/species.js';
import { freePathOf, type Gas } from '../gas/transport.js';
import type { Primitive } from '../gas/variables.js';
import type { Elementary } from '../math/elementary.js';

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
    internalDegrees = 0,
    bulkViscosity = 0,
    prandtl = collision === 'boltzmann' ? prandtlOf(viscosityExponent) : 1,
  } = settings;
  const model = { viscosityExponent, collision, prandtl, internalDegrees, bulkViscosity };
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
