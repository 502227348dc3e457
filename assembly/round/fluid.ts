// What a revolution adds to the fluid's equations.
import { Domain } from '../domain';
import { inflowAt } from '../fluid/derivative';
import { describeNode } from '../fluid/traces';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, plus, plusProduct, scaled } from '../math/pair';
import { Workspace } from '../workspace';

function flowThrough(domain: Domain, cell: i32, side: i32, point: i32, part: usize): v128 {
  const halves = domain.halfFluxAt(domain.mesh.face(cell, side), point, 0) + part;
  return scaled(
    domain.mesh.faceGirth(cell, side, point),
    plus(v128.load(halves), v128.load(halves + CONSERVED_BYTES)),
  );
}

/** Adds what flows in along y, in a tensor cell, to the workspace's conserved variables. */
export function addRadialFluxes(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh,
    basis = mesh.y;
  const fluxes = work.fluxes + <usize>mesh.nodes * CONSERVED_BYTES;
  const stride = <usize>basis.nodeStride * CONSERVED_BYTES;
  const courant = domain.stage.transportStep * mesh.inverseWidth(cell, 1);
  for (let node = 0, at = fluxes; node < mesh.nodes; node++, at += CONSERVED_BYTES)
    multiplyBlock(at, at, both(mesh.girth(cell, node)), CONSERVED_BYTES);
  for (let line = 0; line < basis.lines; line++) {
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
      const start = <usize>line * CONSERVED_BYTES + part;
      const low = flowThrough(domain, cell, 2, line, part),
        high = flowThrough(domain, cell, 3, line, part);
      for (let node = 0; node < basis.nodes; node++) {
        const at = work.updated + start + <usize>node * stride;
        const inflow = inflowAt(basis, basis.nodes, node, fluxes + start, stride, low, high);
        v128.store(
          at,
          plusProduct(
            v128.load(at),
            both(courant / mesh.girth(cell, node * basis.nodeStride)),
            inflow,
          ),
        );
      }
    }
  }
}

/** The normal stress round a ring pushes it outwards. */
export function addHoopForce(domain: Domain, work: Workspace, cell: i32): void {
  const gas = work.gas;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    describeNode(domain, work, cell, node);
    const push = gas.density * gas.translational - gas.stressXX - gas.stressYY;
    Conserved.at(work.updated + <usize>node * CONSERVED_BYTES).momentumY +=
      domain.stage.transportStep * domain.mesh.curvature(cell, node) * push;
  }
}
