// Cells, and the nodal basis in each. A side is 0 left, 1 right, 2 bottom or 3 top: its axis is
// side >> 1, and its end is side & 1. In a tensor mesh the neighbour calls it side ^ 1.
//
// A mapped cell is that square bent into any quadrilateral, and its axes are then ξ and η. A triangle
// is one whose top has shrunk to a point; beyond that side lies the cell itself.
//
// A round mesh stands for its revolution about the x axis. Volumes and areas then have the girth 2πy as a factor.
import { CONSERVED_BYTES } from './gas';
import { sumOverNodes } from './math/blocks';
import { PAIR_BYTES, lengthOf, scaled } from './math/pair';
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

  /** What the flux at node `from` adds to node `to`. After the nodes come the two ends. */
  @inline
  weakWeight(to: i32, from: i32): f64 {
    const count = this.nodes;
    return from < count ? this.volume[to * count + from] : this.lift[(from - count) * count + to];
  }

  @inline
  end(side: i32): Span<f64> {
    return this.ends.from((side & 1) * this.nodes);
  }
}

@unmanaged
export class Mesh {
  dimensions: i32;
  isMapped: i32;
  isRound: i32;
  nodes: i32;
  x: Basis;
  y: Basis;
  /** [cell][node]: quadrature weights, which sum to 1. The stride is 0 where all cells share them. */
  nodeWeights: Span<f64>;
  weightStride: i32;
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
  /** The rest is for mapped cells, and otherwise 0. [cell][node][axis]: J ∇ξ and J ∇η. */
  metrics: Span<v128>;
  /** [cell][node]: 1/J */
  inverseJacobians: Span<f64>;
  /** [cell][side][point]: towards rising ξ or η, and as long as the whole side would be at that rate. */
  normals: Span<v128>;
  /** [cell][side]: from its centre to the neighbour's, or to its mirror image. */
  offsets: Span<v128>;
  /** [cell][side]: what the neighbour calls that side. */
  facings: Span<i32>;
  /** Each side between mapped cells has a face of its own, numbered from here on. */
  firstInnerFace: i32;
  /** The metrics and normals that carry a flux, and 1/J, each with the girth. In a plane they are the tables above. */
  fluxMetrics: Span<v128>;
  fluxNormals: Span<v128>;
  inverseMeasures: Span<f64>;
  /** The rest is for a round mesh. [cell][node], [cell][side][point], and [cell] for the mean. */
  girths: Span<f64>;
  faceGirths: Span<f64>;
  meanGirths: Span<f64>;
  /** [cell][node]: 1/y, as the cell's own divergence has it. */
  curvatures: Span<f64>;
  /** Of a tensor mesh. [cell][node along y]: the weights of a mean along y. [node]: those of one over the area. */
  radialWeights: Span<f64>;
  areaWeights: Span<f64>;

  @inline
  girth(cell: i32, node: i32): f64 {
    return this.isRound ? this.girths[cell * this.nodes + node] : 1;
  }

  @inline
  faceGirth(cell: i32, side: i32, point: i32): f64 {
    return this.isRound ? this.faceGirths[(cell * SIDES + side) * this.facePoints + point] : 1;
  }

  @inline
  isOnAxis(cell: i32, side: i32): bool {
    return this.faceGirth(cell, side, 0) == 0;
  }

  @inline
  curvature(cell: i32, node: i32): f64 {
    return this.curvatures[cell * this.nodes + node];
  }

  /** Those of a mean along one axis of a tensor cell. */
  @inline
  lineWeights(cell: i32, axis: i32): Span<f64> {
    return this.isRound && axis == 1
      ? this.radialWeights.from(cell * this.y.nodes)
      : this.basis(axis).weights;
  }

  @inline
  fluxMetric(cell: i32, node: i32, axis: i32): v128 {
    return this.fluxMetrics[2 * (cell * this.nodes + node) + axis];
  }

  @inline
  fluxNormal(cell: i32, side: i32, point: i32): v128 {
    return this.fluxNormals[(cell * SIDES + side) * this.facePoints + point];
  }

  @inline
  inverseMeasure(cell: i32, node: i32): f64 {
    return this.inverseMeasures[cell * this.nodes + node];
  }

  @inline
  weightsOf(cell: i32): Span<f64> {
    return this.nodeWeights.from(cell * this.weightStride);
  }

  @inline
  facing(cell: i32, side: i32): i32 {
    return this.isMapped ? this.facings[cell * SIDES + side] : side ^ 1;
  }

  /** The neighbour's number for a point of a side. Sides 1 and 2 run anticlockwise, and the others clockwise. */
  @inline
  facingPoint(cell: i32, side: i32, point: i32): i32 {
    const differing = side ^ this.facing(cell, side);
    return ((differing ^ (differing >> 1)) & 1) == 0
      ? this.basis(side >> 1).lines - 1 - point
      : point;
  }

  @inline
  isCollapsed(cell: i32, side: i32): bool {
    return this.facing(cell, side) == side && this.neighbour(cell, side) == cell;
  }

  @inline
  metric(cell: i32, node: i32, axis: i32): v128 {
    return this.metrics[2 * (cell * this.nodes + node) + axis];
  }

  @inline
  inverseJacobian(cell: i32, node: i32): f64 {
    return this.inverseJacobians[cell * this.nodes + node];
  }

  @inline
  normal(cell: i32, side: i32, point: i32): v128 {
    return this.normals[(cell * SIDES + side) * this.facePoints + point];
  }

  /** Towards the rising coordinate, on any mesh. */
  unitNormal(cell: i32, side: i32, point: i32): v128 {
    if (!this.isMapped) return side >> 1 ? f64x2(0, 1) : f64x2(1, 0);
    const normal = this.normal(cell, side, point);
    return scaled(1 / lengthOf(normal), normal);
  }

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
    return this.isRound ? this.meanGirths[cell] * this.area(cell) : this.area(cell);
  }

  @inline
  area(cell: i32): f64 {
    return 1 / (this.inverseWidth(cell, 0) * this.inverseWidth(cell, 1));
  }

  @inline
  inverseWidth(cell: i32, axis: i32): f64 {
    return this.inverseWidths[2 * cell + axis];
  }
}

/** Writes the mean of a cell's conserved variables. */
export function averageCell(mesh: Mesh, cell: i32, out: usize, conserved: usize): void {
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES)
    v128.store(
      out + part,
      sumOverNodes(mesh.nodes, mesh.weightsOf(cell), conserved + part, CONSERVED_BYTES),
    );
}
