// The levels of the steady correction in the kernels' memory. assembly/linear/level.ts describes one.
// The finest has a row for each gas cell, each coarser one a row for each patch of the one above, and
// the last is small enough to be factored exactly.
import { CONSERVED } from '../gas/variables.js';
import * as layouts from '../generated/layouts.js';
import { dissect, type Lattice } from '../mesh/dissection.js';
import { NO_NEIGHBOUR, NO_SOLID, SIDES, type Mesh } from '../mesh/mesh.js';
import { DOUBLE_BYTES, type MemoryPlan, type Struct } from '../runtime/memory.js';
import { WorkList } from '../runtime/work-list.js';

const PATCH_FUNCTIONS = 4;
const NO_ROW = -1;
// Smaller leaves would give more threads work, and make a weaker smoother.
const SMOOTHER_LEAF = 700;

export interface LevelPlan {
  struct: Struct<typeof layouts.Level>;
  /** Of ranges of rows. */
  phases: WorkList[];
  /** The level below, and all its rows. */
  below?: { level: LevelPlan; rows: WorkList };
}

interface Patches extends Lattice {
  /** [axis] */
  edges: Float64Array[];
  /** [axis][function]: the values of a patch's functions that stand for 1 and for x, from −1 to 1. */
  factors: { one: number; slope: number }[][];
  neighboursOf(place: number): number[];
}

function cellsOf(mesh: Mesh): Patches {
  return {
    columns: mesh.columns,
    rows: mesh.rows,
    periodic: mesh.axes.map(({ isPeriodic }) => isPeriodic),
    edges: mesh.axes.map(({ edges }) => edges),
    factors: mesh.axes.map(({ basis }) => basis.nodes.map((node) => ({ one: 1, slope: 2 * node }))),
    has: (cell) => mesh.solids[cell] === NO_SOLID,
    neighboursOf(cell) {
      const found: number[] = [];
      for (let at = cell * SIDES; at < (cell + 1) * SIDES; at++)
        if (mesh.neighbours[at] !== NO_NEIGHBOUR) found.push(mesh.neighbours[at]);
      return found;
    },
  };
}

const sizeOf = ({ factors }: Patches): number => CONSERVED * factors[0].length * factors[1].length;

/** About the multiplications of an exact factorisation. */
function factorWork(patches: Patches): number {
  const [shorter, size] = [Math.min(patches.columns, patches.rows), sizeOf(patches)];
  return 10 * shorter * patches.columns * patches.rows * size * size * size;
}

/** Joins patches two by two. Cells of degree 0 go four by four, or a patch would have as many unknowns as they. */
function coarsen(fine: Patches, places: readonly number[]) {
  const spans = fine.factors.map(({ length }) => (length > 1 ? 2 : 4));
  const edges = fine.edges.map((all, axis) =>
    all.filter((_, index) => index % spans[axis] === 0 || index === all.length - 1),
  );
  const [columns, rows] = edges.map(({ length }) => length - 1);
  const parentOf = (place: number): number =>
    Math.floor(place / fine.columns / spans[1]) * columns +
    Math.floor((place % fine.columns) / spans[0]);
  const children = Array.from({ length: columns * rows }, (): number[] => []);
  for (const place of places) children[parentOf(place)].push(place);
  const neighbours = children.map((own) => {
    const found: number[] = [];
    for (const child of own)
      for (const other of fine.neighboursOf(child))
        if (!found.includes(parentOf(other))) found.push(parentOf(other));
    return found;
  });
  const modes = [
    { one: 1, slope: 0 },
    { one: 0, slope: 1 },
  ];
  const patches: Patches = {
    columns,
    rows,
    edges,
    periodic: fine.periodic,
    factors: [modes, modes],
    has: (place) => children[place].length > 0,
    neighboursOf: (place) => neighbours[place],
  };

  /** [index along an axis][function]: the parent's 1 and x in the child's functions. */
  const [alongX, alongY] = fine.edges.map((own, axis) =>
    Array.from({ length: own.length - 1 }, (_, index) => {
      const [from, to] = edges[axis].subarray(Math.floor(index / spans[axis]));
      const [middle, width] = [
        own[index] + own[index + 1] - from - to,
        own[index + 1] - own[index],
      ];
      return fine.factors[axis].map(({ one, slope }) => [
        one,
        (one * middle + slope * width) / (to - from),
      ]);
    }),
  );
  const shapes = new Float64Array((places.length * sizeOf(fine) * PATCH_FUNCTIONS) / CONSERVED);
  let at = 0;
  for (const place of places) {
    for (const y of alongY[Math.floor(place / fine.columns)])
      for (const x of alongX[place % fine.columns])
        for (let shape = 0; shape < PATCH_FUNCTIONS; shape++)
          shapes[at++] = x[shape & 1] * y[shape >> 1];
  }
  return { patches, parentOf, children, shapes };
}

/** Without repeats. */
function rising(columns: readonly number[]): number[] {
  const sorted: number[] = [];
  for (const column of Int32Array.from(columns).sort())
    if (column !== sorted.at(-1)) sorted.push(column);
  return sorted;
}

/** [row]: its columns, rising. Eliminating a row joins all its later columns to the first of them. */
function patternOf(
  patches: Patches,
  order: readonly number[],
  rowOf: Int32Array,
  isExact: boolean,
): number[][] {
  const own = order.map((place, row) =>
    rising([row, ...patches.neighboursOf(place).map((other) => rowOf[other])]),
  );
  if (!isExact) return own;
  const pattern = order.map((): number[] => []);
  for (const [row, columns] of own.entries()) {
    const later = rising(columns.filter((column) => column > row));
    pattern[row].push(row, ...later);
    for (const column of later) pattern[column].push(row);
    if (later.length > 0) own[later[0]].push(...later);
  }
  return pattern;
}

function startsOf(lists: readonly (readonly number[])[]): Int32Array {
  const starts = new Int32Array(lists.length + 1);
  for (const [index, { length }] of lists.entries()) starts[index + 1] = starts[index] + length;
  return starts;
}

function placeLevel(
  plan: MemoryPlan,
  patches: Patches,
  mostWork: number,
  threads: number,
): { level: LevelPlan; order: number[]; rowOf: Int32Array } {
  const isExact = Math.min(patches.columns, patches.rows) <= 2 || factorWork(patches) <= mostWork;
  const { order, ranges, phases } = dissect(patches, isExact ? 1 : SMOOTHER_LEAF);
  const rowOf = new Int32Array(patches.columns * patches.rows).fill(NO_ROW);
  order.forEach((place, row) => (rowOf[place] = row));
  const pattern = patternOf(patches, order, rowOf, isExact);
  const starts = startsOf(pattern);
  const size = sizeOf(patches);
  const vector = (): number => plan.reserve(order.length * size * DOUBLE_BYTES);

  let links = { coarser: 0, parents: 0, shapes: 0, childStarts: 0, children: 0 };
  let below: LevelPlan['below'];
  if (!isExact) {
    const coarse = coarsen(patches, order);
    const placed = placeLevel(plan, coarse.patches, mostWork, threads);
    const children = placed.order.map((place) =>
      coarse.children[place].map((child) => rowOf[child]),
    );
    below = { level: placed.level, rows: WorkList.of(plan, [...placed.order.keys()], threads) };
    links = {
      coarser: placed.level.struct.address,
      parents: plan.integers(order.map((place) => placed.rowOf[coarse.parentOf(place)])).address,
      shapes: plan.doubles(coarse.shapes).address,
      childStarts: plan.integers(startsOf(children)).address,
      children: plan.integers(children.flat()).address,
    };
  }
  const struct = plan.struct(layouts.Level, {
    size,
    isExact: Number(isExact),
    starts: plan.integers(starts).address,
    diagonals: plan.integers(pattern.map((columns, row) => starts[row] + columns.indexOf(row)))
      .address,
    columns: plan.integers(pattern.flat()).address,
    blocks: plan.reserve(starts[order.length] * size * size * DOUBLE_BYTES),
    inverses: plan.reserve(order.length * size * size * DOUBLE_BYTES),
    ranges: plan.integers(ranges).address,
    right: vector(),
    solution: vector(),
    change: vector(),
    ...links,
  });
  return {
    level: { struct, below, phases: phases.map((phase) => WorkList.of(plan, phase, threads)) },
    order,
    rowOf,
  };
}

/** `mostWork` is how many multiplications the exact factorisation may take. Also gives each cell's row. */
export function placeLevels(plan: MemoryPlan, mesh: Mesh, mostWork: number, threads: number) {
  const { level, rowOf } = placeLevel(plan, cellsOf(mesh), mostWork, threads);
  return { finest: level, rowOf };
}
