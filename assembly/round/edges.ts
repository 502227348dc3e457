// The turning of turning.ts in a sweep. f at a level's far edge is extrapolated through the level from its near
// edge, by Morel and Montry's (1984) weighted diamond. So each level depends only on the one before, and a
// node keeps just the last edge. What leaves a level is in proportion to |vy|, and joins the cell's matrix.
import { Domain } from '../domain';
import { Run } from '../mapped/run';
import { RAY_BYTES, SECTOR_BYTES, Front } from '../mapped/sector';
import { PAIR_BYTES, both, minus, plus, plusProduct, scaled, times } from '../math/pair';
import { nodeIndex } from '../steady/unknowns';
import { VelocityGrid } from '../velocity/grid';
import { Workspace } from '../workspace';
import { AngleLevel, swirlAt, withSwirl } from './rings';

/** Of one level in one layer, for one wind along x. */
function bytesOfLevel(grid: VelocityGrid): usize {
  return <usize>(grid.rings.speedCount * grid.x.count) * PAIR_BYTES;
}

function edgesAt(domain: Domain, cell: i32, node: i32, layer: i32): usize {
  const grid = domain.grid;
  return (
    domain.steady.edges +
    2 * (nodeIndex(domain, cell, node) * <usize>grid.layers + <usize>layer) * bytesOfLevel(grid)
  );
}

function feed(source: usize, edge: usize, rate: v128, swirl: v128): void {
  v128.store(source, plusProduct(v128.load(source), rate, withSwirl(v128.load(edge), swirl)));
}

/** `unswirl` is minus the energy. The first level has no edge before it. */
function pass(edge: usize, solution: usize, level: AngleLevel, unswirl: v128): void {
  const own = scaled(level.perAngle, withSwirl(v128.load(solution), unswirl));
  v128.store(
    edge,
    level.entering == 0 ? own : plus(own, scaled(level.diamond, minus(own, v128.load(edge)))),
  );
}

/** In a tensor cell: adds what turns into a level to its sources, or once it `isSolved` takes its far edge. */
export function crossEdges(
  domain: Domain,
  work: Workspace,
  cell: i32,
  quadrant: i32,
  level: AngleLevel,
  layer: i32,
  isSolved: bool,
): void {
  if (!isSolved && level.entering == 0) return;
  const grid = domain.grid,
    rowBytes = <usize>grid.x.count * PAIR_BYTES;
  const offset =
    grid.offsetOf(quadrant) + <usize>layer * grid.layerBytes + <usize>level.firstRow * rowBytes;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    let edge = edgesAt(domain, cell, node, layer) + <usize>(quadrant & 1) * bytesOfLevel(grid);
    let at = work.transported + <usize>node * grid.bytes + offset;
    const entering = level.entering * domain.mesh.curvature(cell, node);
    for (let row = level.firstRow; row < level.firstRow + grid.rings.speedCount; row++) {
      const swirl = layer ? 0 : grid.rings.swirls[row],
        rate = both(entering * grid.y.speeds[row]);
      const end = at + rowBytes;
      if (isSolved)
        for (; at != end; at += PAIR_BYTES, edge += PAIR_BYTES)
          inline.always(pass(edge, at, level, both(-swirl)));
      else
        for (; at != end; at += PAIR_BYTES, edge += PAIR_BYTES)
          inline.always(feed(at, edge, rate, both(swirl)));
    }
  }
}

/** The same for a stretch of rays in a mapped cell. */
export function crossEdgesOfRun(domain: Domain, front: Front, run: Run, isSolved: bool): void {
  const level = front.level;
  if (!isSolved && level.entering == 0) return;
  const swirl = both(front.layer ? 0 : isSolved ? -level.swirl : level.swirl);
  for (let node = 0; node < domain.mesh.nodes; node++) {
    let edge =
      edgesAt(domain, run.cell, node, front.layer) + <usize>(front.first + run.first) * PAIR_BYTES;
    let at = run.values + <usize>node * SECTOR_BYTES;
    const entering = both(level.entering * domain.mesh.curvature(run.cell, node));
    for (
      let ray = run.rays;
      ray != run.end;
      ray += RAY_BYTES, at += PAIR_BYTES, edge += PAIR_BYTES
    ) {
      const speed = f64x2.abs(v128.load64_splat(ray, 8));
      if (isSolved) inline.always(pass(edge, at, level, swirlAt(swirl, speed)));
      else inline.always(feed(at, edge, times(entering, speed), swirlAt(swirl, speed)));
    }
  }
}
