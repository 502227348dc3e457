// Cells, and the nodal basis in each. A side is 0 left, 1 right, 2 bottom or 3 top: its axis is
// side >> 1, its end is side & 1, and the neighbour calls it side ^ 1.
import { CONSERVED_BYTES } from './gas';
import { sumOverNodes } from './math/blocks';
import { PAIR_BYTES } from './math/pair';
import { Span } from './span';

export const SIDES = 4;
export const NO_NEIGHBOUR = -1;

/**
 * The basis along one axis of a cell. The cell's nodes form `lines` lines of `nodes` nodes along
 * that axis, and each line ends in one point on a face.
 */
@unmanaged
export class Basis {
  nodes: i32;
  lines: i32;
  nodeStride: i32;
  lineStride: i32;
  /** Quadrature weights, which sum to 1. */
  weights: Span<f64>;
  /** Of the nodes, from −1/2 to 1/2. */
  positions: Span<f64>;
  /** Weights that give the rise of the linear part. */
  slopeWeights: Span<f64>;
  /** [end][l]: φ_l at the ends of the cell. */
  ends: Span<f64>;
  /** [k][l]: w_l φ_k'(x_l) / w_k. */
  volume: Span<f64>;
  /** [point][l]: φ_l' at the nodes, and then at the two ends. */
  slopes: Span<f64>;
  /** [end][k]: what the flux at an end adds to node k. */
  lift: Span<f64>;
  /** [wind][k][l]: see kinetic/line.ts. */
  upwind: Span<f64>;
  /** [check][l]: the points of a line, beside its nodes, at which positivity is checked. */
  checks: Span<f64>;
  checkCount: i32;
  /** [row][node of the cell]: see limiters/outline.ts. */
  profile: Span<f64>;
  /** The inverse of the stable step, for unit speed or diffusivity in a unit cell. */
  advectionRate: f64;
  diffusionRate: f64;

  @inline
  end(side: i32): Span<f64> {
    return this.ends.from((side & 1) * this.nodes);
  }
}

@unmanaged
export class Mesh {
  dimensions: i32;
  nodes: i32;
  x: Basis;
  y: Basis;
  /** [node]: quadrature weights, which sum to 1. */
  nodeWeights: Span<f64>;
  /** [node]: the basis functions at the centre of the cell. */
  centreWeights: Span<f64>;
  /** [cell][axis] */
  inverseWidths: Span<f64>;
  /** [cell][side] */
  neighbours: Span<i32>;
  /** [cell][side]; the faces on the boundary are numbered first. */
  faces: Span<i32>;
  /** [cell][side]: the neighbour's weight in a three-point Laplacian of the values at centres. */
  laplacianWeights: Span<f64>;
  /** The most points that a face has. */
  facePoints: i32;

  @inline
  basis(axis: i32): Basis {
    return axis == 0 ? this.x : this.y;
  }

  @inline
  neighbour(cell: i32, side: i32): i32 {
    return this.neighbours[cell * SIDES + side];
  }

  @inline
  face(cell: i32, side: i32): i32 {
    return this.faces[cell * SIDES + side];
  }

  @inline
  volume(cell: i32): f64 {
    return 1 / (this.inverseWidth(cell, 0) * this.inverseWidth(cell, 1));
  }

  @inline
  inverseWidth(cell: i32, axis: i32): f64 {
    return this.inverseWidths[2 * cell + axis];
  }
}

/** Writes the mean of a cell's conserved variables. */
export function averageCell(mesh: Mesh, out: usize, conserved: usize): void {
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES)
    v128.store(
      out + part,
      sumOverNodes(mesh.nodes, mesh.nodeWeights, conserved + part, CONSERVED_BYTES),
    );
}
