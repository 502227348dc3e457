// Bassi and Rebay's (1997) gradient: the DG derivative of the conserved variables, with the mean
// of the two traces on a face, and the inside trace on the boundary.
import { isMirror, mirrored } from '../boundaries';
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { computeMappedGradient } from '../mapped/fluid';
import { sumOverNodes, weightedSum } from '../math/blocks';
import { PAIR_BYTES, plus, scaled } from '../math/pair';
import { NO_NEIGHBOUR, Basis } from '../mesh';
import { inflowAt } from './derivative';

function traceAt(basis: Basis, count: i32, end: i32, line: usize, stride: usize): v128 {
  if (count == 1) return v128.load(line);
  const weights = basis.end(end);
  return inline.always(weightedSum(count, weights, line, stride));
}

function differentiate(domain: Domain, cell: i32, axis: i32, count: i32, lines: i32): void {
  const mesh = domain.mesh;
  const basis = mesh.basis(axis);
  const stride = <usize>basis.nodeStride * CONSERVED_BYTES;
  const lineStride = <usize>basis.lineStride * CONSERVED_BYTES;
  const scale = -mesh.inverseWidth(cell, axis);
  const own = domain.conservedAt(cell);
  const out = domain.gradientAt(cell) + <usize>axis * CONSERVED_BYTES;
  // On the boundary, the cell's own end, or its mirror image, stands in for the neighbour's.
  const below = mesh.neighbour(cell, 2 * axis),
    above = mesh.neighbour(cell, 2 * axis + 1);
  const low = below == NO_NEIGHBOUR ? own : domain.conservedAt(below);
  const high = above == NO_NEIGHBOUR ? own : domain.conservedAt(above);
  const lowEnd = <i32>(below != NO_NEIGHBOUR),
    highEnd = <i32>(above == NO_NEIGHBOUR);
  const isLowMirror = below == NO_NEIGHBOUR && isMirror(domain, cell, 2 * axis);
  const isHighMirror = above == NO_NEIGHBOUR && isMirror(domain, cell, 2 * axis + 1);
  for (let line: usize = 0; line < <usize>lines; line++) {
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
      const at = line * lineStride + part;
      let beyondLow = inline.always(traceAt(basis, count, lowEnd, low + at, stride));
      let beyondHigh = inline.always(traceAt(basis, count, highEnd, high + at, stride));
      if (isLowMirror) beyondLow = mirrored(beyondLow, axis, part);
      if (isHighMirror) beyondHigh = mirrored(beyondHigh, axis, part);
      const lowFace = scaled(
        0.5,
        plus(inline.always(traceAt(basis, count, 0, own + at, stride)), beyondLow),
      );
      const highFace = scaled(
        0.5,
        plus(inline.always(traceAt(basis, count, 1, own + at, stride)), beyondHigh),
      );
      for (let node = 0; node < count; node++) {
        const inflow = inline.always(
          inflowAt(basis, count, node, own + at, stride, lowFace, highFace),
        );
        v128.store(
          out + 2 * (line * lineStride + <usize>node * stride) + part,
          scaled(scale, inflow),
        );
      }
    }
  }
}

export function computeGradient(domain: Domain, cell: i32): void {
  if (domain.mesh.isMapped) return computeMappedGradient(domain, cell);
  for (let axis = 0; axis < domain.mesh.dimensions; axis++) {
    const count = domain.mesh.basis(axis).nodes;
    const lines = domain.mesh.basis(axis).lines;
    if (count == 1 && lines == 1) inline.always(differentiate(domain, cell, axis, 1, 1));
    else if (count == 2) inline.always(differentiate(domain, cell, axis, 2, lines));
    else differentiate(domain, cell, axis, count, lines);
  }
}

/** The address of the value at a cell's centre, of a block that each of its nodes holds. */
export function centreOf(domain: Domain, room: usize, nodes: usize, bytes: usize): usize {
  const mesh = domain.mesh;
  if (mesh.nodes == 1) return nodes;
  for (let part: usize = 0; part < bytes; part += PAIR_BYTES) {
    v128.store(room + part, sumOverNodes(mesh.nodes, mesh.centreWeights, nodes + part, bytes));
  }
  return room;
}
