// One thread's scratch memory, and its way of reporting a failure.
import { BoxRoom } from './boltzmann/box';
import { Gas } from './gas';
import { FacePoint } from './kinetic/face-point';
import { Line } from './kinetic/line';
import { Front } from './mapped/sector';
import { Span } from './span';
import { Gaussian } from './velocity/gaussian';
import { TransverseShape } from './velocity/transverse';

export enum Failure {
  None,
  /** The density or the temperature is not positive and finite. */
  NotPhysical,
  /** The velocity grid holds no Maxwellian with the moments of the gas. */
  NoMaxwellian,
  /** A sweep found no order for the cells, or no room for those on its front. */
  NoOrder,
}

@unmanaged
export class Workspace {
  failure: Failure;
  failedItem: i32;
  failedGas: Gas;
  /** The gas at the point in hand. */
  gas: Gas;
  /** The two factors of the Maxwellian in hand. */
  alongX: Gaussian;
  alongY: Gaussian;
  /** [4][4]: the coefficients of the expansion in hand. */
  terms: Span<v128>;
  /** The same in one of the layers, and how a gas spreads over those. */
  layerTerms: Span<v128>;
  shape: TransverseShape;
  /** For the Boltzmann operator. */
  boxRoom: BoxRoom;
  /** [2][4][4]: sums over its polynomials along each axis. */
  axisSums: Span<f64>;
  /** [node]: a cell's distributions after transport. */
  transported: usize;
  /** Room for one distribution. */
  departure: usize;
  /** [side]: room for the distributions on a face, [point]. */
  faces: Span<usize>;
  /** [side]: where the incoming traces of the cell in hand lie. */
  incoming: Span<usize>;
  /** A bit for each side whose `incoming` is no trace, but the neighbour itself. */
  incomingCells: i32;
  facePoint: FacePoint;
  /** [axis] */
  lines: Span<Line>;
  /** [4][4]: Σ vx^a vy^b (g1, g2). */
  moments: Span<v128>;
  /** [node]: conserved variables. */
  updated: usize;
  /** [axis][node]: fluxes of the conserved variables. */
  fluxes: usize;
  /** For the steady solver: [node]; see steady/solve.ts; and room for its matrices. */
  collisionRates: Span<f64>;
  operators: Span<f64>;
  matrix: usize;
  /** For sweeps of mapped cells. */
  front: Front;
  /** [check point]: conserved variables. */
  checks: usize;
  /** The conserved variables at one point, then their gradient. */
  point: usize;

  @inline
  useFactors(terms: Span<v128>, alongX: Span<v128>, alongY: Span<v128>): void {
    this.terms = terms;
    this.alongX.values = alongX;
    this.alongY.values = alongY;
  }

  /** Kernels finish the cell in hand and then stop, so only the first failure is kept. */
  fail(failure: Failure): void {
    if (this.failure != Failure.None) return;
    this.failure = failure;
    this.gas.copyTo(changetype<usize>(this.failedGas));
  }
}
