// A kinetic cell's distributions on its faces. A face buffer holds one distribution for each point:
// the cell's own trace in the quadrants that leave, and what comes in, in the others.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { measureHalfFlux, outwardNormal } from '../mapped/halves';
import { interpolateBlock, multiplyBlock } from '../math/blocks';
import { both } from '../math/pair';
import { Basis, Mesh } from '../mesh';
import { Span } from '../span';
import { ALL_QUADRANTS, VelocityGrid, leaving, signOf } from '../velocity/grid';
import { measureFlux } from '../velocity/moments';
import { Workspace } from '../workspace';

/** Those that hold molecules which head towards a side. In a mapped cell, any may. */
export function quadrantsTowards(mesh: Mesh, side: i32): i32 {
  return mesh.isMapped ? ALL_QUADRANTS : leaving(side);
}

/** Reduces each line of a cell to one distribution, in some quadrants. */
export function interpolateLines(
  grid: VelocityGrid,
  out: usize,
  nodes: usize,
  basis: Basis,
  weights: Span<f64>,
  quadrants: i32,
): void {
  const count = basis.nodes;
  const stride = <usize>basis.nodeStride * grid.bytes;
  const bytes = grid.quadrantBytes;
  for (let left = quadrants & grid.allQuadrants; left != 0; left &= left - 1) {
    const offset = grid.offsetOf(ctz(left));
    let from = nodes + offset;
    let to = out + offset;
    let line = 0;
    do {
      if (count == 1) inline.always(interpolateBlock(to, bytes, 1, weights, from, stride));
      else if (count == 2) inline.always(interpolateBlock(to, bytes, 2, weights, from, stride));
      else interpolateBlock(to, bytes, count, weights, from, stride);
      from += <usize>basis.lineStride * grid.bytes;
      to += grid.bytes;
    } while (++line < basis.lines);
  }
}

/** Writes what leaves a cell through a side. */
export function writeTrace(domain: Domain, out: usize, cell: i32, side: i32): void {
  const basis = domain.mesh.basis(side >> 1);
  interpolateLines(
    domain.grid,
    out,
    domain.distributionAt(cell),
    basis,
    basis.end(side),
    quadrantsTowards(domain.mesh, side),
  );
}

/** The same, but at degree 0 the cell is its own trace and `room` stays unused. */
export function traceOf(domain: Domain, room: usize, cell: i32, side: i32): usize {
  if (domain.mesh.basis(side >> 1).nodes == 1) return domain.distributionAt(cell);
  writeTrace(domain, room, cell, side);
  return room;
}

/** Stores the discrete flux, on one side of a cell, of the molecules that head `towards` a side. */
export function recordFlux(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  trace: usize,
  towards: i32,
): void {
  const face = domain.mesh.face(cell, side);
  for (let point = 0; point < domain.mesh.basis(side >> 1).lines; point++) {
    const out = domain.halfFluxAt(face, point, towards & 1);
    const from = trace + <usize>point * domain.grid.bytes;
    if (domain.mesh.isMapped) {
      measureHalfFlux(
        domain.grid,
        out,
        from,
        outwardNormal(domain.mesh, cell, side, point),
        towards != side,
      );
      multiplyBlock(out, out, both(signOf(side & 1)), CONSERVED_BYTES);
    } else measureFlux(domain.grid, work, out, from, towards);
  }
}

export function recordOutflow(domain: Domain, work: Workspace, cell: i32, side: i32): void {
  recordFlux(domain, work, cell, side, traceOf(domain, work.faces[side], cell, side), side);
}
