// The boundary rules on the velocity grid.
import { BoundaryKind } from '../boundaries';
import { Domain } from '../domain';
import { Conserved } from '../gas';
import { first } from '../math/pair';
import { VelocityGrid, entering } from '../velocity/grid';
import { fitMaxwellian, writeMaxwellian } from '../velocity/maxwellian';
import { measureFlux } from '../velocity/moments';
import { Workspace } from '../workspace';
import { interpolateLines, traceOf } from './traces';

/** The mass that the fitted Maxwellian sends in through a side. */
function emittedMass(grid: VelocityGrid, work: Workspace, side: i32): f64 {
  const axis = side >> 1 ? grid.y : grid.x;
  const factor = side >> 1 ? work.alongY : work.alongX;
  let sum: f64 = 0;
  for (let node = 0; node < axis.count; node++) {
    sum += axis.speeds[node] * first(factor.splat(0, node, (side & 1) ^ 1));
  }
  return work.gas.density * sum;
}

/** Returns the address of what comes into a kinetic cell through a side on the boundary. */
export function boundaryTrace(domain: Domain, work: Workspace, cell: i32, side: i32): usize {
  const grid = domain.grid;
  const basis = domain.mesh.basis(side >> 1);
  const face = domain.mesh.face(cell, side);
  const kind = domain.boundaries.kinds[face];
  const incoming = work.faces[side];
  if (kind == BoundaryKind.Outflow) {
    if (basis.nodes == 1) return domain.distributionAt(cell);
    interpolateLines(domain, incoming, cell, basis, basis.weights, entering(side));
    return incoming;
  }

  const outgoing = kind == BoundaryKind.Wall ? traceOf(domain, incoming, cell, side) : 0;
  for (let point = 0; point < basis.lines; point++) {
    const offset = <usize>point * grid.bytes;
    domain.boundaries.emit(work.gas, face, point);
    fitMaxwellian(grid, work);
    let share: f64 = 1;
    if (kind == BoundaryKind.Wall) {
      measureFlux(grid, work, work.point, outgoing + offset, side);
      const arriving = Conserved.at(work.point).mass;
      share = (side & 1 ? arriving : -arriving) / emittedMass(grid, work, side);
    }
    writeMaxwellian(grid, work, incoming + offset, entering(side), share);
  }
  return incoming;
}
