// One sweep solves the steady transport equation exactly, for the collision target of the last
// moments. Each quadrant takes the cells in its own upwind order and keeps only their moments.
import { isOutflow } from '../boundaries';
import { Domain } from '../domain';
import { interpolateLines } from '../kinetic/traces';
import { copyBlock } from '../math/blocks';
import { PAIR_BYTES } from '../math/pair';
import { SIDES } from '../mesh';
import { Span } from '../span';
import { windOf } from '../velocity/grid';
import { sumMoments } from '../velocity/moments';
import { Workspace } from '../workspace';
import { solveBilinearCell } from './bilinear';
import { solveCell, writeOperator } from './solve';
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

function sweepCell(domain: Domain, work: Workspace, cell: i32, quadrant: i32): void {
  const mesh = domain.mesh;
  const grid = domain.grid;
  const only = 1 << quadrant;
  const isBilinear = mesh.x.nodes == 2 && mesh.y.nodes == 2;
  writeSources(domain, work, cell, quadrant);
  for (let axis = 0; axis < 2; axis++) {
    writeOperator(domain, work, cell, axis, windOf(quadrant, axis));
    work.incoming[axis] = tracesAt(domain, cell, 2 * axis + 1 - windOf(quadrant, axis));
  }
  if (isBilinear)
    solveBilinearCell(
      domain,
      work,
      quadrant,
      tracesAt(domain, cell, windOf(quadrant, 0)),
      tracesAt(domain, cell, 2 + windOf(quadrant, 1)),
    );
  else solveCell(domain, work, quadrant);

  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    const downwind = 2 * axis + windOf(quadrant, axis);
    if (!isBilinear)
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

/** A tile is named by its first cell, counted from the corner at which the quadrant starts. */
export function sweepTile(domain: Domain, work: Workspace, tile: i32, quadrant: i32): void {
  const steady = domain.steady;
  const columns = steady.columns,
    rows = steady.rows;
  const left = tile % columns,
    bottom = tile / columns;
  for (let up = bottom; up < min(rows, bottom + steady.tileRows); up++) {
    const row = windOf(quadrant, 1) ? up : rows - 1 - up;
    for (let along = left; along < min(columns, left + steady.tileColumns); along++) {
      const cell = row * columns + (windOf(quadrant, 0) ? along : columns - 1 - along);
      if (steady.ordinals[cell] >= 0) sweepCell(domain, work, cell, quadrant);
    }
  }
}
