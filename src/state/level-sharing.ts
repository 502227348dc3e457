// How ranks share a level of the steady correction. Each row is worked on by its owner, with the same
// numbers and in the same order as on one rank. So a row waits for the earlier ones that it reads.
import type { Dissection } from '../mesh/dissection.js';
import { Route } from '../runtime/route.js';
import { WorkList } from '../runtime/work-list.js';
import type { Sharing } from './guests.js';

/** A level's rows, and the addresses of this rank's tables. */
export interface Rows extends Record<
  'blocks' | 'inverses' | 'right' | 'solution' | 'change' | 'rowBytes' | 'blockBytes',
  number
> {
  /** [row]: all its columns, rising. A row is among the columns of each of its columns. */
  pattern: readonly number[][];
  owners: readonly number[];
  /** [row]: the owner of its parent, which needs the row to coarsen it. */
  keepers: readonly number[];
  starts: Int32Array;
  diagonals: readonly number[];
  slots: Int32Array;
}

/** Ranges of rows that wait only for earlier waves, and what other ranks then need of them. */
export interface Wave extends Record<'factors' | 'forwards' | 'backwards', Route> {
  ranges: WorkList;
}

/** `blocks` and `rights` go to the keepers, `solutions` to whoever finds a residual from them, and `corrections` up from the level below. */
export type TransferRoutes = Record<'blocks' | 'rights' | 'solutions' | 'corrections', Route>;

/** The columns that a rank holds of each row, and the slots of the inverses. A row that it only eliminates with needs none before its diagonal. */
export function holdRows(
  rank: number,
  pattern: readonly number[][],
  owners: readonly number[],
  keepers: readonly number[],
) {
  const slots = new Int32Array(pattern.length);
  let slotCount = 0;
  const held = pattern.map((columns, row) => {
    const isRead =
      owners[row] === rank || columns.some((column) => column > row && owners[column] === rank);
    if (isRead) slots[row] = slotCount++;
    if (owners[row] === rank || keepers[row] === rank) return columns;
    return isRead ? columns.filter((column) => column >= row) : [];
  });
  return { held, slots, slotCount };
}

/** The ranks of some rows, without repeats and without one. */
function othersAmong(rows: readonly number[], ranksOf: readonly number[], own: number): number[] {
  const others: number[] = [];
  for (const row of rows)
    if (ranksOf[row] !== own && !others.includes(ranksOf[row])) others.push(ranksOf[row]);
  return others;
}

function routeRow(
  { factors, forwards, backwards }: Omit<Wave, 'ranges'>,
  rows: Rows,
  row: number,
): void {
  const { pattern, owners, rowBytes, blockBytes } = rows;
  const [columns, owner] = [pattern[row], owners[row]];
  const diagonal = columns.indexOf(row);
  const change = rows.change + row * rowBytes;
  for (const reader of othersAmong(columns.slice(diagonal), owners, owner)) {
    factors.add(
      owner,
      reader,
      rows.blocks + (rows.diagonals[row] + 1) * blockBytes,
      (columns.length - diagonal - 1) * blockBytes,
    );
    factors.add(owner, reader, rows.inverses + rows.slots[row] * blockBytes, blockBytes);
    forwards.add(owner, reader, change, rowBytes);
  }
  for (const reader of othersAmong(columns.slice(0, diagonal), owners, owner))
    backwards.add(owner, reader, change, rowBytes);
}

/** A phase of the dissection takes as many waves as its chains of rows cross borders. `ranges` are this rank's. */
export function scheduleRows(
  { plan, threads, ranks }: Sharing,
  rows: Rows,
  dissection: Dissection,
): { waves: Wave[]; ranges: number[][] } {
  const { pattern, owners } = rows;
  const crossings = new Int32Array(pattern.length);
  const ranges: number[][] = [];
  const route = (): Route => new Route(plan, ranks);
  const waves = dissection.phases.flatMap((phase) => {
    const steps: (Omit<Wave, 'ranges'> & { items: number[] })[] = [];
    for (const range of phase) {
      const first = dissection.ranges[range];
      const own: (number[] | undefined)[] = [];
      for (let row = first; row < dissection.ranges[range + 1]; row++) {
        let isShared = false;
        for (const column of pattern[row]) {
          const isForeign = owners[column] !== owners[row];
          isShared ||= isForeign;
          if (column >= first && column < row)
            crossings[row] = Math.max(crossings[row], crossings[column] + Number(isForeign));
        }
        const step = (steps[crossings[row]] ??= {
          items: [],
          factors: route(),
          forwards: route(),
          backwards: route(),
        });
        if (isShared) routeRow(step, rows, row);
        if (owners[row] === ranks.rank) (own[crossings[row]] ??= []).push(row);
      }
      for (const [step, list] of own.entries())
        if (list) steps[step].items.push(ranges.push(list) - 1);
    }
    return steps.map(({ items, ...routes }) => ({
      ...routes,
      ranges: WorkList.of(plan, items, threads),
    }));
  });
  return { waves, ranges };
}

export function routeTransfers(
  { plan, ranks }: Sharing,
  fine: Rows,
  coarse: Rows,
  children: readonly number[][],
): TransferRoutes {
  const { pattern, owners, keepers, rowBytes, blockBytes } = fine;
  const [blocks, rights, solutions, corrections] = [0, 1, 2, 3].map(() => new Route(plan, ranks));
  for (const [row, columns] of pattern.entries()) {
    const owner = owners[row];
    if (columns.every((column) => owners[column] === owner && keepers[column] === owner)) continue;
    blocks.add(
      owner,
      keepers[row],
      fine.blocks + fine.starts[row] * blockBytes,
      columns.length * blockBytes,
    );
    rights.add(owner, keepers[row], fine.right + row * rowBytes, rowBytes);
    for (const reader of new Set(
      [owners, keepers].flatMap((each) => othersAmong(columns, each, owner)),
    ))
      solutions.add(owner, reader, fine.solution + row * rowBytes, rowBytes);
  }
  for (const [parent, rows] of children.entries())
    for (const reader of othersAmong(rows, owners, coarse.owners[parent]))
      corrections.add(
        coarse.owners[parent],
        reader,
        coarse.solution + parent * coarse.rowBytes,
        coarse.rowBytes,
      );
  return { blocks, rights, solutions, corrections };
}
