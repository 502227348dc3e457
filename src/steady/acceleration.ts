// The small least-squares problem of Anderson's acceleration. assembly/linear/anderson.ts has its vectors.
import { Task } from '../generated/layouts.js';
import { solveDense } from '../math/dense.js';
import type { Ranks } from '../runtime/ranks.js';
import { largestOverRanks } from '../state/sums.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import type { Job } from './correction.js';

// Relative to the diagonal. The changes are stored to seven digits, and their products have about twelve.
const REGULARISATION = 1e-11;
// A norm is of the change before it was stored, or is itself rounded.
const NORM_MARGIN = 1.1;

export class Acceleration {
  /** Changes stored since the history was cleared. */
  stored = 0;
  /** [slot][slot]: the products of the changes of the residual. */
  readonly products: Float64Array;

  /** [slot]: the products of its change with the newest one and with the residual. */
  private newest: Float64Array = new Float64Array(0);

  constructor(
    private readonly layout: SweepLayout['anderson'],
    private readonly ranks: Ranks,
  ) {
    this.products = new Float64Array(layout.depth * layout.depth);
  }

  get slotsInUse(): number {
    return Math.min(this.stored, this.layout.depth);
  }

  /** Some of the chunks' sums, over all the ranks. */
  private total(first: number, count: number): Float64Array {
    const { sums, sumCount } = this.layout;
    const totals = new Float64Array(count);
    for (let at = first; at < sums.values.length; at += sumCount)
      for (let index = 0; index < count; index++) totals[index] += sums.values[at + index];
    if (count > 0) this.ranks.reduceEach(totals, 'sum');
    return totals;
  }

  /** From the point to the image after `record`, and to the next point after `extrapolate`. */
  largestStep(): number {
    return largestOverRanks(this.ranks, this.layout.sums.values, this.layout.sumCount);
  }

  /**
   * Takes in the newest residual, and returns whether it is finite. If it came from the same map as the last,
   * their difference takes the place of the oldest.
   */
  *record(isSameMap: boolean): Generator<Job, boolean> {
    const { struct, depth, chunks, bounds } = this.layout;
    const slot = isSameMap ? this.stored++ % depth : -1;
    const count = this.slotsInUse;
    Object.assign(struct, { slot, count });
    yield [Task.RecordChange, chunks];
    // These two round differently among ranks, but only the binary exponent of a bound is used.
    const [change, residual] = this.total(1, 2).map(Math.sqrt);
    for (let other = 0; other < count; other++) {
      const norm =
        NORM_MARGIN * (other === slot ? change : Math.sqrt(this.products[other * (depth + 1)]));
      bounds.values.set([norm * change, norm * residual], 2 * other);
    }
    yield [Task.MultiplyChanges, chunks];
    this.newest = this.total(3, 2 * count);
    for (let other = 0; isSameMap && other < count; other++)
      this.products[slot * depth + other] = this.products[other * depth + slot] =
        this.newest[2 * other];
    return Number.isFinite(residual);
  }

  /** Says that so much of the newest change came from outside the unknowns. The least squares then lean on it less. */
  distrust(share: number): void {
    const { struct, depth } = this.layout;
    if (this.stored > 0 && struct.slot < depth)
      this.products[struct.slot * (depth + 1)] *= 1 + share * share;
  }

  *extrapolate(holdBack: number): Generator<Job> {
    const { struct, depth, coefficients, chunks } = this.layout;
    const slots = [...Array(this.slotsInUse).keys()];
    const scales = slots.map((slot) => 1 / Math.sqrt(this.products[slot * (depth + 1)] || 1));
    const matrix = slots.map((row) =>
      slots.map((column) =>
        row === column
          ? 1 + REGULARISATION
          : this.products[row * depth + column] * scales[row] * scales[column],
      ),
    );
    const solution = solveDense(
      matrix,
      slots.map((slot) => scales[slot] * this.newest[2 * slot + 1]),
    );
    coefficients.values.set(solution.map((value, slot) => value * scales[slot]));
    struct.count = slots.length;
    struct.holdBack = holdBack;

    yield [Task.Extrapolate, chunks];
  }
}
