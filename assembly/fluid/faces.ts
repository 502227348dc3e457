// The half fluxes that a fluid cell provides on its faces.
import { describeEmission, kindOf, mirrored, mirroredShare } from '../boundaries';
import { BoundaryKind } from '../boundary-table';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { clearBlock } from '../math/blocks';
import { PAIR_BYTES, plus, scaled } from '../math/pair';
import { NO_NEIGHBOUR } from '../mesh';
import { Workspace } from '../workspace';
import { writeHalfFlux, writeHalfFluxes } from './flux';
import { describeNode, describeTrace } from './traces';

/** The boundary rules in closed form, once the outgoing half is known. A mapped cell has both in the axes of the face. */
export function writeBoundaryFlux(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  point: i32,
): void {
  const axis = domain.mesh.isMapped ? 0 : side >> 1;
  const basis = domain.mesh.basis(side >> 1);
  const face = domain.mesh.face(cell, side);
  const kind = kindOf(domain, cell, side);
  const incoming = domain.halfFluxAt(face, point, (side & 1) ^ 1);
  const outgoing = domain.halfFluxAt(face, point, side & 1);
  if (kind == BoundaryKind.Vacuum) return clearBlock(incoming, CONSERVED_BYTES);
  const reflected = mirroredShare(domain, cell, side, point);
  if (kind == BoundaryKind.Outflow) describeTrace(domain, work, cell, basis, point, basis.weights);
  else if (reflected < 1) describeEmission(domain, work.gas, cell, side, point);
  if (domain.mesh.isMapped) work.gas.turnTo(domain.mesh.unitNormal(cell, side, point));
  writeHalfFlux(incoming, work.gas, axis, (side & 1) ^ 1);
  if (kind != BoundaryKind.Wall && kind != BoundaryKind.Symmetry) return;

  const emitted =
    reflected < 1
      ? ((reflected - 1) * Conserved.at(outgoing).mass) / Conserved.at(incoming).mass
      : 0;
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    const image = scaled(-reflected, mirrored(v128.load(outgoing + part), axis, part));
    v128.store(incoming + part, plus(image, scaled(emitted, v128.load(incoming + part))));
  }
}

/** Where a half flux goes, or 0 if a kinetic neighbour writes it from its velocity grid. */
function outletOf(domain: Domain, cell: i32, side: i32, point: i32): usize {
  const neighbour = domain.mesh.neighbour(cell, side);
  if (neighbour != NO_NEIGHBOUR && domain.isKinetic(neighbour)) return 0;
  return domain.halfFluxAt(domain.mesh.face(cell, side), point, side & 1);
}

/** What leaves through each side, and on the boundary what comes in too. */
export function writeTensorFluxes(domain: Domain, work: Workspace, cell: i32): void {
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
