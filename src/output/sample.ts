// The fields within a cell, as weighted sums over its nodes.
import type { Observation } from '../engine/observe.js';
import { CONSERVED, primitiveOf, type Molecules } from '../gas/variables.js';
import { GAS_VALUES, gasIndex } from '../state/gas-values.js';
import type { Sample } from './types.js';

export type Nodal = Pick<Observation, 'conserved' | 'gas' | 'kinetic'>;

/** Σ weights × one component, over the nodes of a cell, each of which holds `size` values. */
function sumOverNodes(
  values: Float64Array,
  size: number,
  cell: number,
  component: number,
  weights: readonly number[],
): number {
  const start = cell * weights.length * size + component;
  let sum = 0;
  for (let node = 0; node < weights.length; node++)
    sum += weights[node] * values[start + node * size];
  return sum;
}

/** Density, velocity and temperature come from the sums of the conserved variables. */
export function sampleCell(
  gas: Molecules & { constant: number },
  observation: Nodal,
  cell: number,
  weights: readonly number[],
): Sample {
  const conserved = [0, 1, 2, 3].map((component) =>
    sumOverNodes(observation.conserved, CONSERVED, cell, component, weights),
  );
  const moment = (name: Parameters<typeof gasIndex>[0]): number =>
    sumOverNodes(observation.gas, GAS_VALUES, cell, gasIndex(name), weights);
  const { density, ux, uy, temperature } = primitiveOf(gas, conserved);
  const pressure = density * temperature;
  const excess = moment('excess');
  const mean = pressure + density * excess;
  return {
    density,
    ux,
    uy,
    temperature: temperature / gas.constant,
    pressure,
    qx: moment('heatX'),
    qy: moment('heatY'),
    pxx: mean + moment('stressXX'),
    pxy: moment('stressXY'),
    pyy: mean + moment('stressYY'),
    kinetic: observation.kinetic[cell],
    ...(gas.internalDegrees > 0 && {
      translationalTemperature: (temperature + excess) / gas.constant,
      internalTemperature: (temperature - (3 * excess) / gas.internalDegrees) / gas.constant,
    }),
  };
}
