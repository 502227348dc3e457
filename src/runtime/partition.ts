// Cuts a list into consecutive parts by cost.

// In a list of costly items, each thread gets a large part first, and the small ones go to whichever
// threads finish early. More rounds would balance better, but every cut costs traces.
const ROUNDS = [0.92, 0.08];

export function partCount(threads: number): number {
  return threads === 1 ? 1 : threads * ROUNDS.length;
}

/** The share of the whole cost in each part. Cheap items do best if they stay with one thread. */
export function sharesFor(threads: number, isCostly: boolean): number[] {
  const rounds = threads > 1 && isCostly ? ROUNDS : [1];
  return rounds.flatMap((share) => new Array<number>(threads).fill(share / threads));
}

/** Writes the index at which each part begins, and then `count`. Parts may be empty. */
export function partition(
  bounds: Int32Array,
  shares: readonly number[],
  count: number,
  costOf?: (index: number) => number,
): void {
  let whole = count;
  for (let index = 0; costOf && index < count; index++) whole += costOf(index) - 1;
  let [index, cost, wanted] = [0, 0, 0];
  for (let part = 0; part < shares.length; part++) {
    bounds[part] = index;
    wanted += shares[part] * whole;
    if (!costOf) index = Math.min(count, Math.round(wanted));
    while (costOf && index < count && cost + costOf(index) / 2 < wanted) cost += costOf(index++);
  }
  bounds[shares.length] = count;
}
