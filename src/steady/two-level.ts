// Solves the linearised fluid equations: exactly if they are small, and otherwise roughly, by
// Gauss-Seidel on the cells round an exact solve for bilinear functions on patches of cells.
import { CONSERVED } from '../gas/variables.js';
import { BlockMatrix, addProduct, factor } from '../math/block-matrix.js';
import { tensorProduct } from '../math/lagrange.js';
import type { Mesh } from '../mesh/mesh.js';
import { linearise, type Background } from './linearised.js';

/** The solution takes the place of the right side. */
export type FluidSolve = (values: Float64Array) => Float64Array;

const PATCH_FUNCTIONS = 4;
const SMOOTHING_PASSES = 6;

/** Nested dissection: the two halves of a rectangle, then the line between them. */
function dissect(columns: number, rows: number, periodic: readonly boolean[]): number[] {
  const order: number[] = [];
  const append = (left: number, right: number, bottom: number, top: number): void => {
    for (let row = bottom; row < top; row++)
      for (let column = left; column < right; column++) order.push(row * columns + column);
  };
  const split = (left: number, right: number, bottom: number, top: number): void => {
    const [column, row] = [(left + right) >> 1, (bottom + top) >> 1];
    if (Math.min(right - left, top - bottom) <= 1) append(left, right, bottom, top);
    else if (right - left > top - bottom) {
      split(left, column, bottom, top);
      split(column + 1, right, bottom, top);
      append(column, column + 1, bottom, top);
    } else {
      split(left, right, bottom, row);
      split(left, right, row + 1, top);
      append(left, right, row, row + 1);
    }
  };
  // A periodic seam is one more line that separates.
  const [left, bottom] = periodic.map(Number);
  split(left, columns, bottom, rows);
  append(0, left, bottom, rows);
  append(0, columns, 0, bottom);
  return order;
}

function factorByDissection(
  matrix: BlockMatrix,
  mesh: Mesh,
  columns: number,
  rows: number,
): FluidSolve {
  const order = dissect(
    columns,
    rows,
    mesh.axes.map(({ isPeriodic }) => isPeriodic),
  );
  return factor(
    matrix,
    order.filter((row) => matrix.rows[row].size > 0),
  );
}

/** About what those factors take. */
function factorBytes(columns: number, rows: number, size: number): number {
  let blocks = 3;
  for (let across = Math.min(columns, rows); across > 1; across /= 2) blocks += 5;
  return blocks * columns * rows * size * size * Float64Array.BYTES_PER_ELEMENT;
}

class Patches {
  readonly columns: number;
  readonly rows: number;
  /** [cell] */
  readonly patchOf: Int32Array;
  /** [cell][node][function] */
  private readonly shapes: Float64Array;

  constructor(
    private readonly mesh: Mesh,
    side: number,
  ) {
    const counts = [mesh.columns, mesh.rows].map((cells) => Math.max(1, Math.floor(cells / side)));
    [this.columns, this.rows] = counts;
    this.patchOf = new Int32Array(mesh.cells);
    this.shapes = new Float64Array(mesh.cells * mesh.nodes * PATCH_FUNCTIONS);
    for (const cell of mesh.gasCells) {
      const [x, y] = mesh.axes.map(({ edges, basis }, axis) => {
        const perPatch = (edges.length - 1) / counts[axis];
        const patch = Math.floor((mesh.indexAlong(cell, axis) + 0.5) / perPatch);
        const [from, to] = [patch, patch + 1].map((index) => edges[Math.round(index * perPatch)]);
        return {
          patch,
          offsets: basis.nodes.map(
            (node) => (2 * mesh.coordinate(cell, axis, node) - from - to) / (to - from),
          ),
        };
      });
      this.patchOf[cell] = y.patch * this.columns + x.patch;
      this.shapes.set(
        y.offsets.flatMap((up) => x.offsets.flatMap((along) => tensorProduct([1, along], [1, up]))),
        cell * mesh.nodes * PATCH_FUNCTIONS,
      );
    }
  }

  /** Calls `visit` with each unknown of a cell, each of its patch, and the weight between them. */
  forEachWeight(cell: number, visit: (fine: number, coarse: number, weight: number) => void): void {
    let at = cell * this.mesh.nodes * PATCH_FUNCTIONS;
    for (let node = 0; node < this.mesh.nodes; node++) {
      for (let shape = 0; shape < PATCH_FUNCTIONS; shape++, at++) {
        for (let part = 0; part < CONSERVED; part++)
          visit(node * CONSERVED + part, shape * CONSERVED + part, this.shapes[at]);
      }
    }
  }

  /** Galerkin's coarse matrix. */
  coarsen({ rows, size }: BlockMatrix): BlockMatrix {
    const coarse = new BlockMatrix(this.columns * this.rows, PATCH_FUNCTIONS * CONSERVED);
    const half = new Float64Array(size * coarse.size);
    for (const cell of this.mesh.gasCells) {
      for (const [other, block] of rows[cell]) {
        half.fill(0);
        this.forEachWeight(other, (fine, column, weight) => {
          for (let row = 0; row < size; row++)
            half[row * coarse.size + column] += weight * block[row * size + fine];
        });
        const sum = coarse.block(this.patchOf[cell], this.patchOf[other]);
        this.forEachWeight(cell, (fine, row, weight) => {
          for (let column = 0; column < coarse.size; column++)
            sum[row * coarse.size + column] += weight * half[fine * coarse.size + column];
        });
      }
    }
    // A patch with few gas cells of degree 0 cannot tell all its functions apart.
    for (const [patch, blocks] of coarse.rows.entries()) {
      const own = blocks.get(patch) ?? [];
      for (let row = CONSERVED; row < coarse.size && own.length > 0; row++)
        own[row * (coarse.size + 1)] += 1e-9 * own[(row % CONSERVED) * (coarse.size + 1)];
    }
    return coarse;
  }
}

function twoLevel(matrix: BlockMatrix, mesh: Mesh, patches: Patches): FluidSolve {
  const { size, rows } = matrix;
  const coarse = patches.coarsen(matrix);
  const solveCoarse = factorByDissection(coarse, mesh, patches.columns, patches.rows);
  const coarseValues = new Float64Array(coarse.rows.length * coarse.size);
  const solution = new Float64Array(rows.length * size);
  const local = new Float64Array(size);
  const cells = Array.from(mesh.gasCells, (cell) => ({
    cell,
    inverse: matrix.invertDiagonal(cell),
    neighbours: [...rows[cell]]
      .filter(([other]) => other !== cell)
      .map(([other, block]) => ({ other, block })),
  }));
  const backwards = [...cells].reverse();

  function smooth(right: Float64Array, order: typeof cells): void {
    for (const { cell, inverse, neighbours } of order) {
      for (let at = 0; at < size; at++) local[at] = right[cell * size + at];
      for (const { other, block } of neighbours)
        addProduct(local, 0, block, solution, other * size, size, -1);
      addProduct(
        solution.fill(0, cell * size, (cell + 1) * size),
        cell * size,
        inverse,
        local,
        0,
        size,
        1,
      );
    }
  }

  /** After one forward pass from zero, all that is left of the residual comes from the later cells. */
  function correct(): void {
    coarseValues.fill(0);
    for (const { cell, neighbours } of cells) {
      local.fill(0);
      for (const { other, block } of neighbours)
        if (other > cell) addProduct(local, 0, block, solution, other * size, size, -1);
      const start = patches.patchOf[cell] * coarse.size;
      patches.forEachWeight(
        cell,
        (fine, unknown, weight) => (coarseValues[start + unknown] += weight * local[fine]),
      );
    }
    solveCoarse(coarseValues);
    for (const { cell } of cells) {
      const start = patches.patchOf[cell] * coarse.size;
      patches.forEachWeight(
        cell,
        (fine, unknown, weight) =>
          (solution[cell * size + fine] += weight * coarseValues[start + unknown]),
      );
    }
  }

  return (values) => {
    solution.fill(0);
    smooth(values, cells);
    correct();
    for (let pass = 0; pass < SMOOTHING_PASSES; pass++)
      smooth(values, pass % 2 === 0 ? backwards : cells);
    values.set(solution);
    return values;
  };
}

/** `bytes` is about how much the exact solve may take. */
export function createFluidSolve(background: Background, bytes: number): FluidSolve {
  const { mesh } = background;
  if (
    mesh.dimensions === 1 ||
    factorBytes(mesh.columns, mesh.rows, CONSERVED * mesh.nodes) <= bytes
  ) {
    return factorByDissection(linearise(background, Float64Array), mesh, mesh.columns, mesh.rows);
  }
  let side = mesh.nodes > PATCH_FUNCTIONS ? 1 : 2;
  while (
    factorBytes(
      Math.max(1, mesh.columns / side),
      Math.max(1, mesh.rows / side),
      PATCH_FUNCTIONS * CONSERVED,
    ) > bytes
  )
    side++;
  return twoLevel(linearise(background, Float32Array), mesh, new Patches(mesh, side));
}
