// The upwind DG equations of one cell, (ν + v·∇) f = source, for every velocity of one quadrant.
//
// Each velocity has its own small matrix. The loops run over a row of velocities, so that one step of
// Gaussian elimination serves them all. The matrices are positive definite and need no pivoting.
import { Domain } from '../domain';
import { PAIR_BYTES, both, minus, plusProduct, times } from '../math/pair';
import { windOf } from '../velocity/grid';
import { Workspace } from '../workspace';

/** out −= a × b, along a row. */
function subtractProduct(out: usize, a: usize, b: usize, bytes: usize): void {
  let at: usize = 0;
  do {
    v128.store(out + at, minus(v128.load(out + at), times(v128.load(a + at), v128.load(b + at))));
    const next = times(v128.load(a + at + PAIR_BYTES), v128.load(b + at + PAIR_BYTES));
    v128.store(out + at + PAIR_BYTES, minus(v128.load(out + at + PAIR_BYTES), next));
  } while ((at += 2 * PAIR_BYTES) != bytes);
}

function multiply(out: usize, by: usize, bytes: usize): void {
  let at: usize = 0;
  do v128.store(out + at, times(v128.load(out + at), v128.load(by + at)));
  while ((at += PAIR_BYTES) != bytes);
}

function invert(values: usize, bytes: usize): void {
  let at: usize = 0;
  do v128.store(values + at, f64x2.div(both(1), v128.load(values + at)));
  while ((at += PAIR_BYTES) != bytes);
}

/** Solves in place. The unknowns of node k lie at `unknowns + k × stride`. */
function eliminate(matrix: usize, size: usize, unknowns: usize, stride: usize, bytes: usize): void {
  for (let pivot: usize = 0; pivot < size; pivot++) {
    const pivotRow = matrix + pivot * size * bytes;
    invert(pivotRow + pivot * bytes, bytes);
    for (let row = pivot + 1; row < size; row++) {
      const entries = matrix + row * size * bytes;
      const factor = entries + pivot * bytes;
      inline.always(multiply(factor, pivotRow + pivot * bytes, bytes));
      for (let column = pivot + 1; column < size; column++) {
        inline.always(
          subtractProduct(entries + column * bytes, factor, pivotRow + column * bytes, bytes),
        );
      }
      inline.always(
        subtractProduct(unknowns + row * stride, factor, unknowns + pivot * stride, bytes),
      );
    }
  }
  for (let row = size; row-- > 0;) {
    const entries = matrix + row * size * bytes;
    for (let column = row + 1; column < size; column++) {
      inline.always(
        subtractProduct(
          unknowns + row * stride,
          entries + column * bytes,
          unknowns + column * stride,
          bytes,
        ),
      );
    }
    inline.always(multiply(unknowns + row * stride, entries + row * bytes, bytes));
  }
}

/**
 * The workspace holds the sources in `transported`, the collision rates, and where the
 * incoming traces lie. The solution takes the place of the sources.
 */
export function solveCell(domain: Domain, work: Workspace, cell: i32, quadrant: i32): void {
  const mesh = domain.mesh;
  const grid = domain.grid;
  const size = mesh.nodes;
  const bytes = <usize>grid.x.count * PAIR_BYTES;
  const speeds = grid.x.speeds.address(0);
  const matrix = work.matrix;
  const alongX = domain.steady.operators.from(2 * quadrant * size * (size + 1));
  const alongY = alongX.from(size * (size + 1));
  const traceX = work.incoming[1 - windOf(quadrant, 0)];
  // On a 1D mesh the operator along y is zero, so any finite trace will do.
  const traceY = mesh.dimensions == 2 ? work.incoming[3 - windOf(quadrant, 1)] : traceX;
  const scaleX = mesh.inverseWidth(cell, 0);

  for (let row = 0, offset = grid.offsetOf(quadrant); row < grid.y.count; row++, offset += bytes) {
    const scaleY = mesh.inverseWidth(cell, 1) * grid.y.speeds[row];
    let entry = matrix;
    for (let node = 0, index = 0; node < size; node++, index++) {
      for (let other = 0; other < size; other++, index++) {
        const constant = both(
          scaleY * alongY[index] + (other == node ? work.collisionRates[node] : 0),
        );
        const slope = both(scaleX * alongX[index]);
        let at: usize = 0;
        do
          v128.store(
            entry + at,
            plusProduct(constant, slope, v128.load64_splat(speeds + (at >> 1))),
          );
        while ((at += PAIR_BYTES) != bytes);
        entry += bytes;
      }
      const source = work.transported + <usize>node * grid.bytes + offset;
      const fromX = traceX + <usize>(node / mesh.x.nodes) * grid.bytes + offset;
      const fromY =
        traceY + (mesh.dimensions == 2 ? <usize>(node % mesh.x.nodes) * grid.bytes : 0) + offset;
      const weightX = both(scaleX * alongX[index]);
      const weightY = both(scaleY * alongY[index]);
      let at: usize = 0;
      do {
        const inflowX = times(weightX, v128.load64_splat(speeds + (at >> 1)));
        const sum = plusProduct(v128.load(source + at), inflowX, v128.load(fromX + at));
        v128.store(source + at, plusProduct(sum, weightY, v128.load(fromY + at)));
      } while ((at += PAIR_BYTES) != bytes);
    }
    eliminate(matrix, size, work.transported + offset, grid.bytes, bytes);
  }
}
