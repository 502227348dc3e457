// Measurements for output. They write nothing that a later step reads.
import { Domain } from './domain';
import { describeNode, hoopStrain } from './fluid/traces';
import { GAS_BYTES } from './gas';
import { boundaryTrace } from './kinetic/boundary';
import { recordFlux, recordOutflow } from './kinetic/traces';
import { writeFaceFluxes } from './mapped/fluid';
import { copyBlock } from './math/blocks';
import { NO_NEIGHBOUR } from './mesh';
import { writeChapmanEnskog } from './velocity/chapman-enskog';
import { measureStress } from './velocity/moments';
import { Workspace } from './workspace';

/** The gas at each node of a cell, and the fluxes on those of its sides that are on the boundary. */
export function observeCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const isKinetic = domain.isKinetic(cell);
  for (let node = 0; node < mesh.nodes; node++) {
    work.gas.setFluid(
      domain.conservedAt(cell, node),
      domain.gradientAt(cell, node),
      hoopStrain(domain, cell, node),
      domain.transport,
    );
    if (isKinetic) measureStress(domain.grid, work, domain.distributionAt(cell, node));
    const out = domain.observations + <usize>(cell * mesh.nodes + node) * GAS_BYTES;
    work.gas.copyTo(out);
  }
  for (let side = 0; side < 2 * mesh.dimensions; side++) {
    if (mesh.neighbour(cell, side) != NO_NEIGHBOUR) continue;
    if (!isKinetic) return writeFaceFluxes(domain, work, cell);
    recordOutflow(domain, work, cell, side);
    const incoming = boundaryTrace(domain, work, cell, side);
    recordFlux(domain, work, cell, side, incoming, side ^ 1);
  }
}

/** Leaves a cell's distributions in the workspace. */
export function probeCell(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const out = work.transported + <usize>node * grid.bytes;
    describeNode(domain, work, cell, node);
    if (!domain.isKinetic(cell)) writeChapmanEnskog(grid, work, out);
    else copyBlock(out, domain.distributionAt(cell, node), grid.bytes);
  }
}
