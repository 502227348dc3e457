// Measurements for output. They write nothing that a later step reads.
import { Domain } from './domain';
import { writeHalfFlux } from './fluid/flux';
import { describeNode, describeTrace, hoopStrain } from './fluid/traces';
import { GAS_BYTES, Conserved } from './gas';
import { boundaryTrace } from './kinetic/boundary';
import { recordFlux, recordOutflow, traceOf } from './kinetic/traces';
import { writeFaceFluxes } from './mapped/fluid';
import { measureHalfFlux, outwardNormal } from './mapped/halves';
import { copyBlock } from './math/blocks';
import { pair, scaled } from './math/pair';
import { NO_NEIGHBOUR, SIDES } from './mesh';
import { writeChapmanEnskog } from './velocity/chapman-enskog';
import { signOf } from './velocity/grid';
import { measureFlux, measureStress } from './velocity/moments';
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

/** The mass and the energy that leave a cell at each point of its sides, through unit area. */
export function measureOutflows(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  for (let side = 0; side < 2 * mesh.dimensions; side++) {
    if (mesh.isMapped && mesh.isCollapsed(cell, side)) continue;
    const basis = mesh.basis(side >> 1);
    const trace = domain.isKinetic(cell) ? traceOf(domain, work.faces[side], cell, side) : 0;
    for (let point = 0; point < basis.lines; point++) {
      const from = trace + <usize>point * domain.grid.bytes;
      let sign = signOf(side & 1);
      if (!trace) {
        describeTrace(domain, work, cell, basis, point, basis.end(side));
        work.gas.turnTo(mesh.unitNormal(cell, side, point));
        writeHalfFlux(work.point, work.gas, 0, side & 1);
      } else if (mesh.isMapped) {
        measureHalfFlux(
          domain.grid,
          work.point,
          from,
          outwardNormal(mesh, cell, side, point),
          false,
        );
        sign = 1;
      } else measureFlux(domain.grid, work, work.point, from, side);
      const flux = Conserved.at(work.point);
      domain.outflows[(cell * SIDES + side) * mesh.facePoints + point] = scaled(
        sign,
        pair(flux.mass, flux.energy),
      );
    }
  }
}
