// The levels of the steady correction in the kernels' memory. assembly/linear/level.ts describes one.
// The finest has a row for each gas cell, each coarser one a row for each patch of the one above, and
// the last is small enough to be factored exactly.
import * as layouts from '../generated/layouts.js';
import type { Mesh } from '../mesh/mesh.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { DOUBLE_BYTES, type Struct } from '../runtime/memory.js';
import { WorkList } from '../runtime/work-list.js';
import type { Sharing } from './guests.js';
import {
  type Rows,
  type TransferRoutes,
  type Wave,
  holdRows,
  routeTransfers,
  scheduleRows,
} from './level-sharing.js';
import { mappedPatches } from './mapped-patches.js';
import type { Patches } from './patches.js';
import { tensorPatches } from './tensor-patches.js';

const NO_ROW = -1;
// Smaller leaves would give more threads work, and make a weaker smoother.
const SMOOTHER_LEAF = 700;

export interface LevelPlan {
  struct: Struct<typeof layouts.Level>;
  waves: Wave[];
  /** This rank's rows. */
  rows: WorkList;
  below?: { level: LevelPlan; routes: TransferRoutes };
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

/** `ownerOf` gives the rank of a place. A patch goes with its first child. */
function placeLevel(
  sharing: Sharing,
  patches: Patches,
  ownerOf: (place: number) => number,
  mostWork: number,
): { level: LevelPlan; order: number[]; rowOf: Int32Array; rows: Rows } {
  const { plan, threads, ranks } = sharing;
  const isExact = patches.factorWork <= mostWork;
  const dissection = patches.dissect(isExact ? 1 : SMOOTHER_LEAF);
  const { order } = dissection;
  const rowOf = new Int32Array(patches.count).fill(NO_ROW);
  order.forEach((place, row) => (rowOf[place] = row));
  const pattern = patternOf(patches, order, rowOf, isExact);
  const owners = order.map(ownerOf);
  const coarse = isExact ? undefined : patches.coarsen(order);
  const placed =
    coarse &&
    placeLevel(sharing, coarse.patches, (place) => ownerOf(coarse.children[place][0]), mostWork);
  const parents = placed ? order.map((place) => placed.rowOf[coarse.parentOf(place)]) : [];
  const children =
    placed?.order.map((place) => coarse?.children[place].map((child) => rowOf[child]) ?? []) ?? [];
  const keepers = placed ? parents.map((parent) => placed.rows.owners[parent]) : owners;

  const { held, slots, slotCount } = holdRows(ranks.rank, pattern, owners, keepers);
  const starts = startsOf(held);
  const diagonals = held.map((columns, row) => starts[row] + columns.indexOf(row));
  const rowBytes = patches.size * DOUBLE_BYTES;
  const blockBytes = patches.size * rowBytes;
  const tables = {
    blocks: plan.reserve(starts[order.length] * blockBytes),
    inverses: plan.reserve(slotCount * blockBytes),
    right: plan.reserve(order.length * rowBytes),
    solution: plan.reserve(order.length * rowBytes),
    change: plan.reserve(order.length * rowBytes),
  };
  const rows = {
    ...tables,
    pattern,
    owners,
    keepers,
    starts,
    diagonals,
    slots,
    rowBytes,
    blockBytes,
  };
  const { waves, ranges } = scheduleRows(sharing, rows, dissection);
  const struct = plan.struct(layouts.Level, {
    ...tables,
    size: patches.size,
    isExact: Number(isExact),
    starts: plan.integers(starts).address,
    diagonals: plan.integers(diagonals).address,
    columns: plan.integers(held.flat()).address,
    slots: plan.integers(slots).address,
    ranges: plan.integers(startsOf(ranges)).address,
    rows: plan.integers(ranges.flat()).address,
    coarser: placed?.level.struct.address ?? 0,
    parents: plan.integers(parents).address,
    shapes: plan.doubles(coarse?.shapes ?? 0).address,
    childStarts: plan.integers(startsOf(children)).address,
    children: plan.integers(children.flat()).address,
  });
  const level = {
    struct,
    waves,
    rows: WorkList.of(
      plan,
      [...order.keys()].filter((row) => owners[row] === ranks.rank),
      threads,
    ),
    below: placed && {
      level: placed.level,
      routes: routeTransfers(sharing, rows, placed.rows, children),
    },
  };
  return { level, order, rowOf, rows };
}

/** `mostWork` is how many multiplications the exact factorisation may take. Also gives each cell's row. */
export function placeLevels(sharing: Sharing, mesh: Mesh, mostWork: number) {
  const { level, rowOf } = placeLevel(
    sharing,
    mesh instanceof TensorMesh ? tensorPatches(mesh) : mappedPatches(mesh),
    (cell) => sharing.owners[cell],
    mostWork,
  );
  return { finest: level, rowOf };
}
