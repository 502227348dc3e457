// The half fluxes that a fluid cell provides on its faces.
import { BoundaryKind } from '../boundaries';
import { Domain } from '../domain';
import { Conserved } from '../gas';
import { NO_NEIGHBOUR } from '../mesh';
import { Workspace } from '../workspace';
import { writeHalfFlux, writeHalfFluxes } from './flux';
import { describeNode, describeTrace } from './traces';

/** The boundary rules in closed form, once the outgoing half is known. */
function writeBoundaryFlux(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  point: i32,
): void {
  const basis = domain.mesh.basis(side >> 1);
  const face = domain.mesh.face(cell, side);
  const kind = domain.boundaries.kinds[face];
  const incoming = domain.halfFluxAt(face, point, (side & 1) ^ 1);
  if (kind == BoundaryKind.Outflow) describeTrace(domain, work, cell, basis, point, basis.weights);
  else domain.boundaries.emit(work.gas, face, point);
  writeHalfFlux(incoming, work.gas, side >> 1, (side & 1) ^ 1);
  if (kind == BoundaryKind.Wall) {
    const flux = Conserved.at(incoming);
    const mass = -Conserved.at(domain.halfFluxAt(face, point, side & 1)).mass;
    const share = mass / flux.mass;
    flux.assign(mass, share * flux.momentumX, share * flux.momentumY, share * flux.energy);
  }
}

/** Where a half flux goes, or 0 if a kinetic neighbour writes it from its velocity grid. */
function outletOf(domain: Domain, cell: i32, side: i32, point: i32): usize {
  const neighbour = domain.mesh.neighbour(cell, side);
  if (neighbour != NO_NEIGHBOUR && domain.isKinetic(neighbour)) return 0;
  return domain.halfFluxAt(domain.mesh.face(cell, side), point, side & 1);
}

/** What leaves through each side, and on the boundary what comes in too. */
export function writeFaceFluxes(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const gas = work.gas;
  if (mesh.nodes == 1) describeNode(domain, work, cell, 0);
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    for (let point = 0; point < basis.lines; point++) {
      const low = inline.always(outletOf(domain, cell, 2 * axis, point));
      const high = inline.always(outletOf(domain, cell, 2 * axis + 1, point));
      if (mesh.nodes == 1) {
        // All four sides see the same gas.
        writeHalfFluxes(low, high, gas, axis);
        continue;
      }
      describeTrace(domain, work, cell, basis, point, basis.end(0));
      writeHalfFluxes(low, 0, gas, axis);
      describeTrace(domain, work, cell, basis, point, basis.end(1));
      writeHalfFluxes(0, high, gas, axis);
    }
  }
  for (let side = 0; side < 2 * mesh.dimensions; side++) {
    if (mesh.neighbour(cell, side) != NO_NEIGHBOUR) continue;
    for (let point = 0; point < mesh.basis(side >> 1).lines; point++)
      writeBoundaryFlux(domain, work, cell, side, point);
  }
}
