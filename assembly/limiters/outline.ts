// What a cell tells its neighbours' limiters: its mean, and its mean over each side.
import { isMirror, mirrored } from '../boundaries';
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { sumOverNodes } from '../math/blocks';
import { PAIR_BYTES } from '../math/pair';
import { NO_NEIGHBOUR, SIDES } from '../mesh';

export function meanAt(domain: Domain, cell: i32): usize {
  return domain.outlines + <usize>((1 + SIDES) * cell) * CONSERVED_BYTES;
}

export function sideAt(domain: Domain, cell: i32, side: i32): usize {
  return meanAt(domain, cell) + <usize>(1 + side) * CONSERVED_BYTES;
}

export enum Beyond {
  Mean,
  NearEnd,
  FarEnd,
}

export function hasOutlineBeyond(domain: Domain, cell: i32, side: i32): bool {
  return domain.mesh.neighbour(cell, side) != NO_NEIGHBOUR || isMirror(domain, cell, side);
}

/** One pair from the outline of the neighbour beyond a side, which may be the cell's mirror image. */
export function beyond(domain: Domain, cell: i32, side: i32, what: Beyond, part: usize): v128 {
  const neighbour = domain.mesh.neighbour(cell, side);
  const isImage = neighbour == NO_NEIGHBOUR;
  const other = isImage ? cell : neighbour;
  const end = (what == Beyond.NearEnd) == isImage ? side : side ^ 1;
  const value = v128.load(
    (what == Beyond.Mean ? meanAt(domain, other) : sideAt(domain, other, end)) + part,
  );
  return isImage ? mirrored(value, side >> 1, part) : value;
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
  // The limiter compares it with means over the sides, which know nothing of the girth.
  const weights = mesh.isMapped ? mesh.weightsOf(cell) : mesh.areaWeights;
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    v128.store(
      meanAt(domain, cell) + part,
      sumOverNodes(mesh.nodes, weights, domain.conservedAt(cell) + part, CONSERVED_BYTES),
    );
    for (let side = 0; side < 2 * mesh.dimensions; side++) {
      v128.store(
        sideAt(domain, cell, side) + part,
        profileAt(domain, cell, side >> 1, side & 1, part),
      );
    }
  }
}
