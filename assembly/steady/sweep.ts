// One sweep solves the steady transport equation exactly, for the collision target of the last
// moments. Each quadrant takes the cells in its own upwind order and keeps only their moments.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Gas } from '../gas';
import { interpolateLines } from '../kinetic/traces';
import { admissibleShare } from '../limiters/positivity';
import { shrinkPair } from '../limiters/shrink';
import { copyBlock, sumOverNodes } from '../math/blocks';
import { PAIR_BYTES, both, plus, scaled } from '../math/pair';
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

// Lower than when marching, so that fewer solutions are touched by them.
const LEAST_DENSITY: f64 = 0.05;
const LEAST_TEMPERATURE: f64 = 0.4;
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

/** Leaves a node's moments in the workspace. The quadrants are always added in the same order. */
function addQuadrants(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  for (let a = 0, at: usize = 0; a < 4; a++) {
    for (let b = 0; a + b < 4; b++, at += PAIR_BYTES) {
      let sum = both(0);
      for (let quadrant = 0; quadrant < domain.grid.quadrants; quadrant++)
        sum = plus(sum, v128.load(partialAt(domain, cell, node, quadrant) + at));
      work.moments[4 * a + b] = sum;
    }
  }
}

/**
 * Keeps the gas at a cell's nodes positive where the mesh does not resolve a front. The mean is
 * weighted by the collision rates, so collisions with the limited gas still conserve.
 */
function limitMoments(domain: Domain, work: Workspace, cell: i32): void {
  const nodes = domain.mesh.nodes;
  const weights = work.collisionRates;
  const conserved = domain.conservedAt(cell);
  const bytes = <usize>nodes * CONSERVED_BYTES;
  let whole: f64 = 0;
  for (let node = 0; node < nodes; node++) whole += weights[node] *= domain.mesh.nodeWeights[node];
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    v128.store(
      work.point + part,
      scaled(1 / whole, sumOverNodes(nodes, weights, work.updated + part, CONSERVED_BYTES)),
    );
  }
  work.gas.setConserved(work.point);
  if (!work.gas.isPhysical) {
    // Keep the old gas at a lower density. It then changes in every sweep, and cannot seem converged.
    for (let at = conserved; at < conserved + bytes; at += PAIR_BYTES)
      v128.store(at, scaled(0.7, v128.load(at)));
    return;
  }
  const share = admissibleShare(
    work,
    work.updated,
    work.updated + bytes,
    LEAST_DENSITY,
    LEAST_TEMPERATURE,
  );
  copyBlock(conserved, work.updated, bytes);
  for (let part: usize = 0; part < CONSERVED_BYTES && share < 1; part += PAIR_BYTES) {
    shrinkPair(conserved + part, nodes, CONSERVED_BYTES, v128.load(work.point + part), both(share));
  }
}

/** Finds the gas at each node. Under a force, the slot keeps f − M. */
export function gatherCell(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid;
  const gas = work.gas;
  const first = cell * domain.mesh.nodes;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    recallGas(domain, work, cell, node);
    work.collisionRates[node] = collisionRate(domain.transport, work);
    addQuadrants(domain, work, cell, node);
    const found = work.updated + <usize>node * CONSERVED_BYTES;
    assignConserved(found, work.moments);
    gas.setConserved(found);
    if (gas.isPhysical) assignStress(grid, gas, work.moments);
    gas.copyTo(domain.steady.gasAt(first + node));
  }
  limitMoments(domain, work, cell);
  for (let node = 0; node < domain.mesh.nodes; node++) {
    gas.setConserved(domain.conservedAt(cell, node));
    changetype<Gas>(domain.steady.gasAt(first + node)).setState(
      gas.density,
      gas.ux,
      gas.uy,
      gas.temperature,
    );
    if (!domain.hasForce) continue;
    const slot = domain.distributionAt(cell, node);
    fitMaxwellian(grid, work);
    blendMaxwellian(grid, work, slot, ALL_QUADRANTS, slot, 1, -1);
  }
}
