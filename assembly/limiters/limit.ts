import { Domain } from '../domain';
import { Conserved } from '../gas';
import { limitMappedShocks } from '../mapped/shock';
import { dot, first, pair, perpendicular, second } from '../math/pair';
import { NO_NEIGHBOUR } from '../mesh';
import { Limiter } from '../stage';
import { Workspace } from '../workspace';
import { meanAt } from './outline';
import { limitToPositive } from './positivity';
import { limitShocks } from './shock';

function hasMuchThinnerNeighbour(domain: Domain, cell: i32): bool {
  const own = Conserved.at(meanAt(domain, cell));
  for (let side = 0; side < 2 * domain.mesh.dimensions; side++) {
    const neighbour = domain.mesh.neighbour(cell, side);
    if (neighbour == NO_NEIGHBOUR || neighbour == cell) continue;
    // Sliding along the face makes no gas thinner.
    const tangent = perpendicular(domain.mesh.unitNormal(cell, side, 0));
    const slide = dot(pair(own.momentumX, own.momentumY), tangent) / own.mass;
    const ux = slide * first(tangent),
      uy = slide * second(tangent);
    const other = Conserved.at(meanAt(domain, neighbour));
    if (2 * other.mass < own.mass || 2 * other.energyInFrame(ux, uy) < own.energyInFrame(ux, uy))
      return true;
  }
  return false;
}

/** After a stage, once every cell has its outline. */
export function limitCell(domain: Domain, work: Workspace, cell: i32): void {
  if (domain.limiter == Limiter.Shock && domain.mesh.isMapped)
    limitMappedShocks(domain, work, cell);
  else if (domain.limiter == Limiter.Shock) limitShocks(domain, work, cell);
  const isExposed = domain.isKinetic(cell) && hasMuchThinnerNeighbour(domain, cell);
  limitToPositive(
    domain,
    work,
    cell,
    domain.conservedAt(cell),
    domain.distributionAt(cell),
    isExposed,
  );
}
