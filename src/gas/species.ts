// The named gases. docs/gases.md has their sources.
import { bulkViscosityFor } from './transport.js';

/** In SI units. */
export interface Species {
  /** Of one molecule. */
  mass: number;
  /** At the reference temperature. */
  viscosity: number;
  referenceTemperature: number;
}

export interface NamedSpecies extends Species {
  name: string;
  viscosityExponent: number;
  /** Of a molecular gas. */
  internal?: { internalDegrees: number; prandtl: number; bulkViscosity: number };
  /** In kelvin: where its specific heat is within about 5% of that at 300 K. */
  range?: readonly [number, number];
}

export const BOLTZMANN = 1.380649e-23;
const AVOGADRO = 6.02214076e23;

function atom(
  name: string,
  mass: number,
  viscosity: number,
  viscosityExponent: number,
): NamedSpecies {
  return { name, mass, viscosity, referenceTemperature: 273, viscosityExponent };
}

/** At 300 K, in g/mol, µPa s and mW/(m K). */
function molecule(
  name: string,
  [molarMass, microViscosity, conductivity, viscosityExponent, internalDegrees]: readonly number[],
  exchange: { bulkViscosity: number } | { collisions: number },
  range: readonly [number, number],
): NamedSpecies {
  const [mass, viscosity] = [molarMass / (1e3 * AVOGADRO), microViscosity / 1e6];
  const heatCapacity = ((5 + internalDegrees) * BOLTZMANN) / (2 * mass);
  const bulkViscosity =
    'collisions' in exchange
      ? bulkViscosityFor({ internalDegrees }, exchange.collisions)
      : exchange.bulkViscosity;
  const prandtl = (1e3 * heatCapacity * viscosity) / conductivity;
  return {
    ...{ name, mass, viscosity, referenceTemperature: 300, viscosityExponent, range },
    internal: {
      internalDegrees,
      prandtl: Number(prandtl.toPrecision(4)),
      bulkViscosity: Number(bulkViscosity.toPrecision(3)),
    },
  };
}

// prettier-ignore
const BY_NAME = {
  helium: atom('helium', 6.65e-27, 1.867e-5, 0.66),
  neon: atom('neon', 3.35e-26, 2.965e-5, 0.66),
  argon: atom('argon', 6.63e-26, 2.115e-5, 0.81),
  krypton: atom('krypton', 1.39e-25, 2.328e-5, 0.8),
  xenon: atom('xenon', 2.18e-25, 2.105e-5, 0.85),
  air: molecule('air', [28.96512, 18.52, 26.35, 0.796, 2.001], { bulkViscosity: 0.6 }, [30, 600]),
  nitrogen: molecule('nitrogen', [28.0134, 17.88, 25.94, 0.768, 2.006], { bulkViscosity: 0.77 }, [30, 670]),
  oxygen: molecule('oxygen', [31.9988, 20.63, 26.44, 0.797, 2.069], { collisions: 3.8 }, [30, 470]),
  hydrogen: molecule('hydrogen', [2.01588, 8.974, 187.8, 0.673, 1.939], { collisions: 280 }, [210, 1000]),
  'carbon-dioxide': molecule('carbon-dioxide', [44.0095, 15.01, 16.61, 0.972, 3.953], { bulkViscosity: 0.41 }, [260, 345]),
  water: molecule('water', [18.01528, 9.768, 18.56, 0.989, 3.081], { collisions: 4 }, [60, 510]),
  methane: molecule('methane', [16.04246, 11.2, 34.62, 0.869, 3.602], { collisions: 13 }, [230, 345]),
};

// prettier-ignore
const BY_FORMULA = {
  He: BY_NAME.helium, Ne: BY_NAME.neon, Ar: BY_NAME.argon, Kr: BY_NAME.krypton, Xe: BY_NAME.xenon,
  N2: BY_NAME.nitrogen, O2: BY_NAME.oxygen, H2: BY_NAME.hydrogen,
  CO2: BY_NAME['carbon-dioxide'], H2O: BY_NAME.water, CH4: BY_NAME.methane,
};

export const SPECIES = { ...BY_NAME, ...BY_FORMULA };

export type SpeciesName = keyof typeof SPECIES;

export function namedSpecies(species: SpeciesName | Species | undefined): NamedSpecies | undefined {
  return typeof species === 'string' ? SPECIES[species] : undefined;
}
