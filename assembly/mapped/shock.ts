// The shock limiter of limiters/shock.ts, for cells whose neighbours lie along no axis. The means over a
// cell's sides stay between the means of its neighbours, and the whole cell is shrunk to keep them there.
import { Domain } from '../domain';
import { Conserved } from '../gas';
import { meanAt, sideAt } from '../limiters/outline';
import {
  MOMENTUM_LENIENCE,
  SLACK,
  SMOOTH_JUMP,
  copyRow,
  fitting,
  least,
  rowAt,
} from '../limiters/shock';
import { shrinkCell } from '../limiters/shrink';
import {
  PAIR_BYTES,
  both,
  larger,
  minus,
  pair,
  plus,
  plusProduct,
  scaled,
  smaller,
} from '../math/pair';
import { NO_NEIGHBOUR, SIDES } from '../mesh';
import { Workspace } from '../workspace';

// Three neighbours cannot tell a smooth crest from an overshoot. So the bounds give way by this times the
// cell's share of the mesh to the power 3/2, which falls more slowly than a crest's own height.
const COARSE_SLACK: f64 = 2;
const MOST_SLACK: f64 = 0.02;

// Rows of the workspace's checks, in the frame that moves with the cell. Each side has three.
const MEAN = 0;
const OWN_SIDE = 1;
const NEIGHBOUR = 2;
const FACING_SIDE = 3;
const NODE = 13;

/** A layer at the boundary is a true extremum, so there the cell's own side is the bound. */
function gatherRows(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  copyRow(work, MEAN, meanAt(domain, cell));
  for (let side = 0; side < SIDES; side++) {
    const neighbour = mesh.neighbour(cell, side);
    const own = mesh.isCollapsed(cell, side) ? meanAt(domain, cell) : sideAt(domain, cell, side);
    const isAlone = neighbour == NO_NEIGHBOUR || mesh.isCollapsed(cell, side);
    copyRow(work, 3 * side + OWN_SIDE, own);
    copyRow(work, 3 * side + NEIGHBOUR, isAlone ? own : meanAt(domain, neighbour));
    copyRow(
      work,
      3 * side + FACING_SIDE,
      isAlone ? own : sideAt(domain, neighbour, mesh.facing(cell, side)),
    );
  }
}

/** The share of its variation that one pair of variables lets a cell keep. */
function shareFor(domain: Domain, work: Workspace, cell: i32, part: usize, slack: v128): f64 {
  const mean = rowAt(work, MEAN, part);
  let lowest = mean,
    highest = mean,
    floor = mean,
    ceiling = mean,
    jump = both(0);
  for (let side = 0; side < SIDES; side++) {
    const own = rowAt(work, 3 * side + OWN_SIDE, part),
      beyond = rowAt(work, 3 * side + NEIGHBOUR, part);
    lowest = smaller(lowest, own);
    highest = larger(highest, own);
    floor = smaller(floor, beyond);
    ceiling = larger(ceiling, beyond);
    jump = larger(jump, f64x2.abs(minus(own, rowAt(work, 3 * side + FACING_SIDE, part))));
  }
  // Higher modes hardly show in the means over the sides. Nodes lie nearer the corners, so they count by half.
  for (let node = 0; node < domain.mesh.nodes; node++) {
    copyRow(work, NODE, domain.conservedAt(cell, node));
    const halfway = scaled(0.5, plus(mean, rowAt(work, NODE, part)));
    lowest = smaller(lowest, halfway);
    highest = larger(highest, halfway);
  }
  // The sides of a triangle span half as much of it as those of a square.
  const smoothJump = plusProduct(slack, both(2 * SMOOTH_JUMP), minus(highest, lowest));
  const spared = smaller(both(1), minus(both(2), f64x2.div(jump, smoothJump)));
  const above = fitting(minus(highest, mean), plus(minus(ceiling, mean), slack));
  return least(
    smaller(above, fitting(minus(mean, lowest), plus(minus(mean, floor), slack))),
    spared,
  );
}

export function limitMappedShocks(domain: Domain, work: Workspace, cell: i32): void {
  const gas = work.gas;
  gas.setConserved(meanAt(domain, cell));
  const freePath =
    domain.transport.viscosityAt(gas.temperature) / (gas.density * Math.sqrt(gas.temperature));
  // Nothing in a gas is thinner than a free path, so nodes that close together resolve it.
  const resolved = 2 - Math.sqrt(domain.mesh.area(cell)) / (freePath * <f64>domain.mesh.x.nodes);
  if (resolved >= 1) return;
  gatherRows(domain, work, cell);
  const mean = Conserved.at(work.checks);
  const width = Math.sqrt(domain.mesh.area(cell)) / domain.indicators.length;
  const slack = Math.max(SLACK, Math.min(MOST_SLACK, COARSE_SLACK * width * Math.sqrt(width)));
  const lenient = SLACK * MOMENTUM_LENIENCE * Math.sqrt(mean.mass * mean.energy);
  const share = Math.max(
    resolved,
    Math.min(
      shareFor(domain, work, cell, 0, pair(slack * mean.mass, lenient)),
      shareFor(domain, work, cell, PAIR_BYTES, pair(lenient, slack * mean.energy)),
    ),
  );
  if (share < 1)
    shrinkCell(domain, cell, domain.conservedAt(cell), domain.distributions[cell], share);
}
