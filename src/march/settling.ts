// Tells how far a run that marches in time still is from its steady state. Among ranks, only the
// first one looks.
import { remainingError } from '../engine/convergence.js';
import { viscosityOf, type Gas } from '../gas/transport.js';
import { CONSERVED, primitiveOf } from '../gas/variables.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';

const SLOWEST_FACTOR = 0.99999;

export class Settling {
  /** The conserved variables at the last look, [cell][node]. */
  earlier: Float64Array;
  changes: number[] = [];
  /** When to look next. */
  time: number;
  private readonly gas: Gas;
  private readonly interval: number;
  /** No mode can be trusted to die away faster than the slowest viscous one. */
  private readonly fastestFactor: number;

  constructor(problem: Problem) {
    const { mesh, gas, regime, math, initial, settings } = problem;
    const length = mesh.longestSide;
    const temperature = gas.constant * regime.temperature;
    this.gas = gas;
    this.earlier = initial;
    // Sound crosses the domain in this time. Over a shorter one, a slow wave would pass for settled.
    this.time = this.interval = length / Math.sqrt(temperature);
    const decay =
      (2 * viscosityOf(gas, temperature, math) * this.interval) /
      (regime.density * length * length);
    this.fastestFactor =
      settings.model === 'euler' ? 0.5 : Math.min(SLOWEST_FACTOR, math.exp(-Math.min(decay, 0.5)));
  }

  scheduleNextLook(): void {
    this.time += this.interval;
  }

  estimateError(mesh: Mesh, conserved: Float64Array): number {
    let change = 0;
    for (const cell of mesh.gasCells) {
      for (
        let at = cell * mesh.nodes * CONSERVED;
        at < (cell + 1) * mesh.nodes * CONSERVED;
        at += CONSERVED
      ) {
        const [old, now] = [
          primitiveOf(this.gas, this.earlier, at),
          primitiveOf(this.gas, conserved, at),
        ];
        const speed =
          Math.max(Math.abs(now.ux - old.ux), Math.abs(now.uy - old.uy)) /
          Math.sqrt(now.temperature);
        const pressure = Math.abs(
          (old.density * old.temperature) / (now.density * now.temperature) - 1,
        );
        change = Math.max(change, speed, pressure, Math.abs(old.temperature / now.temperature - 1));
      }
    }
    this.earlier = conserved;
    this.changes = [...this.changes.slice(-3), change];
    return remainingError(this.changes, SLOWEST_FACTOR, this.fastestFactor);
  }
}
