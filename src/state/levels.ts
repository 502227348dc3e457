// The levels of the steady correction in the kernels' memory. assembly/linear/level.ts describes one.
// The finest has a row for each gas cell, each coarser one a row for each patch of the one above, and
// the last is small enough to be factored exactly.
import * as layouts from '../generated/layouts.js';
import type { Mesh } from '../mesh/mesh.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { DOUBLE_BYTES, type MemoryPlan, type Struct } from '../runtime/memory.js';
import { WorkList } from '../runtime/work-list.js';
import { mappedPatches } from './mapped-patches.js';
import type { Patches } from './patches.js';
import { tensorPatches } from './tensor-patches.js';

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
  const isExact = patches.factorWork <= mostWork;
  const { order, ranges, phases } = patches.dissect(isExact ? 1 : SMOOTHER_LEAF);
  const rowOf = new Int32Array(patches.count).fill(NO_ROW);
  order.forEach((place, row) => (rowOf[place] = row));
  const pattern = patternOf(patches, order, rowOf, isExact);
  const starts = startsOf(pattern);
  const { size } = patches;
  const vector = (): number => plan.reserve(order.length * size * DOUBLE_BYTES);

  let links = { coarser: 0, parents: 0, shapes: 0, childStarts: 0, children: 0 };
  let below: LevelPlan['below'];
  if (!isExact) {
    const coarse = patches.coarsen(order);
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
  const { level, rowOf } = placeLevel(
    plan,
    mesh instanceof TensorMesh ? tensorPatches(mesh) : mappedPatches(mesh),
    mostWork,
    threads,
  );
  return { finest: level, rowOf };
}
