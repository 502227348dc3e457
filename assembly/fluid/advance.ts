// One stage in a fluid cell, once the half fluxes on its faces are known.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { dampShear } from '../limiters/shear';
import { addMappedFluxes } from '../mapped/fluid';
import { copyBlock } from '../math/blocks';
import { PAIR_BYTES, both, plus, plusProduct } from '../math/pair';
import { addHoopForce, addRadialFluxes } from '../round/fluid';
import { Limiter } from '../stage';
import { Failure, Workspace } from '../workspace';
import { inflowAt } from './derivative';
import { writeFullFlux } from './flux';
import { describeNode } from './traces';

function bothWinds(halves: usize): v128 {
  return plus(v128.load(halves), v128.load(halves + CONSERVED_BYTES));
}

/** The workspace's conserved variables become `from` plus what flows in along an axis. */
function addFluxesAlong(
  domain: Domain,
  work: Workspace,
  cell: i32,
  axis: i32,
  from: usize,
  count: i32,
  lines: i32,
): void {
  const mesh = domain.mesh;
  const basis = mesh.basis(axis);
  const stride = <usize>basis.nodeStride * CONSERVED_BYTES;
  const courant = both(domain.stage.transportStep * mesh.inverseWidth(cell, axis));
  const fluxes = work.fluxes + <usize>(axis * mesh.nodes) * CONSERVED_BYTES;
  const out = work.updated;
  for (let line = 0; line < lines; line++) {
    const lowFace = domain.halfFluxAt(mesh.face(cell, 2 * axis), line, 0);
    const highFace = domain.halfFluxAt(mesh.face(cell, 2 * axis + 1), line, 0);
    const start = <usize>(line * basis.lineStride) * CONSERVED_BYTES;
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
      const low = bothWinds(lowFace + part);
      const high = bothWinds(highFace + part);
      for (let node = 0; node < count; node++) {
        const at = start + part + <usize>node * stride;
        const inflow = inline.always(
          inflowAt(basis, count, node, fluxes + start + part, stride, low, high),
        );
        v128.store(out + at, plusProduct(v128.load(from + at), courant, inflow));
      }
    }
  }
}

function addForce(domain: Domain, work: Workspace, cell: i32): void {
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const old = Conserved.at(domain.conservedAt(cell, node));
    const updated = Conserved.at(work.updated + <usize>node * CONSERVED_BYTES);
    const gainX = domain.stage.transportStep * domain.forceAt(cell, node, 0);
    const gainY = domain.stage.transportStep * domain.forceAt(cell, node, 1);
    updated.momentumX += gainX * old.mass;
    updated.momentumY += gainY * old.mass;
    updated.energy += gainX * old.momentumX + gainY * old.momentumY;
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
  if (mesh.isMapped)
    addMappedFluxes(domain, work, cell, domain.stage.base(registers, registerBytes));
  for (let axis = 0; axis < mesh.dimensions && !mesh.isMapped; axis++) {
    const from = axis == 0 ? domain.stage.base(registers, registerBytes) : work.updated;
    const count = mesh.basis(axis).nodes;
    const lines = mesh.basis(axis).lines;
    if (axis == 1 && mesh.isRound) addRadialFluxes(domain, work, cell);
    else if (count == 1 && lines == 1)
      inline.always(addFluxesAlong(domain, work, cell, axis, from, 1, 1));
    else if (count == 2) inline.always(addFluxesAlong(domain, work, cell, axis, from, 2, lines));
    else addFluxesAlong(domain, work, cell, axis, from, count, lines);
  }
  if (mesh.isRound) addHoopForce(domain, work, cell);
  if (domain.hasForce) addForce(domain, work, cell);
  if (mesh.nodes > 1) dampShear(domain, work, cell, 0);
  domain.stage.carryTransport(registers, registerBytes, work.updated);
  copyBlock(registers, work.updated, registerBytes);
  if (domain.limiter != Limiter.None && mesh.nodes > 1) return;
  for (let node = 0; node < mesh.nodes; node++) {
    work.gas.setConserved(domain.conservedAt(cell, node));
    if (!work.gas.isPhysical) work.fail(Failure.NotPhysical);
  }
}
