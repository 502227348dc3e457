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
