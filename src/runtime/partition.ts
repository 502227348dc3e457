// Cuts a list into consecutive parts by cost.

// Each thread gets a large part first, and the small ones go to whichever threads finish early.
const ROUNDS = {
  // Cheap items do best if they stay with one thread.
  whole: [1],
  // For kinetic cells, every cut costs traces.
  coarse: [0.92, 0.08],
  fine: [0.5, 0.25, 0.13, 0.06, 0.03, 0.02, 0.01],
};

export type Grain = keyof typeof ROUNDS;

/** The most that any list has. */
export function partCount(threads: number): number {
  return threads === 1 ? 1 : threads * ROUNDS.fine.length;
}

/** The share of the whole cost in each part. */
export function sharesFor(threads: number, grain: Grain): number[] {
  const rounds = ROUNDS[threads > 1 ? grain : 'whole'];
  return rounds.flatMap((share) => new Array<number>(threads).fill(share / threads));
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}

/** Writes the index at which each part begins, and then the count of items. Parts may be empty. */
export function partition(
  bounds: Int32Array,
  shares: readonly number[],
  costs: Float64Array,
): void {
  const whole = sumOf(costs);
  let [index, cost, wanted] = [0, 0, 0];
  for (let part = 0; part < shares.length; part++) {
    bounds[part] = index;
    wanted += shares[part] * whole;
    while (index < costs.length && cost + costs[index] / 2 < wanted) cost += costs[index++];
  }
  bounds[shares.length] = costs.length;
}

/** The same for items that all cost the same. */
export function partitionEvenly(
  bounds: Int32Array,
  shares: readonly number[],
  count: number,
): void {
  for (let part = 0, wanted = 0; part < shares.length; wanted += shares[part++] * count)
    bounds[part] = Math.min(count, Math.round(wanted));
  bounds[shares.length] = count;
}
