// One sweep solves the steady transport equation exactly, for the collision target of the last
// moments. Each quadrant takes the cells in its own upwind order and keeps only their moments.
import { Domain } from '../domain';
import { interpolateLines } from '../kinetic/traces';
import { copyBlock } from '../math/blocks';
import { PAIR_BYTES, both, plus } from '../math/pair';
import { SIDES } from '../mesh';
import { Span } from '../span';
import { Target, blendTarget, collisionRate, fitTarget } from '../velocity/collision';
import { addForceOnDeparture, addForceOnMaxwellian } from '../velocity/force';
import { ALL_QUADRANTS, windOf } from '../velocity/grid';
import { blendMaxwellian, failMaxwellian, fitMaxwellian } from '../velocity/maxwellian';
import { assignConserved, assignStress, sumMoments } from '../velocity/moments';
import { Workspace } from '../workspace';
import { isOutflow } from './cuts';
import { solveCell } from './solve';
import { NO_CUT } from './state';

const PARTIAL_BYTES: usize = 10 * PAIR_BYTES;

function partialAt(domain: Domain, cell: i32, node: i32, quadrant: i32): usize {
  return (
    domain.steady.partials +
    <usize>((cell * domain.mesh.nodes + node) * domain.grid.quadrants + quadrant) * PARTIAL_BYTES
  );
}

function recallGas(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  work.gas.copyFrom(domain.steady.gasAt(cell * domain.mesh.nodes + node));
}

/** Where a side's traces lie: on its cut, or else in the lane that runs through the cell. */
function tracesAt(domain: Domain, cell: i32, side: i32): usize {
  const steady = domain.steady;
  const cut = steady.cutAt[cell * SIDES + side];
  return cut == NO_CUT ? steady.lanes[2 * cell + (side >> 1)] : steady.cuts[cut].face;
}

/** Under a force, a cell's slot holds f − M from the last sweep. This turns that into a source. */
export function prepareForce(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const slot = domain.distributionAt(cell, node);
    const forceX = domain.forceAt(cell, node, 0),
      forceY = domain.forceAt(cell, node, 1);
    copyBlock(work.departure, slot, grid.bytes);
    memory.fill(slot, 0, grid.bytes);
    recallGas(domain, work, cell, node);
    fitMaxwellian(grid, work);
    addForceOnDeparture(grid, work, slot, forceX, forceY);
    addForceOnMaxwellian(grid, work, slot, forceX, forceY);
  }
}

export function sweepCell(domain: Domain, work: Workspace, cell: i32, quadrant: i32): void {
  const mesh = domain.mesh;
  const grid = domain.grid;
  const only = 1 << quadrant;
  for (let node = 0; node < mesh.nodes; node++) {
    recallGas(domain, work, cell, node);
    const rate = (work.collisionRates[node] = collisionRate(domain.transport, work));
    const target = fitTarget(grid, domain.transport, work);
    if (target == Target.None) return failMaxwellian(work);
    const force = domain.hasForce ? domain.distributionAt(cell, node) : 0;
    blendTarget(
      grid,
      work,
      target,
      work.transported + <usize>node * grid.bytes,
      only,
      force,
      1,
      rate,
    );
  }
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const upwind = 2 * axis + 1 - windOf(quadrant, axis);
    work.incoming[upwind] = tracesAt(domain, cell, upwind);
  }
  solveCell(domain, work, cell, quadrant);

  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    const downwind = 2 * axis + windOf(quadrant, axis);
    interpolateLines(
      grid,
      tracesAt(domain, cell, downwind),
      work.transported,
      basis,
      basis.end(downwind),
      only,
    );
    if (isOutflow(domain, cell, downwind ^ 1)) {
      interpolateLines(
        grid,
        tracesAt(domain, cell, downwind ^ 1),
        work.transported,
        basis,
        basis.weights,
        only,
      );
    }
  }
  for (let node = 0; node < mesh.nodes; node++) {
    const solution = work.transported + <usize>node * grid.bytes;
    sumMoments(grid, work.moments, solution, only);
    packMoments(partialAt(domain, cell, node, quadrant), work.moments);
    const offset = grid.offsetOf(quadrant);
    if (domain.isKinetic(cell))
      copyBlock(domain.distributionAt(cell, node) + offset, solution + offset, grid.quadrantBytes);
  }
}

/** The ten moments with a + b ≤ 3. */
function packMoments(out: usize, moments: Span<v128>): void {
  for (let a = 0; a < 4; a++) {
    for (let b = 0; a + b < 4; b++, out += PAIR_BYTES) v128.store(out, moments[4 * a + b]);
  }
}

/** Adds up the quadrants, always in the same order. Under a force, the slot keeps f − M. */
export function gatherCell(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid;
  const moments = work.moments;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    for (let a = 0, at: usize = 0; a < 4; a++) {
      for (let b = 0; a + b < 4; b++, at += PAIR_BYTES) {
        let sum = both(0);
        for (let quadrant = 0; quadrant < grid.quadrants; quadrant++)
          sum = plus(sum, v128.load(partialAt(domain, cell, node, quadrant) + at));
        moments[4 * a + b] = sum;
      }
    }
    assignConserved(domain.conservedAt(cell, node), moments);
    work.gas.setConserved(domain.conservedAt(cell, node));
    assignStress(grid, work.gas, moments);
    work.gas.copyTo(domain.steady.gasAt(cell * domain.mesh.nodes + node));
    if (!domain.hasForce) continue;
    const slot = domain.distributionAt(cell, node);
    fitMaxwellian(grid, work);
    blendMaxwellian(grid, work, slot, ALL_QUADRANTS, slot, 1, -1);
  }
}
