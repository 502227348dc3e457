// Stiffly accurate IMEX Runge-Kutta methods in the form of Ascher, Ruuth and Spiteri (1997). Their
// first stage is the old value and their last the new one, so a row here is a stage that does work.

export interface Tableau {
  /** [stage][earlier]: the weight of the transport of the value that stage `earlier` starts from. */
  transport: readonly (readonly number[])[];
  /** [stage][earlier]: the weight of the collisions in stage `earlier`. */
  collision: readonly (readonly number[])[];
  /** [stage]: the register that gathers its earlier terms; 0 if they add up to the last stage's value. */
  registers: readonly number[];
  /** How far Δt times an eigenvalue may reach, for upwind DG advection and for diffusion. */
  advectionReach: number;
  diffusionReach: number;
}

// The methods of that paper have negative transport weights, which make the density negative next to
// a vacuum. These meet the same order conditions and are L-stable too, but their transport is a mean
// of forward Euler steps. At order 2 it is the usual three-stage method of that kind.
// prettier-ignore
const TABLEAUS: readonly Tableau[] = [
  { transport: [[1]], collision: [[1]], registers: [0], advectionReach: 2, diffusionReach: 2 },
  {
    transport: [[1 / 2], [1 / 2, 1 / 2], [1 / 3,  1 / 3, 1 / 3]],
    collision: [[1 / 2], [1 / 2, 1 / 2], [1,     -1 / 3, 1 / 3]],
    registers: [0, 0, 1],
    advectionReach: 3.5,
    diffusionReach: 4,
  },
  {
    transport: [
      [3 / 10],
      [1 / 3,     2 / 3],
      [18 / 175,  1 / 5,     69 / 350],
      [1 / 9,     25 / 126,  4 / 21,    1 / 2],
    ],
    collision: [
      [3 / 10],
      [2 / 7,     5 / 7],
      [249 / 392, -51 / 196, 1 / 8],
      [25 / 42,   -1 / 63,   1 / 6,     16 / 63],
    ],
    registers: [0, 1, 2, 3],
    advectionReach: 3.4,
    diffusionReach: 5,
  },
];

export function tableauOf(order: number): Tableau {
  return TABLEAUS[order - 1];
}

/** The share of the step at which a stage's transport term is taken. */
export function startOf({ transport }: Tableau, stage: number): number {
  return stage === 0 ? 0 : transport[stage - 1].reduce((sum, weight) => sum + weight);
}

/** [stage][register]: a stage's weight in the later stage that has that register, relative to its own. */
export function sharesOf({ registers }: Tableau, weights: Tableau['transport']): number[][] {
  const owners = [...new Set(registers)].map((register) => registers.indexOf(register));
  return weights.map((own, stage) =>
    owners.map((later) => (later > stage ? weights[later][stage] / own[stage] : 0)),
  );
}
