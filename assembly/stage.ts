// One stage of a stiffly accurate IMEX Runge-Kutta step, for kinetic and fluid cells alike.
//
// A cell holds one register for each stage. Register 0 is its current value. Register s gathers
// what the stages before s contribute to stage s, so no earlier stage is ever stored.
import { combineBlocks } from './math/blocks';
import { Span } from './span';

@unmanaged
export class Stage {
  index: i32;
  count: i32;
  /** Δt times the weight of this stage's transport term. */
  transportStep: f64;
  /** Δt times the weight of its implicit collision term. */
  collisionStep: f64;
  /** [stage]: the weight of this transport term in a later stage, relative to its weight here. */
  transportShares: Span<f64>;
  /** [stage]: the same for the collision term. */
  collisionShares: Span<f64>;

  /** The register to which this stage adds its transport term. */
  @inline
  base(registers: usize, registerBytes: usize): usize {
    return registers + <usize>this.index * registerBytes;
  }

  /** Hands transported − base on to the later stages. */
  carryTransport(registers: usize, registerBytes: usize, transported: usize): void {
    const base = this.base(registers, registerBytes);
    for (let later = this.index + 1; later < this.count; later++) {
      const sum = registers + <usize>later * registerBytes;
      const start = this.index == 0 ? base : sum;
      const share = this.transportShares[later];
      combineBlocks(sum, registerBytes, share, transported, -share, base, 1, start);
    }
  }

  /** Hands relaxed − transported on to the later stages. */
  carryCollision(registers: usize, registerBytes: usize, transported: usize): void {
    for (let later = this.index + 1; later < this.count; later++) {
      const sum = registers + <usize>later * registerBytes;
      const share = this.collisionShares[later];
      combineBlocks(sum, registerBytes, share, registers, -share, transported, 1, sum);
    }
  }
}
