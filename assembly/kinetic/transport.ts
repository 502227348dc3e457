// Explicit upwind DG transport of one cell, with the conserved moments summed on the way.
//
// The loops are shaped for V8. They test at their end, because it hoists nothing out of a loop that
// might not run, and they stand in a function of their own, so that their values fit the registers.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { PAIR_BYTES, both, first, minus, plus, plusProduct, second, times } from '../math/pair';
import { Workspace } from '../workspace';
import { Stencil } from './stencil';

/** Σ c_l (f_l − incoming) along a line. In this form a uniform state gives exactly zero. */
function upwindSum(
  count: i32,
  at: usize,
  own: v128,
  trace: usize,
  node1: usize,
  node2: usize,
  node3: usize,
  node4: usize,
  c0: v128,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
): v128 {
  const incoming = v128.load(trace + at);
  let sum = times(c0, minus(own, incoming));
  if (count > 1) sum = plusProduct(sum, c1, minus(v128.load(node1 + at), incoming));
  if (count > 2) sum = plusProduct(sum, c2, minus(v128.load(node2 + at), incoming));
  if (count > 3) sum = plusProduct(sum, c3, minus(v128.load(node3 + at), incoming));
  if (count > 4) sum = plusProduct(sum, c4, minus(v128.load(node4 + at), incoming));
  return sum;
}

/** The counts are the nodes along each axis, and `countY` is 0 on a 1D mesh. */
function apply(
  domain: Domain,
  work: Workspace,
  cell: i32,
  stencil: Stencil,
  countX: i32,
  countY: i32,
): void {
  const grid = domain.grid;
  const x = stencil.x,
    y = stencil.y;
  const nodes = domain.distributionAt(cell);
  const own = nodes + stencil.offset;
  const base = domain.stage.base(own, <usize>domain.mesh.nodes * grid.bytes);
  const out = work.transported + stencil.offset;

  const traceX = work.incoming[x.side] + x.trace;
  const x1 = x.other(nodes, countX, 1),
    x2 = x.other(nodes, countX, 2);
  const x3 = x.other(nodes, countX, 3),
    x4 = x.other(nodes, countX, 4);
  const courantX = both(domain.stage.transportStep * domain.mesh.inverseWidth(cell, 0));
  const a0 = x.weight(courantX, countX, 0),
    a1 = x.weight(courantX, countX, 1),
    a2 = x.weight(courantX, countX, 2);
  const a3 = x.weight(courantX, countX, 3),
    a4 = x.weight(courantX, countX, 4);
  const traceY = work.incoming[y.side] + y.trace;
  const y1 = y.other(nodes, countY, 1),
    y2 = y.other(nodes, countY, 2);
  const y3 = y.other(nodes, countY, 3),
    y4 = y.other(nodes, countY, 4);
  const courantY = both(domain.stage.transportStep * domain.mesh.inverseWidth(cell, 1));

  const speedsX = grid.x.speeds.address(0),
    speedsXEnd = grid.x.speeds.address(grid.x.count);
  const end = grid.quadrantBytes;
  let speedYAt = grid.y.speeds.address(0);
  let amounts = both(0),
    flowX = both(0),
    flowY = both(0),
    squares = both(0);
  let at: usize = 0;
  do {
    const speedY = v128.load64_splat(speedYAt);
    const scale = times(courantY, speedY);
    const b0 = y.weight(scale, countY, 0),
      b1 = y.weight(scale, countY, 1),
      b2 = y.weight(scale, countY, 2);
    const b3 = y.weight(scale, countY, 3),
      b4 = y.weight(scale, countY, 4);
    let row = both(0);
    let speedXAt = speedsX;
    do {
      const speed = v128.load64_splat(speedXAt);
      const old = v128.load(own + at);
      let change = times(
        speed,
        inline.always(upwindSum(countX, at, old, traceX, x1, x2, x3, x4, a0, a1, a2, a3, a4)),
      );
      if (countY > 0)
        change = plus(
          change,
          inline.always(upwindSum(countY, at, old, traceY, y1, y2, y3, y4, b0, b1, b2, b3, b4)),
        );
      const value = plus(v128.load(base + at), change);
      v128.store(out + at, value);
      const flow = times(speed, value);
      row = plus(row, value);
      flowX = plus(flowX, flow);
      squares = plusProduct(squares, speed, flow);
      at += PAIR_BYTES;
    } while ((speedXAt += sizeof<f64>()) != speedsXEnd);
    amounts = plus(amounts, row);
    flowY = plusProduct(flowY, speedY, row);
    squares = plusProduct(squares, speedY, times(speedY, row));
    speedYAt += sizeof<f64>();
  } while (at != end);

  const total = Conserved.at(work.updated + <usize>stencil.node * CONSERVED_BYTES);
  total.mass += first(amounts);
  total.momentumX += x.sign * first(flowX);
  total.momentumY += y.sign * first(flowY);
  total.energy += 0.5 * first(squares) + second(amounts);
}

type Kernel = (domain: Domain, work: Workspace, cell: i32, stencil: Stencil) => void;

/** The common degrees get their own copy of the loop from the compiler, without its branches. */
function kernelFor(countX: i32, countY: i32): Kernel {
  if (countX == 1 && countY == 1)
    return (domain, work, cell, stencil) => inline.always(apply(domain, work, cell, stencil, 1, 1));
  if (countX == 2 && countY == 2)
    return (domain, work, cell, stencil) => inline.always(apply(domain, work, cell, stencil, 2, 2));
  if (countX == 3 && countY == 3)
    return (domain, work, cell, stencil) => inline.always(apply(domain, work, cell, stencil, 3, 3));
  if (countX == 2 && countY == 0)
    return (domain, work, cell, stencil) => inline.always(apply(domain, work, cell, stencil, 2, 0));
  return (domain, work, cell, stencil) =>
    apply(domain, work, cell, stencil, stencil.x.count, stencil.y.count);
}

/** Leaves the transported distributions and their moments in the workspace. */
export function transportCell(domain: Domain, work: Workspace, cell: i32): void {
  const nodes = domain.mesh.nodes;
  const stencils = domain.stencils;
  const kernel = kernelFor(stencils[0].x.count, stencils[0].y.count);
  for (let node = 0; node < nodes; node++)
    Conserved.at(work.updated + <usize>node * CONSERVED_BYTES).assign(0, 0, 0, 0);
  // One quadrant of all the nodes fits the fastest cache, where all of one node's might not.
  for (let index = 0; index < domain.grid.quadrants * nodes; index++)
    kernel(domain, work, cell, stencils[index]);
}
