// The upwind DG equations of one cell, (ν + v·∇) f = source, for every velocity of one quadrant.
//
// Each velocity has its own small matrix. The loops run over a row of velocities, so that one step of
// Gaussian elimination serves them all. The matrices are positive definite and need no pivoting.
import { isOutflow } from '../boundaries';
import { Domain } from '../domain';
import { PAIR_BYTES, both, minus, plusProduct, times } from '../math/pair';
import { upwindEntry } from '../round/radial';
import { Span } from '../span';
import { Workspace } from '../workspace';

// For up to five nodes.
const OPERATOR_LENGTH = 30;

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
export function eliminate(
  matrix: usize,
  size: usize,
  unknowns: usize,
  stride: usize,
  bytes: usize,
): void {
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

/** [k][l], then [k]: the operator along an axis for unit speed, and the weight of the incoming trace. */
export function operatorAlong(work: Workspace, axis: i32): Span<f64> {
  return work.operators.from(axis * OPERATOR_LENGTH);
}

/** Upwind DG, with the cell's flattening. An outflow sends in the cell's own mean, which joins the matrix. */
export function writeOperator(
  domain: Domain,
  work: Workspace,
  cell: i32,
  axis: i32,
  wind: i32,
): void {
  const basis = domain.mesh.basis(axis);
  const count = basis.nodes;
  const out = operatorAlong(work, axis);
  const means = domain.mesh.lineWeights(cell, axis);
  const isAlongMesh = axis < domain.mesh.dimensions;
  const scale = isAlongMesh ? domain.mesh.inverseWidth(cell, axis) : 0;
  const flattening = scale * domain.steady.flattenings[2 * cell + axis];
  const feedsItself = isAlongMesh && isOutflow(domain, cell, 2 * axis + 1 - wind);
  for (let k = 0; k < count; k++) {
    let inflow: f64 = 0;
    for (let l = 0; l < count; l++)
      inflow += out[k * count + l] = -scale * upwindEntry(domain.mesh, cell, axis, wind, k, l);
    const byMean = feedsItself ? flattening + inflow : flattening;
    for (let l = 0; l < count; l++)
      out[k * count + l] -= byMean * basis.weights[l] + flattening * (means[l] - basis.weights[l]);
    out[k * (count + 1)] += flattening;
    out[count * count + k] = feedsItself ? 0 : inflow;
  }
}

/**
 * The workspace holds the sources in `transported`, the collision rates, the operators, and where the
 * incoming traces lie. The solution takes the place of the sources.
 */
export function solveCell(
  domain: Domain,
  work: Workspace,
  quadrant: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const mesh = domain.mesh;
  const grid = domain.grid;
  const size = mesh.nodes,
    columns = mesh.x.nodes,
    rows = mesh.y.nodes;
  const bytes = <usize>grid.x.count * PAIR_BYTES;
  const speeds = grid.x.speeds.address(0);
  const alongX = operatorAlong(work, 0),
    alongY = operatorAlong(work, 1);
  const traceX = work.incoming[0];
  // On a 1D mesh the operator along y is zero, so any finite trace will do.
  const traceY = mesh.dimensions == 2 ? work.incoming[1] : traceX;

  for (
    let row = firstRow, offset = grid.offsetOf(quadrant) + <usize>row * bytes;
    row < endRow;
    row++, offset += bytes
  ) {
    const speedY = grid.rowSpeeds[row];
    let entry = work.matrix;
    for (let j = 0, node = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++, node++) {
        for (let l = 0; l < rows; l++) {
          for (let k = 0; k < columns; k++, entry += bytes) {
            const constant = both(
              k == i ? speedY * alongY[j * rows + l] + (l == j ? work.collisionRates[node] : 0) : 0,
            );
            const slope = both(l == j ? alongX[i * columns + k] : 0);
            let at: usize = 0;
            do
              v128.store(
                entry + at,
                plusProduct(constant, slope, v128.load64_splat(speeds + (at >> 1))),
              );
            while ((at += PAIR_BYTES) != bytes);
          }
        }
        const source = work.transported + <usize>node * grid.bytes + offset;
        const fromX = traceX + <usize>j * grid.bytes + offset;
        const fromY = traceY + (mesh.dimensions == 2 ? <usize>i * grid.bytes : 0) + offset;
        const weightX = alongX.splat(columns * columns + i);
        const weightY = both(speedY * alongY[rows * rows + j]);
        let at: usize = 0;
        do {
          const inflowX = times(weightX, v128.load64_splat(speeds + (at >> 1)));
          const sum = plusProduct(v128.load(source + at), inflowX, v128.load(fromX + at));
          v128.store(source + at, plusProduct(sum, weightY, v128.load(fromY + at)));
        } while ((at += PAIR_BYTES) != bytes);
      }
    }
    eliminate(work.matrix, size, work.transported + offset, grid.bytes, bytes);
  }
}
