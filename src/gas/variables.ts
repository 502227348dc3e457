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

export function primitiveOf(conserved: ArrayLike<number>, at = 0): Primitive {
  const density = conserved[at];
  const ux = conserved[at + 1] / density;
  const uy = conserved[at + 2] / density;
  return {
    density,
    ux,
    uy,
    temperature: ((2 * conserved[at + 3]) / density - (ux * ux + uy * uy)) / 3,
  };
}

export function conservedOf({ density, ux, uy, temperature }: Primitive): number[] {
  return [
    density,
    density * ux,
    density * uy,
    0.5 * density * (ux * ux + uy * uy + 3 * temperature),
  ];
}

/** The nodes of solids hold zeros, and are passed over. */
export function forEachGasState(conserved: Float64Array, visit: (state: Primitive) => void): void {
  for (let at = 0; at < conserved.length; at += CONSERVED) {
    if (conserved[at] > 0) visit(primitiveOf(conserved, at));
  }
}

/** The gas whose conserved variables are a weighted sum over the nodes from `start` on. */
export function weightedState(
  conserved: Float64Array,
  start: number,
  weights: readonly number[],
): Primitive {
  const sum = [0, 0, 0, 0];
  for (let node = 0, at = start; node < weights.length; node++)
    for (let part = 0; part < CONSERVED; part++) sum[part] += weights[node] * conserved[at++];
  return primitiveOf(sum);
}

export const machOf = ({ ux, uy, temperature }: Primitive): number =>
  Math.sqrt((0.6 * (ux * ux + uy * uy)) / temperature);
