// One sweep solves the steady transport equation exactly, for the collision target of the last
// moments. Each quadrant takes the cells in its own upwind order and keeps only their moments.
import { isOutflow } from '../boundaries';
import { Domain } from '../domain';
import { interpolateLines } from '../kinetic/traces';
import { copyBlock } from '../math/blocks';
import { PAIR_BYTES } from '../math/pair';
import { SIDES, Mesh } from '../mesh';
import { crossEdges } from '../round/edges';
import { Span } from '../span';
import { signOf, windOf } from '../velocity/grid';
import { sumMoments } from '../velocity/moments';
import { Workspace } from '../workspace';
import { solveBilinearCell } from './bilinear';
import { operatorAlong, solveCell, writeOperator } from './solve';
import { NO_CUT } from './state';
import { writeSources } from './targets';
import { nodeIndex } from './unknowns';

export const PARTIAL_BYTES: usize = 10 * PAIR_BYTES;

export function partialAt(domain: Domain, cell: i32, node: i32, group: i32): usize {
  return (
    domain.steady.partials +
    (nodeIndex(domain, cell, node) * <usize>domain.steady.groups + <usize>group) * PARTIAL_BYTES
  );
}

/** Where a side's traces lie: on its cut, or else in the lane that runs through the cell. */
function tracesAt(domain: Domain, cell: i32, side: i32): usize {
  const steady = domain.steady;
  const cut = steady.cutAt[cell * SIDES + side];
  return cut == NO_CUT ? steady.lanes[2 * cell + (side >> 1)] : steady.cuts[cut].face;
}

/** Its kernel also writes the traces that leave. */
function isBilinear(mesh: Mesh): bool {
  return mesh.x.nodes == 2 && mesh.y.nodes == 2;
}

function solveRows(
  domain: Domain,
  work: Workspace,
  cell: i32,
  quadrant: i32,
  firstRow: i32,
  endRow: i32,
): void {
  if (!isBilinear(domain.mesh)) return solveCell(domain, work, quadrant, firstRow, endRow);
  const outX = tracesAt(domain, cell, windOf(quadrant, 0)),
    outY = tracesAt(domain, cell, 2 + windOf(quadrant, 1));
  solveBilinearCell(domain, work, quadrant, firstRow, endRow, outX, outY);
}

/** The inward quadrants of the whole mesh have been swept before the outward ones. */
function solveByLevels(domain: Domain, work: Workspace, cell: i32, quadrant: i32): void {
  const grid = domain.grid,
    rings = grid.rings,
    basis = domain.mesh.y;
  const alongY = operatorAlong(work, 1),
    wind = windOf(quadrant, 1);
  let added: f64 = 0;
  for (let index = wind * rings.angles; index < (wind + 1) * rings.angles; index++) {
    const level = rings.levels[index];
    // With the term vy f/y, which the operator has left out.
    const leaving = level.leaving + signOf(wind);
    for (let node = 0; node < basis.nodes; node++)
      alongY[node * (basis.nodes + 1)] +=
        (leaving - added) * domain.mesh.curvature(cell, node * basis.nodeStride);
    added = leaving;
    for (let layer = 0; layer < grid.layers; layer++) {
      const firstRow = layer * grid.y.count + level.firstRow;
      crossEdges(domain, work, cell, quadrant, level, layer, false);
      solveRows(domain, work, cell, quadrant, firstRow, firstRow + rings.speedCount);
      crossEdges(domain, work, cell, quadrant, level, layer, true);
    }
  }
}

function sweepCell(domain: Domain, work: Workspace, cell: i32, quadrant: i32): void {
  const mesh = domain.mesh;
  const grid = domain.grid;
  const only = 1 << quadrant;
  writeSources(domain, work, cell, quadrant);
  for (let axis = 0; axis < 2; axis++) {
    writeOperator(domain, work, cell, axis, windOf(quadrant, axis));
    work.incoming[axis] = tracesAt(domain, cell, 2 * axis + 1 - windOf(quadrant, axis));
  }
  if (mesh.isRound) solveByLevels(domain, work, cell, quadrant);
  else solveRows(domain, work, cell, quadrant, 0, grid.rows);

  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    const downwind = 2 * axis + windOf(quadrant, axis);
    if (!isBilinear(mesh))
      interpolateLines(
        grid,
        tracesAt(domain, cell, downwind),
        work.transported,
        basis,
        basis.end(downwind),
        only,
      );
    if (isOutflow(domain, cell, downwind ^ 1))
      interpolateLines(
        grid,
        tracesAt(domain, cell, downwind ^ 1),
        work.transported,
        basis,
        basis.weights,
        only,
      );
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

export function sweepTile(domain: Domain, work: Workspace, tile: i32, quadrant: i32): void {
  const steady = domain.steady;
  const ends = steady.tiles.from(tile * SIDES);
  for (let up = ends[2]; up < ends[3]; up++) {
    const row = windOf(quadrant, 1) ? up : ends[2] + ends[3] - 1 - up;
    for (let along = ends[0]; along < ends[1]; along++) {
      const column = windOf(quadrant, 0) ? along : ends[0] + ends[1] - 1 - along;
      const cell = row * steady.columns + column;
      if (steady.owns(cell)) sweepCell(domain, work, cell, quadrant);
    }
  }
}
