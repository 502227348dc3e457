// Bassi and Rebay's (1997) gradient: the DG derivative of the conserved variables, with the mean
// of the two traces on a face, and the inside trace on the boundary.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { weightedSum } from '../math/blocks';
import { PAIR_BYTES, both, plus, plusProduct, scaled } from '../math/pair';
import { Basis, NO_NEIGHBOUR } from '../mesh';
import { inflowAt } from './derivative';

/** `offset` picks the line within a cell, and one of the two pairs of variables. */
function faceValue(domain: Domain, cell: i32, side: i32, basis: Basis, offset: usize): v128 {
  const stride = <usize>basis.nodeStride * CONSERVED_BYTES;
  const inside = weightedSum(
    basis.nodes,
    basis.end(side),
    domain.conservedAt(cell) + offset,
    stride,
  );
  const neighbour = domain.mesh.neighbour(cell, side);
  if (neighbour == NO_NEIGHBOUR) return inside;
  const line = domain.conservedAt(neighbour) + offset;
  return scaled(0.5, plus(inside, weightedSum(basis.nodes, basis.end(side ^ 1), line, stride)));
}

export function computeGradient(domain: Domain, cell: i32): void {
  const mesh = domain.mesh;
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    const stride = <usize>basis.nodeStride * CONSERVED_BYTES;
    const scale = -mesh.inverseWidth(cell, axis);
    for (let line = 0; line < basis.lines; line++) {
      const start = line * basis.lineStride;
      for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
        const offset = <usize>start * CONSERVED_BYTES + part;
        const low = inline.always(faceValue(domain, cell, 2 * axis, basis, offset));
        const high = inline.always(faceValue(domain, cell, 2 * axis + 1, basis, offset));
        for (let node = 0; node < basis.nodes; node++) {
          const out = domain.gradientAt(cell, start + node * basis.nodeStride);
          const inflow = inflowAt(
            basis,
            node,
            domain.conservedAt(cell) + offset,
            stride,
            low,
            high,
          );
          v128.store(out + <usize>axis * CONSERVED_BYTES + part, scaled(scale, inflow));
        }
      }
    }
  }
}

/** The value at the centre of a cell, of a block that each of its nodes holds. */
export function interpolateCentre(domain: Domain, out: usize, nodes: usize, bytes: usize): void {
  const mesh = domain.mesh;
  for (let part: usize = 0; part < bytes; part += PAIR_BYTES) {
    let sum = both(0);
    for (let node = 0; node < mesh.nodes; node++) {
      const value = v128.load(nodes + <usize>node * bytes + part);
      sum = plusProduct(sum, mesh.centreWeights.splat(node), value);
    }
    v128.store(out + part, sum);
  }
}
