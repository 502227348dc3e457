// The change of grid: from a distribution's layers to its spectrum in the box, and back from the box's nodes.
import { PAIR_BYTES, both, minus, plus, times } from '../math/pair';
import { QUAD_BYTES, addProduct, highPair, lowPair, multiply, narrow } from '../math/quad';
import { VelocityGrid } from '../velocity/grid';
import { Box, BoxRoom } from './box';
import { Way, mixMirrors, transform } from './transforms';

// Adding this and taking it away again rounds the far tails to zero. As singles they would be subnormal, and slow.
const ROUNDER: f64 = 1e-3;

/** Of the quadrant that a lane of the box stands for. On one axis, the two along y are the same. */
function offsetOfLane(grid: VelocityGrid, lane: i32): usize {
  const quadrant = ((~lane >> 1) & 1) | ((~lane & 1) << 1);
  return grid.offsetOf(quadrant & (grid.quadrants - 1));
}

function loadScaled(at: usize, scale: v128): v128 {
  return minus(plus(times(scale, v128.load(at)), both(ROUNDER)), both(ROUNDER));
}

/** To [transverse node][row][column] of coefficients. */
// prettier-ignore
function gatherLayers(grid: VelocityGrid, room: BoxRoom, out: usize, from: usize, factor: f64): void {
  const lane0 = offsetOfLane(grid, 0), lane1 = offsetOfLane(grid, 1), lane2 = offsetOfLane(grid, 2), lane3 = offsetOfLane(grid, 3);
  const alongX = room.bridges[0].windows, alongY = room.bridges[1].windows, across = room.bridges[2].windows;
  const bytes = grid.layerBytes, scale = both(factor);
  let at = from + bytes;
  for (let node = 0; node < grid.transverse.count; node += 2, out += bytes) {
    for (let row = 0; row < grid.y.count; row++) {
      const inner = multiply(alongY[row], across[node]), outer = multiply(alongY[row], across[node + 1]);
      for (let column = 0; column < grid.x.count; column++, at += PAIR_BYTES, out += QUAD_BYTES) {
        const ahead = narrow(loadScaled(at + lane0, scale), loadScaled(at + lane1, scale));
        const behind = narrow(loadScaled(at + lane2, scale), loadScaled(at + lane3, scale));
        v128.store(out, mixMirrors(multiply(multiply(inner, alongX[column]), f32x4.shuffle(ahead, behind, 0, 2, 4, 6))));
        v128.store(out + bytes, mixMirrors(multiply(multiply(outer, alongX[column]), f32x4.shuffle(ahead, behind, 1, 3, 5, 7))));
      }
    }
  }
}

/** The way back, which also gives each value its quadrature weight. */
// prettier-ignore
function scatterLayers(grid: VelocityGrid, room: BoxRoom, out: usize, from: usize, factor: f64): void {
  const lane0 = offsetOfLane(grid, 0), lane1 = offsetOfLane(grid, 1), lane2 = offsetOfLane(grid, 2), lane3 = offsetOfLane(grid, 3);
  const alongX = room.bridges[0].weights, alongY = room.bridges[1].weights, across = room.bridges[2].weights;
  const bytes = grid.layerBytes, scale = both(factor);
  let at = out + bytes;
  for (let node = 0; node < grid.transverse.count; node += 2, from += bytes) {
    for (let row = 0; row < grid.y.count; row++) {
      const inner = multiply(alongY[row], across[node]), outer = multiply(alongY[row], across[node + 1]);
      for (let column = 0; column < grid.x.count; column++, at += PAIR_BYTES, from += QUAD_BYTES) {
        const one = multiply(multiply(inner, alongX[column]), mixMirrors(v128.load(from)));
        const other = multiply(multiply(outer, alongX[column]), mixMirrors(v128.load(from + bytes)));
        const ahead = f32x4.shuffle(one, other, 0, 4, 1, 5), behind = f32x4.shuffle(one, other, 2, 6, 3, 7);
        v128.store(at + lane1, times(scale, highPair(ahead))); v128.store(at + lane0, times(scale, lowPair(ahead)));
        v128.store(at + lane3, times(scale, highPair(behind))); v128.store(at + lane2, times(scale, lowPair(behind)));
      }
    }
  }
}

/** Moves the origin of a series from zero to the gas's velocity, or with a `sign` of −1 back again. */
function shiftSeries(box: Box, room: BoxRoom, at: usize, sign: f32): void {
  const alongX = room.bridges[0].phases,
    alongY = room.bridges[1].phases;
  const rows = room.bridges[1].waves.rows,
    signs = f32x4.splat(sign);
  for (let line = 0; line < box.count * rows; line++) {
    const cosY = alongY[2 * (line % rows)],
      sinY = multiply(signs, alongY[2 * (line % rows) + 1]);
    for (let k = 0; k < box.count; k++, at += QUAD_BYTES) {
      let value = v128.load(at);
      value = addProduct(multiply(cosY, value), sinY, f32x4.shuffle(value, value, 1, 0, 3, 2));
      const sinX = multiply(signs, alongX[2 * k + 1]);
      v128.store(
        at,
        addProduct(multiply(alongX[2 * k], value), sinX, f32x4.shuffle(value, value, 2, 3, 0, 1)),
      );
    }
  }
}

/** Leaves in the room the spectrum of `factor` times a distribution. */
export function toBox(box: Box, room: BoxRoom, grid: VelocityGrid, from: usize, factor: f64): void {
  const alongY = room.bridges[1].waves;
  const series = grid.axes == 2 ? room.spectrum : room.disc;
  gatherLayers(grid, room, room.spare, from, factor);
  transform(
    room.line,
    room.spare,
    room.bridges[2].waves,
    grid.y.count * grid.x.count,
    Way.Forwards,
  );
  transform(room.spare, room.line, alongY, grid.x.count * box.count, Way.Forwards);
  transform(series, room.spare, room.bridges[0].waves, box.count * alongY.rows, Way.Forwards);
  shiftSeries(box, room, series, 1);
  if (grid.axes == 1) transform(room.spectrum, series, box.ringsToPlane, box.count, Way.InOrder);
}

/** Writes `factor` times the room's sum into the layers after the first. */
export function fromBox(
  box: Box,
  room: BoxRoom,
  grid: VelocityGrid,
  out: usize,
  factor: f64,
): void {
  const alongY = room.bridges[1].waves;
  let series = room.sum,
    spare = room.spare;
  for (let at = series; at < series + box.bytes; at += QUAD_BYTES)
    v128.store(at, mixMirrors(v128.load(at)));
  for (let axis = 0, size = box.count * box.count * box.count; axis <= grid.axes; axis++) {
    const matrix = box.analyses[axis],
      lines = size / matrix.columns,
      from = series;
    transform(spare, from, matrix, lines, Way.Forwards);
    size = lines * matrix.rows;
    series = spare;
    spare = from;
  }
  shiftSeries(box, room, series, -1);
  transform(spare, series, room.bridges[2].waves, alongY.rows * box.count, Way.Backwards);
  transform(series, spare, alongY, box.count * grid.transverse.count, Way.Backwards);
  transform(
    spare,
    series,
    room.bridges[0].waves,
    grid.transverse.count * grid.y.count,
    Way.Backwards,
  );
  scatterLayers(grid, room, out, spare, factor);
}
