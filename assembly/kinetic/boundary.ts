// The boundary rules on the velocity grid.
import { describeEmission, kindOf, mirroredShare } from '../boundaries';
import { BoundaryKind } from '../boundary-table';
import { Domain } from '../domain';
import { Conserved } from '../gas';
import { clearBlock } from '../math/blocks';
import { PAIR_BYTES, both, plusProduct } from '../math/pair';
import { VelocityGrid, entering, leaving } from '../velocity/grid';
import { fitMaxwellian, maxwellianMassFlux, writeMaxwellian } from '../velocity/maxwellian';
import { measureFlux } from '../velocity/moments';
import { fitNearestMaxwellian } from '../velocity/nearest';
import { Workspace } from '../workspace';
import { interpolateLines, traceOf } from './traces';

/** Adds a share of the mirror image of what leaves, or with `replaces` writes only that. */
function reflect(
  grid: VelocityGrid,
  incoming: usize,
  outgoing: usize,
  side: i32,
  share: f64,
  replaces: bool,
): void {
  for (let left = leaving(side) & grid.allQuadrants; left != 0; left &= left - 1) {
    const from = outgoing + grid.offsetOf(ctz(left));
    const to = incoming + grid.offsetOf(ctz(left) ^ (1 << (side >> 1)));
    for (let at: usize = 0; at < grid.quadrantBytes; at += PAIR_BYTES) {
      v128.store(
        to + at,
        plusProduct(replaces ? both(0) : v128.load(to + at), both(share), v128.load(from + at)),
      );
    }
  }
}

/** Writes what comes in through any side but an outflow. A reservoir does not read `outgoing`. */
export function applyBoundary(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  incoming: usize,
  outgoing: usize,
): void {
  const grid = domain.grid;
  const basis = domain.mesh.basis(side >> 1);
  const kind = kindOf(domain, cell, side);
  for (let point = 0; point < basis.lines; point++) {
    const offset = <usize>point * grid.bytes;
    const mirrored = mirroredShare(domain, cell, side, point);
    if (kind == BoundaryKind.Vacuum) {
      for (let left = entering(side) & grid.allQuadrants; left != 0; left &= left - 1)
        clearBlock(incoming + offset + grid.offsetOf(ctz(left)), grid.quadrantBytes);
    } else if (mirrored < 1) {
      describeEmission(domain, work.gas, cell, side, point);
      // It moves with the gas inside, which in a sweep may be an iterate that the grid does not hold.
      if (kind == BoundaryKind.Pressure && changetype<usize>(domain.steady) != 0)
        fitNearestMaxwellian(grid, work);
      else fitMaxwellian(grid, work);
      let share: f64 = 1;
      if (kind == BoundaryKind.Wall) {
        measureFlux(grid, work, work.point, outgoing + offset, side);
        const arriving = Conserved.at(work.point).mass;
        share = ((mirrored - 1) * arriving) / maxwellianMassFlux(grid, work, side ^ 1);
      }
      writeMaxwellian(grid, work, incoming + offset, entering(side), share);
    }
    if (mirrored > 0)
      reflect(grid, incoming + offset, outgoing + offset, side, mirrored, mirrored == 1);
  }
}

/** Returns the address of what comes into a kinetic cell through a side on the boundary. */
export function boundaryTrace(domain: Domain, work: Workspace, cell: i32, side: i32): usize {
  const basis = domain.mesh.basis(side >> 1);
  const kind = kindOf(domain, cell, side);
  const incoming = work.faces[side];
  if (kind == BoundaryKind.Outflow) {
    if (basis.nodes == 1) return domain.distributionAt(cell);
    interpolateLines(
      domain.grid,
      incoming,
      domain.distributionAt(cell),
      basis,
      basis.weights,
      entering(side),
    );
  } else {
    const returnsGas = kind == BoundaryKind.Wall || kind == BoundaryKind.Symmetry;
    applyBoundary(
      domain,
      work,
      cell,
      side,
      incoming,
      returnsGas ? traceOf(domain, incoming, cell, side) : 0,
    );
  }
  return incoming;
}
