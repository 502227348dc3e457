// All that the threads share. The host lays it out; the build derives the host's view from here.
import { Box } from './boltzmann/box';
import { Boundaries } from './boundary-table';
import { CONSERVED_BYTES, GRADIENT_BYTES, Collision, Gas, Transport } from './gas';
import { Mesh } from './mesh';
import { Span } from './span';
import { Limiter, Stage } from './stage';
import { Steady } from './steady/state';
import { VelocityGrid } from './velocity/grid';

export enum Indicator {
  Relative,
  /** Filbet and Xiong's, with ε or with the cell's own collision time. */
  Breakdown,
  Realizability,
}

@unmanaged
export class Indicators {
  kind: Indicator;
  /** The units in which the paper's indicators are defined. */
  density: f64;
  temperature: f64;
  /** The paper's ε as a time, or 0 for the local indicators. */
  time: f64;
  /** The rest is for indicators/relative.ts. The inverse of each field's amplitude. */
  perDensity: f64;
  perVelocity: f64;
  perTemperature: f64;
  elapsed: f64;
  /** The longer side of the mesh. */
  length: f64;
  meanGas: Gas;
  fluxError: f64;
  soundError: f64;
}

@unmanaged
export class Domain {
  mesh: Mesh;
  grid: VelocityGrid;
  transport: Transport;
  /** Only for the Boltzmann operator. */
  box: Box;
  boundaries: Boundaries;
  stage: Stage;
  limiter: Limiter;
  /** [cell][register][node]: the state of a fluid cell, the moments of a kinetic one. */
  conserved: usize;
  /** [cell][node] */
  gradients: usize;
  /** [cell]: a `Centre`, for the indicator. */
  centres: usize;
  /** [cell]: see limiters/outline.ts. */
  outlines: usize;
  /** [face][point][wind]: what the molecules that move backwards, and forwards, carry along +x or +y. */
  halfFluxes: usize;
  /** [cell]: the address of its distributions, [register][node]; 0 if it is fluid, 1 if on another rank. */
  distributions: Span<usize>;
  /** [cell][side]: where a kinetic neighbour left its trace; 0 if that neighbour is still unchanged. */
  tracesIn: Span<usize>;
  /** [cell][side]: where to leave a trace for a neighbour that comes later; or 0. */
  tracesOut: Span<usize>;
  /** [cell]: the distributions of a cell that will soon be updated. */
  lookAhead: Span<usize>;
  /** [cell]: the indicator that was measured last. */
  measures: Span<f64>;
  /** [cell]: the inverse of its longest stable step as a fluid. */
  rates: Span<f64>;
  /** [cell]: 1 where a hybrid leaves out the Boltzmann operator's remainder. */
  skipsRemainder: Span<i32>;
  /** [cell][node]: a `Gas` for each node, for output. */
  observations: usize;
  /** [cell][side][point]: the mass and the energy that leave, for sections. */
  outflows: Span<v128>;
  /** [cell][node][axis]: the acceleration by a body force; 0 if there is none. */
  forces: Span<f64>;
  indicators: Indicators;
  /** Only for the steady solver. */
  steady: Steady;

  @inline
  get hasForce(): bool {
    return changetype<usize>(this.forces) != 0;
  }

  @inline
  get isBoltzmann(): bool {
    return changetype<usize>(this.box) != 0;
  }

  /** Whether a sweep's targets are bare Maxwellians. On rings those have no hidden energy that could make up a shortfall. */
  @inline
  get hasPlainTargets(): bool {
    return this.transport.collision == Collision.Bgk && !this.grid.isRound;
  }

  /** Whether a sweep takes terms from the last one. They wait where its distributions will lie. */
  @inline
  get hasLaggedTerms(): bool {
    return this.hasForce || this.isBoltzmann;
  }

  /** In an implicit stage: the known part of its time derivative, which is a source in every sweep. */
  @inline
  baseAt(cell: i32, node: i32 = 0): usize {
    return this.distributionAt(cell, this.mesh.nodes + node);
  }

  /** What a sweep adds to the collisions' source at a node, or 0. */
  @inline
  extraSourceAt(cell: i32, node: i32): usize {
    if (this.hasLaggedTerms) return this.distributionAt(cell, node);
    return this.steady.stepRate > 0 ? this.baseAt(cell, node) : 0;
  }

  @inline
  forceAt(cell: i32, node: i32, axis: i32): f64 {
    return this.forces[2 * (cell * this.mesh.nodes + node) + axis];
  }

  forceSizeAt(cell: i32, node: i32): f64 {
    return Math.abs(this.forceAt(cell, node, 0)) + Math.abs(this.forceAt(cell, node, 1));
  }

  @inline
  isKinetic(cell: i32): bool {
    return this.distributions[cell] != 0;
  }

  @inline
  conservedAt(cell: i32, node: i32 = 0): usize {
    const nodes = this.stage.registerCount * this.mesh.nodes;
    return this.conserved + <usize>(cell * nodes + node) * CONSERVED_BYTES;
  }

  @inline
  gradientAt(cell: i32, node: i32 = 0): usize {
    return this.gradients + <usize>(cell * this.mesh.nodes + node) * GRADIENT_BYTES;
  }

  @inline
  distributionAt(cell: i32, node: i32 = 0): usize {
    return this.distributions[cell] + <usize>node * this.grid.bytes;
  }

  @inline
  halfFluxAt(face: i32, point: i32, wind: i32): usize {
    const index = 2 * (face * this.mesh.facePoints + point) + wind;
    return this.halfFluxes + <usize>index * CONSERVED_BYTES;
  }
}
