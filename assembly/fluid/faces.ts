// The half fluxes that a fluid cell provides on its faces.
import { BoundaryKind } from '../boundaries';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { combineBlocks } from '../math/blocks';
import { NO_NEIGHBOUR } from '../mesh';
import { Workspace } from '../workspace';
import { writeHalfFlux } from './flux';
import { describeTrace } from './traces';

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
    const outgoing = domain.halfFluxAt(face, point, side & 1);
    const share = -Conserved.at(outgoing).mass / Conserved.at(incoming).mass;
    combineBlocks(incoming, CONSERVED_BYTES, share, incoming, 0, outgoing, 0, outgoing);
  }
}

/** What leaves through one side, and on the boundary what comes in too. */
export function writeSideFluxes(domain: Domain, work: Workspace, cell: i32, side: i32): void {
  const mesh = domain.mesh;
  const neighbour = mesh.neighbour(cell, side);
  // A kinetic neighbour writes both halves itself, from its velocity grid.
  if (neighbour != NO_NEIGHBOUR && domain.isKinetic(neighbour)) return;
  const basis = mesh.basis(side >> 1);
  for (let point = 0; point < basis.lines; point++) {
    describeTrace(domain, work, cell, basis, point, basis.end(side));
    writeHalfFlux(
      domain.halfFluxAt(mesh.face(cell, side), point, side & 1),
      work.gas,
      side >> 1,
      side & 1,
    );
    if (neighbour == NO_NEIGHBOUR) writeBoundaryFlux(domain, work, cell, side, point);
  }
}
