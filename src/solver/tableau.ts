// Stiffly accurate IMEX Runge-Kutta methods of Ascher, Ruuth and Spiteri (1997). Their first stage
// is the old value and their last is the new one, so only the stages between are listed.

export interface Tableau {
  /** [stage][earlier]: the weight of the transport of the value that stage `earlier` starts from. */
  transport: readonly (readonly number[])[];
  /** [stage][earlier]: the weight of the collisions in stage `earlier`. */
  collision: readonly (readonly number[])[];
}

const TABLEAUS: readonly Tableau[] = [{ transport: [[1]], collision: [[1]] }];

export function tableauOf(order: number): Tableau {
  return TABLEAUS[order - 1];
}

/** The share of the step at which a stage's transport term is taken. */
export function startOf({ transport }: Tableau, stage: number): number {
  return stage === 0 ? 0 : transport[stage - 1].reduce((sum, weight) => sum + weight);
}

/** [stage][later]: a stage's weight in each later stage, relative to its own. */
export function sharesOf(weights: Tableau['transport']): number[][] {
  return weights.map((own, stage) =>
    weights.map((row, later) => (later > stage ? row[stage] / own[stage] : 0)),
  );
}
