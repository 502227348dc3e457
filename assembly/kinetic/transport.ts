// Explicit upwind DG transport of one cell, with the conserved moments summed on the way.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { PAIR_BYTES, both, first, minus, plus, plusProduct, second, times } from '../math/pair';
import { Basis } from '../mesh';
import { Span } from '../span';
import { signOf, windOf } from '../velocity/grid';
import { Workspace } from '../workspace';

function upwindRow(basis: Basis, wind: i32, node: i32): Span<f64> {
  return basis.upwind.from((wind * basis.nodes + node) * basis.nodes);
}

/** Σ c_l (f_l − incoming) along one line. In this form a uniform state gives exactly zero. */
function upwindSum(
  count: i32,
  line: usize,
  stride: usize,
  incoming: v128,
  c0: v128,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
): v128 {
  let sum = times(c0, minus(v128.load(line), incoming));
  if (count > 1) sum = plusProduct(sum, c1, minus(v128.load(line + stride), incoming));
  if (count > 2) sum = plusProduct(sum, c2, minus(v128.load(line + 2 * stride), incoming));
  if (count > 3) sum = plusProduct(sum, c3, minus(v128.load(line + 3 * stride), incoming));
  if (count > 4) sum = plusProduct(sum, c4, minus(v128.load(line + 4 * stride), incoming));
  return sum;
}

/** `countX` and `countY` are the nodes along each axis, and `countY` is 0 on a 1D mesh. */
function transportNode(
  domain: Domain,
  work: Workspace,
  cell: i32,
  node: i32,
  countX: i32,
  countY: i32,
): void {
  const mesh = domain.mesh;
  const grid = domain.grid;
  const nodeX = node % countX;
  const nodeY = node / countX;
  const strideX = grid.bytes;
  const strideY = <usize>countX * strideX;
  const cellBytes = <usize>mesh.nodes * strideX;
  const lineX = domain.distributionAt(cell, nodeY * countX);
  const lineY = domain.distributionAt(cell, nodeX);
  const base = domain.stage.base(domain.distributionAt(cell, node), cellBytes);
  const out = work.transported + <usize>node * strideX;
  const courantX = both(domain.stage.transportStep * mesh.inverseWidth(cell, 0));
  const courantY = both(domain.stage.transportStep * mesh.inverseWidth(cell, 1));
  const speeds = grid.x.speeds.address(0);
  const speedsEnd = grid.x.speeds.address(grid.x.count);

  let mass: f64 = 0,
    momentumX: f64 = 0,
    momentumY: f64 = 0,
    energy: f64 = 0;
  let at: usize = 0;
  for (let quadrant = 0; quadrant < grid.quadrants; quadrant++) {
    const windX = windOf(quadrant, 0);
    const windY = windOf(quadrant, 1);
    const incomingX = work.incoming[1 - windX] + <usize>nodeY * strideX;
    const incomingY = work.incoming[3 - windY] + <usize>nodeX * strideX;
    const rowX = upwindRow(mesh.x, windX, nodeX);
    const rowY = upwindRow(mesh.y, windY, nodeY);
    const x0 = times(courantX, rowX.splat(0)),
      x1 = times(courantX, rowX.splat(1));
    const x2 = times(courantX, rowX.splat(2)),
      x3 = times(courantX, rowX.splat(3));
    const x4 = times(courantX, rowX.splat(4));

    for (let row = 0; row < grid.y.count; row++) {
      const courant = times(courantY, grid.y.speeds.splat(row));
      const y0 = times(courant, rowY.splat(0)),
        y1 = times(courant, rowY.splat(1));
      const y2 = times(courant, rowY.splat(2)),
        y3 = times(courant, rowY.splat(3));
      const y4 = times(courant, rowY.splat(4));
      let sum0 = both(0),
        sum1 = both(0),
        sum2 = both(0);
      let speedAt = speeds;
      do {
        const speed = v128.load64_splat(speedAt);
        let change = times(
          speed,
          inline.always(
            upwindSum(countX, lineX + at, strideX, v128.load(incomingX + at), x0, x1, x2, x3, x4),
          ),
        );
        if (countY > 0) {
          change = plus(
            change,
            inline.always(
              upwindSum(countY, lineY + at, strideY, v128.load(incomingY + at), y0, y1, y2, y3, y4),
            ),
          );
        }
        const value = plus(v128.load(base + at), change);
        v128.store(out + at, value);
        const flux = times(speed, value);
        sum0 = plus(sum0, value);
        sum1 = plus(sum1, flux);
        sum2 = plusProduct(sum2, speed, flux);
        at += PAIR_BYTES;
        speedAt += sizeof<f64>();
      } while (speedAt != speedsEnd);

      const vy = signOf(windY) * grid.y.speeds[row];
      mass += first(sum0);
      momentumX += signOf(windX) * first(sum1);
      momentumY += vy * first(sum0);
      energy += 0.5 * (first(sum2) + vy * vy * first(sum0)) + second(sum0);
    }
  }
  Conserved.at(work.updated + <usize>node * CONSERVED_BYTES).assign(
    mass,
    momentumX,
    momentumY,
    energy,
  );
}

/**
 * Leaves the transported distributions and their moments in the workspace. The common degrees get
 * their own copy of the kernel from the compiler, with the sums along a line unrolled.
 */
export function transportCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const countX = mesh.x.nodes;
  const countY = mesh.dimensions == 2 ? mesh.y.nodes : 0;
  for (let node = 0; node < mesh.nodes; node++) {
    if (countX == 1 && countY == 1) inline.always(transportNode(domain, work, cell, node, 1, 1));
    else if (countX == 2 && countY == 2)
      inline.always(transportNode(domain, work, cell, node, 2, 2));
    else if (countX == 3 && countY == 3)
      inline.always(transportNode(domain, work, cell, node, 3, 3));
    else if (countX == 2 && countY == 0)
      inline.always(transportNode(domain, work, cell, node, 2, 0));
    else transportNode(domain, work, cell, node, countX, countY);
  }
}
