// One stage of a stiffly accurate IMEX Runge-Kutta step, for kinetic and fluid cells alike.
//
// A cell has a few registers. Register 0 is its current value. Each other one gathers what the
// stages so far contribute to one later stage, so no earlier stage is ever stored.
import { addChange } from './math/blocks';
import { Span } from './span';

export enum Limiter {
  None,
  Positivity,
  Shock,
}

@unmanaged
export class Stage {
  index: i32;
  /** The one that this stage starts from. */
  register: i32;
  registerCount: i32;
  /** 1 if some of the gas is nearly a vacuum beside the rest. Only the Boltzmann operator asks. */
  hasVacuum: i32;
  /** Δt */
  step: f64;
  /** Δt times the weight of this stage's transport term. */
  transportStep: f64;
  /** Δt times the weight of its implicit collision term. */
  collisionStep: f64;
  /** [register]: the weight of this transport term in a later stage, relative to its weight here. */
  transportShares: Span<f64>;
  /** [register]: the same for the collision term. */
  collisionShares: Span<f64>;

  /** The register to which this stage adds its transport term. */
  @inline
  base(registers: usize, registerBytes: usize): usize {
    return registers + <usize>this.register * registerBytes;
  }

  /** Hands transported − base on to the later stages. */
  carryTransport(registers: usize, registerBytes: usize, transported: usize): void {
    const base = this.base(registers, registerBytes);
    for (let later = this.register + 1; later < this.registerCount; later++) {
      const sum = registers + <usize>later * registerBytes;
      const start = this.index == 0 ? base : sum;
      addChange(sum, registerBytes, start, this.transportShares[later], transported, base);
    }
  }

  /** Hands relaxed − transported on to the later stages. */
  carryCollision(registers: usize, registerBytes: usize, transported: usize): void {
    for (let later = this.register + 1; later < this.registerCount; later++) {
      const sum = registers + <usize>later * registerBytes;
      addChange(sum, registerBytes, sum, this.collisionShares[later], registers, transported);
    }
  }
}
