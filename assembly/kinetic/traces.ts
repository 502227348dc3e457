// A kinetic cell's distributions on its faces. A face buffer holds one distribution for each point:
// the cell's own trace in the quadrants that leave, and what comes in, in the others.
import { Domain } from '../domain';
import { interpolateBlock } from '../math/blocks';
import { Basis } from '../mesh';
import { Span } from '../span';
import { entering, includes, leaving } from '../velocity/grid';
import { measureFlux } from '../velocity/moments';
import { Workspace } from '../workspace';

/** Reduces each line of a cell to one distribution, in some quadrants. */
export function interpolateLines(
  domain: Domain,
  out: usize,
  cell: i32,
  basis: Basis,
  weights: Span<f64>,
  quadrants: i32,
): void {
  const grid = domain.grid;
  const stride = <usize>basis.nodeStride * grid.bytes;
  const bytes = grid.quadrantBytes;
  for (let line = 0; line < basis.lines; line++) {
    for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
      if (!includes(quadrants, quadrant)) continue;
      const from = domain.distributionAt(cell, line * basis.lineStride) + grid.offsetOf(quadrant);
      const to = out + <usize>line * grid.bytes + grid.offsetOf(quadrant);
      if (basis.nodes == 1) inline.always(interpolateBlock(to, bytes, 1, weights, from, stride));
      else if (basis.nodes == 2)
        inline.always(interpolateBlock(to, bytes, 2, weights, from, stride));
      else interpolateBlock(to, bytes, basis.nodes, weights, from, stride);
    }
  }
}

/** Writes what leaves a cell through a side. */
export function writeTrace(domain: Domain, out: usize, cell: i32, side: i32): void {
  const basis = domain.mesh.basis(side >> 1);
  interpolateLines(domain, out, cell, basis, basis.end(side), leaving(side));
}

/** The same, but at degree 0 the cell is its own trace and `room` stays unused. */
export function traceOf(domain: Domain, room: usize, cell: i32, side: i32): usize {
  if (domain.mesh.basis(side >> 1).nodes == 1) return domain.distributionAt(cell);
  writeTrace(domain, room, cell, side);
  return room;
}

/** Stores the discrete moments of the very flux that a kinetic cell sees on a side. */
export function recordFluxes(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  incoming: usize,
): void {
  const grid = domain.grid;
  const axis = side >> 1;
  const face = domain.mesh.face(cell, side);
  const outgoing = traceOf(domain, work.faces[side], cell, side);
  for (let point = 0; point < domain.mesh.basis(axis).lines; point++) {
    const offset = <usize>point * grid.bytes;
    const outwards = domain.halfFluxAt(face, point, side & 1);
    const inwards = domain.halfFluxAt(face, point, (side & 1) ^ 1);
    measureFlux(grid, work, outwards, outgoing + offset, leaving(side), axis);
    measureFlux(grid, work, inwards, incoming + offset, entering(side), axis);
  }
}
