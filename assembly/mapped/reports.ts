// What ranks tell each other while they sweep mapped cells: the solutions of the cells on their borders.
import { Domain } from '../domain';
import { copyBlock } from '../math/blocks';
import { SIDES } from '../mesh';
import { NO_CUT } from '../steady/state';
import { Front, REPORT_HEADER_BYTES, Report, SECTOR_BYTES } from './sector';

/** Whether a sweep passes from cell to cell through a side. */
export function isCrossed(domain: Domain, cell: i32, side: i32): bool {
  return domain.steady.cutAt[cell * SIDES + side] == NO_CUT && !domain.mesh.isCollapsed(cell, side);
}

function solutionBytes(domain: Domain): usize {
  return <usize>domain.mesh.nodes * SECTOR_BYTES;
}

function reportAt(domain: Domain, box: usize, index: i32): usize {
  return box + <usize>index * (REPORT_HEADER_BYTES + solutionBytes(domain));
}

/** If some of the velocities that have just been solved go on to another rank. */
export function reportIfNeeded(domain: Domain, front: Front, cell: i32, velocities: u64): void {
  let leaving: u64 = 0;
  for (let side = 0; side < SIDES; side++)
    if (isCrossed(domain, cell, side) && !domain.steady.owns(domain.mesh.neighbour(cell, side)))
      leaving |= ~front.needs[cell * SIDES + side];
  if (!(leaving & velocities)) return;
  const out = reportAt(domain, front.outbox, front.outboxCount++);
  const report = changetype<Report>(out);
  report.solved = front.solved[cell];
  report.cell = cell;
  report.group = front.group;
  report.turn = front.turn;
  copyBlock(out + REPORT_HEADER_BYTES, front.solutions[cell], solutionBytes(domain));
}

/** Returns its cell, which has room for a solution throughout. */
export function readReport(domain: Domain, front: Front, index: i32): i32 {
  const from = reportAt(domain, front.inbox, index);
  const report = changetype<Report>(from);
  front.solved[report.cell] = report.solved;
  copyBlock(front.solutions[report.cell], from + REPORT_HEADER_BYTES, solutionBytes(domain));
  return report.cell;
}
