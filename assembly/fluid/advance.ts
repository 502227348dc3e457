// One stage in a fluid cell, once the half fluxes on its faces are known.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { copyBlock } from '../math/blocks';
import { PAIR_BYTES, both, plus, plusProduct } from '../math/pair';
import { Failure, Workspace } from '../workspace';
import { inflowAt } from './derivative';
import { writeFullFlux } from './flux';
import { describeNode } from './traces';

function faceFlux(domain: Domain, face: i32, point: i32, part: usize): v128 {
  const halves = domain.halfFluxAt(face, point, 0) + part;
  return plus(v128.load(halves), v128.load(halves + CONSERVED_BYTES));
}

function addFluxesAlong(domain: Domain, work: Workspace, cell: i32, axis: i32): void {
  const mesh = domain.mesh;
  const basis = mesh.basis(axis);
  const stride = <usize>basis.nodeStride * CONSERVED_BYTES;
  const courant = both(domain.stage.transportStep * mesh.inverseWidth(cell, axis));
  const fluxes = work.fluxes + <usize>(axis * mesh.nodes) * CONSERVED_BYTES;
  for (let line = 0; line < basis.lines; line++) {
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
      const offset = <usize>(line * basis.lineStride) * CONSERVED_BYTES + part;
      const low = faceFlux(domain, mesh.face(cell, 2 * axis), line, part);
      const high = faceFlux(domain, mesh.face(cell, 2 * axis + 1), line, part);
      for (let node = 0; node < basis.nodes; node++) {
        const out = work.updated + offset + <usize>node * stride;
        const inflow = inflowAt(basis, node, fluxes + offset, stride, low, high);
        v128.store(out, plusProduct(v128.load(out), courant, inflow));
      }
    }
  }
}

export function advanceFluidCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const registers = domain.conservedAt(cell);
  const registerBytes = <usize>mesh.nodes * CONSERVED_BYTES;
  // At degree 0 the volume term vanishes.
  for (let node = 0; node < mesh.nodes && mesh.nodes > 1; node++) {
    describeNode(domain, work, cell, node);
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      writeFullFlux(
        work.fluxes + <usize>(axis * mesh.nodes + node) * CONSERVED_BYTES,
        work.gas,
        axis,
      );
    }
  }
  copyBlock(work.updated, domain.stage.base(registers, registerBytes), registerBytes);
  for (let axis = 0; axis < mesh.dimensions; axis++) addFluxesAlong(domain, work, cell, axis);
  domain.stage.carryTransport(registers, registerBytes, work.updated);
  copyBlock(registers, work.updated, registerBytes);
  for (let node = 0; node < mesh.nodes; node++) {
    work.gas.setConserved(domain.conservedAt(cell, node));
    if (!work.gas.isPhysical) work.fail(Failure.NotPhysical);
  }
}
