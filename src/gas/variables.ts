// The gas at one point, in primitive and in conserved variables.

/** Mass, two momenta and energy. */
export const CONSERVED = 4;

export interface Primitive {
  density: number;
  ux: number;
  uy: number;
  /** RT */
  temperature: number;
}

/** Of freedom, beyond the three of translation. */
export interface Molecules {
  internalDegrees: number;
}

export const degreesOfFreedom = ({ internalDegrees }: Molecules): number => 3 + internalDegrees;

export const gammaOf = (gas: Molecules): number =>
  (degreesOfFreedom(gas) + 2) / degreesOfFreedom(gas);

export function primitiveOf(gas: Molecules, conserved: ArrayLike<number>, at = 0): Primitive {
  const density = conserved[at];
  const ux = conserved[at + 1] / density;
  const uy = conserved[at + 2] / density;
  return {
    density,
    ux,
    uy,
    temperature: ((2 * conserved[at + 3]) / density - (ux * ux + uy * uy)) / degreesOfFreedom(gas),
  };
}

export function conservedOf(gas: Molecules, { density, ux, uy, temperature }: Primitive): number[] {
  return [
    density,
    density * ux,
    density * uy,
    0.5 * density * (ux * ux + uy * uy + degreesOfFreedom(gas) * temperature),
  ];
}

/** The nodes of solids hold zeros, and are passed over. */
export function forEachGasState(
  gas: Molecules,
  conserved: Float64Array,
  visit: (state: Primitive) => void,
): void {
  for (let at = 0; at < conserved.length; at += CONSERVED) {
    if (conserved[at] > 0) visit(primitiveOf(gas, conserved, at));
  }
}

/** The gas whose conserved variables are a weighted sum over the nodes from `start` on. */
export function weightedState(
  gas: Molecules,
  conserved: Float64Array,
  start: number,
  weights: readonly number[],
): Primitive {
  const sum = [0, 0, 0, 0];
  for (let node = 0, at = start; node < weights.length; node++)
    for (let part = 0; part < CONSERVED; part++) sum[part] += weights[node] * conserved[at++];
  return primitiveOf(gas, sum);
}

export const machOf = (gas: Molecules, { ux, uy, temperature }: Primitive): number =>
  Math.sqrt(
    ((degreesOfFreedom(gas) / (degreesOfFreedom(gas) + 2)) * (ux * ux + uy * uy)) / temperature,
  );
