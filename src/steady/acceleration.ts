// The small least-squares problem of Anderson's acceleration. assembly/linear/anderson.ts has its vectors.
import { Task } from '../generated/layouts.js';
import { solveDense } from '../math/dense.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import type { Job } from './correction.js';

// Relative to the diagonal. The changes are stored to seven digits, and their products have fourteen.
const REGULARISATION = 1e-12;

export interface Step {
  largest: number;
  rootMeanSquare: number;
}

export class Acceleration {
  /** Changes stored since the history was cleared. */
  stored = 0;
  /** [slot][slot]: the products of the changes of the residual. */
  readonly products: Float64Array;

  constructor(private readonly layout: SweepLayout['anderson']) {
    this.products = new Float64Array(layout.depth * layout.depth);
  }

  get slotsInUse(): number {
    return Math.min(this.stored, this.layout.depth);
  }

  private sum(index: number): number {
    const { sums, sumCount } = this.layout;
    let sum = 0;
    for (let at = index; at < sums.values.length; at += sumCount) sum += sums.values[at];
    return sum;
  }

  /** From the point to the image after `record`, and to the next point after `extrapolate`. */
  get step(): Step {
    const { sums, sumCount, struct } = this.layout;
    let largest = 0;
    for (let at = 0; at < sums.values.length; at += sumCount)
      largest = Math.max(largest, sums.values[at]);
    return { largest, rootMeanSquare: Math.sqrt(this.sum(1) / struct.judgedLength) };
  }

  /** Takes in the newest residual. If that came from the same map as the last, their difference takes the place of the oldest. */
  *record(isSameMap: boolean): Generator<Job> {
    const { struct, depth, chunks } = this.layout;
    const slot = isSameMap ? this.stored++ % depth : -1;
    struct.slot = slot;
    struct.count = this.slotsInUse;
    yield [Task.RecordChange, chunks];
    for (let other = 0; isSameMap && other < this.slotsInUse; other++)
      this.products[slot * depth + other] = this.products[other * depth + slot] = this.sum(
        2 + 2 * other,
      );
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
      slots.map((slot) => scales[slot] * this.sum(3 + 2 * slot)),
    );
    coefficients.values.set(solution.map((value, slot) => value * scales[slot]));
    struct.count = slots.length;
    struct.holdBack = holdBack;

    yield [Task.Extrapolate, chunks];
  }
}
