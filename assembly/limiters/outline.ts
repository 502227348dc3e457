// What a cell tells its neighbours' limiters: its mean, and its mean over each side.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { sumOverNodes } from '../math/blocks';
import { PAIR_BYTES } from '../math/pair';
import { SIDES } from '../mesh';

export function meanAt(domain: Domain, cell: i32): usize {
  return domain.outlines + <usize>((1 + SIDES) * cell) * CONSERVED_BYTES;
}

export function sideAt(domain: Domain, cell: i32, side: i32): usize {
  return meanAt(domain, cell) + <usize>(1 + side) * CONSERVED_BYTES;
}

/** The rows of `Basis.profile`. Those for the nodes along the axis follow. */
export enum Profile {
  LowEnd,
  HighEnd,
  /** The rise of the linear part across the cell. */
  Slope,
  FirstNode,
}

/** One pair of the conserved variables, averaged across an axis. */
export function profileAt(domain: Domain, cell: i32, axis: i32, row: i32, part: usize): v128 {
  const nodes = domain.mesh.nodes;
  const weights = domain.mesh.basis(axis).profile.from(row * nodes);
  return sumOverNodes(nodes, weights, domain.conservedAt(cell) + part, CONSERVED_BYTES);
}

export function outlineCell(domain: Domain, cell: i32): void {
  const mesh = domain.mesh;
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    const mean = sumOverNodes(
      mesh.nodes,
      mesh.nodeWeights,
      domain.conservedAt(cell) + part,
      CONSERVED_BYTES,
    );
    v128.store(meanAt(domain, cell) + part, mean);
    for (let side = 0; side < 2 * mesh.dimensions; side++) {
      v128.store(
        sideAt(domain, cell, side) + part,
        profileAt(domain, cell, side >> 1, side & 1, part),
      );
    }
  }
}
