// The names and units on axes.
import type { Result } from '../output/types.js';

const QUANTITIES = {
  x: ['x', 'm'],
  y: ['y', 'm'],
  torque: ['Torque', 'N'],
  along: ['Distance, gas on the left', 'm'],
  distance: ['Distance clockwise', 'm'],
  fromStart: ['Distance from its start', 'm'],
  time: ['Time', 's'],
  density: ['Density', 'kg/m³'],
  ux: ['Velocity ux', 'm/s'],
  uy: ['Velocity uy', 'm/s'],
  speed: ['Speed', 'm/s'],
  temperature: ['Temperature', 'K'],
  translationalTemperature: ['Translational temperature', 'K'],
  internalTemperature: ['Internal temperature', 'K'],
  pressure: ['Pressure', 'Pa'],
  qx: ['Heat flux qx', 'W/m²'],
  qy: ['Heat flux qy', 'W/m²'],
  pxx: ['Normal stress pxx', 'Pa'],
  pxy: ['Shear stress pxy', 'Pa'],
  pyy: ['Normal stress pyy', 'Pa'],
  kinetic: ['Kinetic cells', ''],
  shear: ['Shear', 'Pa'],
  massFlux: ['Mass flux', 'kg/(m² s)'],
  heatFlux: ['Heat flux', 'W/m²'],
  energyFlux: ['Energy flux', 'W/m²'],
  force: ['Force', 'N/m'],
  heat: ['Heat', 'W/m'],
  massFlow: ['Mass flow', 'kg/(m s)'],
  roundForce: ['Force', 'N'],
  roundHeat: ['Heat', 'W'],
  roundMassFlow: ['Mass flow', 'kg/s'],
  throughput: ['Throughput', 'Pa m³/s'],
  vx: ['Molecular velocity vx', 'm/s'],
  vy: ['Molecular velocity vy', 'm/s'],
  lineDistribution: ['Distribution', 'kg s/m⁴'],
  planeDistribution: ['Distribution', 'kg s²/m⁵'],
} as const;

export type Units = 'si' | 'scaled';
export type Quantity = keyof typeof QUANTITIES;

export interface Label {
  name: string;
  /** Empty for a pure number. */
  unit: string;
}

export function unitsOf({ summary }: Pick<Result, 'summary'>): Units {
  return summary.case.gas.species === undefined ? 'scaled' : 'si';
}

export function labelOf(quantity: Quantity, units: Units): Label {
  const [name, unit] = QUANTITIES[quantity];
  return { name, unit: units === 'si' || unit === '' ? unit : 'scaled' };
}
