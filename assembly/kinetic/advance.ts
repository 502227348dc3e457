// One stage in a kinetic cell. The cell is updated in place, so transport leaves its old traces for
// the neighbours that come after it.
import { Domain } from '../domain';
import { describeTrace } from '../fluid/traces';
import { CONSERVED_BYTES } from '../gas';
import { limitToPositive } from '../limiters/positivity';
import { dampShear } from '../limiters/shear';
import { transportMappedCell, writeTraceForNeighbour } from '../mapped/transport';
import { copyBlock, prefetchBlock } from '../math/blocks';
import { NO_NEIGHBOUR, SIDES } from '../mesh';
import { turnCell } from '../round/turning';
import { Limiter } from '../stage';
import { expandChapmanEnskog } from '../velocity/chapman-enskog';
import { collide } from '../velocity/collision';
import { measureExpansionFlux, writeExpansion } from '../velocity/expansion';
import { addForceOnDeparture, addForceOnMaxwellian } from '../velocity/force';
import { ALL_QUADRANTS, entering } from '../velocity/grid';
import { blendMaxwellian, failMaxwellian, fitMaxwellian } from '../velocity/maxwellian';
import { measureConserved, measureFlux } from '../velocity/moments';
import { Workspace } from '../workspace';
import { boundaryTrace } from './boundary';
import { addRemainders } from './remainder';
import { recordOutflow, writeTrace } from './traces';
import { transportCell } from './transport';

/** The fluid neighbour supplies its Chapman-Enskog distribution, and gets the discrete flux back. */
function mixedTrace(domain: Domain, work: Workspace, cell: i32, side: i32): usize {
  const neighbour = domain.mesh.neighbour(cell, side);
  const basis = domain.mesh.basis(side >> 1);
  const incoming = work.faces[side];
  for (let point = 0; point < basis.lines; point++) {
    describeTrace(domain, work, neighbour, basis, point, basis.end(side ^ 1));
    expandChapmanEnskog(domain.grid, work);
    const trace = incoming + <usize>point * domain.grid.bytes;
    writeExpansion(domain.grid, work, trace, entering(side));
    const inwards = domain.halfFluxAt(domain.mesh.face(cell, side), point, (side & 1) ^ 1);
    if (domain.grid.isRound) measureFlux(domain.grid, work, inwards, trace, side ^ 1);
    else measureExpansionFlux(domain.grid, work, inwards, side ^ 1);
  }
  recordOutflow(domain, work, cell, side);
  return incoming;
}

function incomingTrace(domain: Domain, work: Workspace, cell: i32, side: i32): usize {
  const neighbour = domain.mesh.neighbour(cell, side);
  if (neighbour == NO_NEIGHBOUR) return boundaryTrace(domain, work, cell, side);
  if (!domain.isKinetic(neighbour)) return mixedTrace(domain, work, cell, side);
  const saved = domain.tracesIn[cell * SIDES + side];
  if (saved) return saved;
  work.incomingCells |= 1 << side;
  return domain.distributionAt(neighbour);
}

function accelerateCell(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid;
  const step = domain.stage.transportStep;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const transported = work.transported + <usize>node * grid.bytes;
    work.gas.setConserved(domain.conservedAt(cell, node));
    fitMaxwellian(grid, work);
    blendMaxwellian(
      grid,
      work,
      work.departure,
      ALL_QUADRANTS,
      domain.distributionAt(cell, node),
      1,
      -1,
    );
    const gainX = step * domain.forceAt(cell, node, 0),
      gainY = step * domain.forceAt(cell, node, 1);
    addForceOnDeparture(grid, work, transported, gainX, gainY);
    addForceOnMaxwellian(grid, work, transported, gainX, gainY);
    measureConserved(grid, work.updated + <usize>node * CONSERVED_BYTES, transported);
  }
}

function collideCell(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const out = domain.distributionAt(cell, node);
    const transported = work.transported + <usize>node * grid.bytes;
    work.gas.setConserved(work.updated + <usize>node * CONSERVED_BYTES);
    if (collide(grid, domain.transport, work, out, transported, domain.stage.collisionStep))
      continue;
    // One node in a steep front may stray off the grid for a stage; the host checks the means.
    if (domain.limiter != Limiter.None && work.gas.isPhysical)
      copyBlock(out, transported, grid.bytes);
    else failMaxwellian(work);
  }
}

export function advanceKineticCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const registerBytes = <usize>mesh.nodes * domain.grid.bytes;
  const registers = domain.distributionAt(cell);
  if (domain.lookAhead[cell]) {
    const unspent = max(1, domain.stage.register);
    prefetchBlock(domain.lookAhead[cell], registerBytes);
    prefetchBlock(
      registers + <usize>unspent * registerBytes,
      <usize>(domain.stage.registerCount - unspent) * registerBytes,
    );
  }
  if (mesh.isMapped) transportMappedCell(domain, work, cell);
  else {
    work.incomingCells = 0;
    for (let side = 0; side < 2 * mesh.dimensions; side++)
      work.incoming[side] = incomingTrace(domain, work, cell, side);
    transportCell(domain, work, cell);
  }
  if (mesh.isRound) turnCell(domain, work, cell);
  if (domain.hasForce) accelerateCell(domain, work, cell);
  if (mesh.nodes > 1) dampShear(domain, work, cell, work.transported);
  domain.stage.carryTransport(registers, registerBytes, work.transported);
  if (domain.limiter != Limiter.None && mesh.nodes > 1)
    limitToPositive(domain, work, cell, work.updated, work.transported, false);
  if (domain.isBoltzmann && !domain.skipsRemainder[cell]) addRemainders(domain, work, cell);
  collideCell(domain, work, cell);
  domain.stage.carryCollision(registers, registerBytes, work.transported);
  copyBlock(domain.conservedAt(cell), work.updated, <usize>mesh.nodes * CONSERVED_BYTES);
}

/** Before any cell changes, hands a cell's traces to the neighbours that other threads or ranks update. */
export function shareTrace(domain: Domain, cell: i32, side: i32): void {
  const neighbour = domain.mesh.neighbour(cell, side);
  const out = domain.tracesIn[neighbour * SIDES + domain.mesh.facing(cell, side)];
  if (domain.mesh.isMapped) writeTraceForNeighbour(domain, out, cell, side);
  else writeTrace(domain, out, cell, side);
}
