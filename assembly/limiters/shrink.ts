// Every limiter scales a polynomial towards its mean, so every limiter conserves. Moments are linear,
// so one factor serves a kinetic cell's distributions and its conserved variables alike.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { sumOverNodes } from '../math/blocks';
import { PAIR_BYTES, both, minus, plusProduct, scaled } from '../math/pair';
import { Mesh } from '../mesh';

/** value ← mean + share × (value − mean), for one pair at each of `count` nodes. */
export function shrinkPair(at: usize, count: i32, stride: usize, mean: v128, share: v128): void {
  for (let node = 0; node < count; node++, at += stride) {
    v128.store(at, plusProduct(mean, share, minus(v128.load(at), mean)));
  }
}

function shrink(mesh: Mesh, cell: i32, nodes: usize, bytes: usize, share: f64): void {
  for (let at = nodes; at < nodes + bytes; at += PAIR_BYTES) {
    shrinkPair(
      at,
      mesh.nodes,
      bytes,
      sumOverNodes(mesh.nodes, mesh.weightsOf(cell), at, bytes),
      both(share),
    );
  }
}

/** `distributions` is 0 for a fluid cell. */
export function shrinkCell(
  domain: Domain,
  cell: i32,
  conserved: usize,
  distributions: usize,
  share: f64,
): void {
  shrink(domain.mesh, cell, conserved, CONSERVED_BYTES, share);
  if (distributions) shrink(domain.mesh, cell, distributions, domain.grid.bytes, share);
}

export function shrinkLines(
  mesh: Mesh,
  cell: i32,
  axis: i32,
  nodes: usize,
  bytes: usize,
  slopeShare: f64,
  restShare: f64,
): void {
  const basis = mesh.basis(axis),
    weights = mesh.lineWeights(cell, axis);
  const count = basis.nodes;
  let centroid: f64 = 0;
  for (let node = 0; node < count && mesh.isRound; node++)
    centroid += weights[node] * basis.positions[node];
  const stride = <usize>basis.nodeStride * bytes;
  for (let line = 0; line < basis.lines; line++) {
    const start = nodes + <usize>(line * basis.lineStride) * bytes;
    for (let at = start; at < start + bytes; at += PAIR_BYTES) {
      const mean = scaled(1 - restShare, sumOverNodes(count, weights, at, stride));
      const slope = scaled(
        slopeShare - restShare,
        sumOverNodes(count, basis.slopeWeights, at, stride),
      );
      for (let node = 0, value = at; node < count; node++, value += stride) {
        const linear = plusProduct(mean, slope, both(basis.positions[node] - centroid));
        v128.store(value, plusProduct(linear, both(restShare), v128.load(value)));
      }
    }
  }
}

/** Scales the slope along one axis, and the higher modes. The other axis keeps its variation. */
export function shrinkAlong(
  domain: Domain,
  cell: i32,
  axis: i32,
  slopeShare: f64,
  restShare: f64,
): void {
  shrinkLines(
    domain.mesh,
    cell,
    axis,
    domain.conservedAt(cell),
    CONSERVED_BYTES,
    slopeShare,
    restShare,
  );
  if (domain.isKinetic(cell))
    shrinkLines(
      domain.mesh,
      cell,
      axis,
      domain.distributionAt(cell),
      domain.grid.bytes,
      slopeShare,
      restShare,
    );
}
