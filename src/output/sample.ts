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

/** The spread of velocities among the nodes adds to the temperature of their sum. That heat is translational, so the internal energy is what is summed. */
function excessOver(
  gas: Molecules,
  observation: Nodal,
  cell: number,
  weights: readonly number[],
  whole: { density: number; temperature: number },
): number {
  let excess = 0;
  for (const [node, weight] of weights.entries()) {
    const index = cell * weights.length + node;
    const { density, temperature } = primitiveOf(gas, observation.conserved, index * CONSERVED);
    const own = observation.gas[index * GAS_VALUES + gasIndex('excess')];
    excess +=
      weight * density * (own + (gas.internalDegrees / 3) * (whole.temperature - temperature)) || 0;
  }
  return excess / whole.density || 0;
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
  const excess =
    gas.internalDegrees > 0
      ? excessOver(gas, observation, cell, weights, { density, temperature })
      : 0;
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
