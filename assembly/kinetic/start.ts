// The first distributions of a cell that turns kinetic. Their moments are its conserved variables.
import { Domain } from '../domain';
import { describeNode } from '../fluid/traces';
import { writeChapmanEnskog } from '../velocity/chapman-enskog';
import { ALL_QUADRANTS } from '../velocity/grid';
import { fitMaxwellian, writeMaxwellian } from '../velocity/maxwellian';
import { Workspace } from '../workspace';

export function startKineticCell(domain: Domain, work: Workspace, cell: i32): void {
  for (let node = 0; node < domain.mesh.nodes; node++) {
    describeNode(domain, work, cell, node);
    writeChapmanEnskog(domain.grid, work, domain.distributionAt(cell, node));
  }
}

export function startAtEquilibrium(domain: Domain, work: Workspace, cell: i32): void {
  for (let node = 0; node < domain.mesh.nodes; node++) {
    work.gas.setConserved(domain.conservedAt(cell, node));
    fitMaxwellian(domain.grid, work);
    writeMaxwellian(domain.grid, work, domain.distributionAt(cell, node), ALL_QUADRANTS, 1);
  }
}
