// Transport at degree 0. The cell is one node and its own trace, so the two lines through it take
// a single pass, which has registers to spare for the conserved moments.
import { Conserved } from '../gas';
import { PAIR_BYTES, both, first, minus, plus, plusProduct, second, times } from '../math/pair';
import { VelocityGrid, signOf, windOf } from '../velocity/grid';
import { Line } from './line';

function advance(
  grid: VelocityGrid,
  quadrant: i32,
  layer: usize,
  x: Line,
  y: Line,
  total: Conserved,
  leavesX: bool,
  leavesY: bool,
): void {
  const node = x.nodes,
    base = x.base,
    out = x.out;
  const incomingX = x.incoming,
    incomingY = y.incoming;
  const outgoingX = x.outgoing,
    outgoingY = y.outgoing;
  const weightX = x.weights.splat(0);
  const speeds = grid.x.speeds.address(0),
    speedsEnd = grid.x.speeds.address(grid.x.count);
  let amounts = both(0),
    flowX = both(0),
    flowY = both(0),
    squares = both(0);
  let at = layer;
  let row = 0;
  do {
    const speedY = grid.y.speeds.splat(row);
    const weightY = times(speedY, y.weights.splat(0));
    let rowSum = both(0);
    let speedAt = speeds;
    do {
      const speed = v128.load64_splat(speedAt);
      const own = v128.load(node + at);
      const alongX = times(times(speed, weightX), minus(own, v128.load(incomingX + at)));
      const change = plusProduct(alongX, weightY, minus(own, v128.load(incomingY + at)));
      const value = plus(v128.load(base + at), change);
      if (leavesX) v128.store(outgoingX + at, own);
      if (leavesY) v128.store(outgoingY + at, own);
      v128.store(out + at, value);
      const flow = times(speed, value);
      rowSum = plus(rowSum, value);
      flowX = plus(flowX, flow);
      squares = plusProduct(squares, speed, flow);
      at += PAIR_BYTES;
    } while ((speedAt += sizeof<f64>()) != speedsEnd);
    amounts = plus(amounts, rowSum);
    flowY = plusProduct(flowY, speedY, rowSum);
    squares = plusProduct(squares, speedY, times(speedY, rowSum));
  } while (++row < grid.y.count);
  if (layer != 0) return;
  total.mass += first(amounts);
  total.momentumX += signOf(windOf(quadrant, 0)) * first(flowX);
  total.momentumY += signOf(windOf(quadrant, 1)) * first(flowY);
  total.energy += 0.5 * first(squares) + second(amounts);
}

type Kernel = (
  grid: VelocityGrid,
  quadrant: i32,
  layer: usize,
  x: Line,
  y: Line,
  total: Conserved,
) => void;

/** A kernel takes the layer at an offset in bytes, and adds the first layer's moments to `total`. */
export function crossKernel(leavesX: bool, leavesY: bool): Kernel {
  if (leavesX && leavesY)
    return (grid, quadrant, layer, x, y, total) =>
      inline.always(advance(grid, quadrant, layer, x, y, total, true, true));
  if (leavesX)
    return (grid, quadrant, layer, x, y, total) =>
      inline.always(advance(grid, quadrant, layer, x, y, total, true, false));
  if (leavesY)
    return (grid, quadrant, layer, x, y, total) =>
      inline.always(advance(grid, quadrant, layer, x, y, total, false, true));
  return (grid, quadrant, layer, x, y, total) =>
    inline.always(advance(grid, quadrant, layer, x, y, total, false, false));
}
