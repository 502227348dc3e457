// The named gases.

export type SpeciesName = 'helium' | 'neon' | 'argon' | 'krypton' | 'xenon';

/** A monatomic gas, in SI units. */
export interface Species {
  /** Of one molecule. */
  mass: number;
  /** At the reference temperature. */
  viscosity: number;
  referenceTemperature: number;
}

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
