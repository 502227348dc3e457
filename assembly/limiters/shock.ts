// Barth and Jespersen's (1989) limiter along each axis: a cell's conserved variables stay between
// the means of its neighbours. Smooth flow is spared in two ways. The bounds give way where the
// curvature is the same in the means and on both sides (after Colella and Sekora, 2008), and they
// do not apply to a variable that hardly jumps at the faces. The variables are taken in the frame
// that moves with the cell, so that a uniform motion changes nothing.
import { isWall } from '../boundaries';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import {
  PAIR_BYTES,
  both,
  first,
  larger,
  minus,
  pair,
  plus,
  plusProduct,
  scaled,
  second,
  smaller,
} from '../math/pair';
import { Workspace } from '../workspace';
import { Beyond, Profile, beyond, hasOutlineBeyond, meanAt, profileAt, sideAt } from './outline';
import { shrinkAlong } from './shrink';

// Relative to a variable's size. Without it, noise in a constant variable would flatten the others.
export const SLACK: f64 = 1e-3;
const ROUNDING: f64 = 1e-12;
const MOST_SHEAR_SLACK: f64 = 0.05;
const CONTACT_SLACK: f64 = 0.2;
// A milder contact would overshoot with that slack. Only degree 1 gets a share of it, to spare a smooth wave on few cells.
const MILD_CONTACT: f64 = 0.15;
const MILD_SHARE: f64 = 0.1;
const WALL_SLACK: f64 = 0.1;
// Every shock and contact shows in the density, whereas a vortex or a free shear layer needs no limiting.
export const MOMENTUM_LENIENCE: f64 = 50;
// A jump below this share of the variation within the cell is smooth, and one of twice that is not.
export const SMOOTH_JUMP: f64 = 0.05;

/** The size of the smallest of three if they have one sign, or else 0. */
function agreed(a: v128, b: v128, c: v128): v128 {
  const positive = smaller(smaller(a, b), c);
  const negative = f64x2.neg(larger(larger(a, b), c));
  return larger(larger(positive, negative), both(0));
}

/** The share of an excursion that fits in the room for it. */
export function fitting(excursion: v128, room: v128): v128 {
  return f64x2.div(room, larger(room, excursion));
}

export function least(shares: v128, spared: v128): f64 {
  const kept = larger(shares, spared);
  return Math.min(first(kept), second(kept));
}

// The conserved variables that the limiter reads along one axis, as rows of the workspace's checks.
const MEAN = 0;
const LOW_BEYOND = 1;
const HIGH_BEYOND = 4;
const PROFILE = 7;

export function rowAt(work: Workspace, row: i32, part: usize): v128 {
  return v128.load(work.checks + <usize>row * CONSERVED_BYTES + part);
}

/** Stores a row, as seen from the frame that moves with the workspace's gas. */
function setRow(work: Workspace, row: i32, front: v128, back: v128): void {
  const ux = work.gas.ux,
    uy = work.gas.uy;
  const at = work.checks + <usize>row * CONSERVED_BYTES;
  v128.store(at, front);
  v128.store(at + PAIR_BYTES, back);
  const values = Conserved.at(at);
  values.assign(
    values.mass,
    values.momentumX - ux * values.mass,
    values.momentumY - uy * values.mass,
    values.energyInFrame(ux, uy),
  );
}

export function copyRow(work: Workspace, row: i32, from: usize): void {
  setRow(work, row, v128.load(from), v128.load(from + PAIR_BYTES));
}

function gatherRows(domain: Domain, work: Workspace, cell: i32, axis: i32): void {
  const count = domain.mesh.basis(axis).nodes;
  copyRow(work, MEAN, meanAt(domain, cell));
  for (let end = 0; end < 2; end++) {
    const side = 2 * axis + end;
    copyRow(work, PROFILE + end, sideAt(domain, cell, side));
    if (!hasOutlineBeyond(domain, cell, side)) continue;
    for (let what = 0; what <= Beyond.FarEnd; what++) {
      const row = (end ? HIGH_BEYOND : LOW_BEYOND) + what;
      setRow(
        work,
        row,
        beyond(domain, cell, side, what, 0),
        beyond(domain, cell, side, what, PAIR_BYTES),
      );
    }
  }
  // A line lies between its ends, which give its slope too.
  for (let row: i32 = Profile.Slope; row < Profile.FirstNode + count && count > 2; row++)
    setRow(
      work,
      PROFILE + row,
      profileAt(domain, cell, axis, row, 0),
      profileAt(domain, cell, axis, row, PAIR_BYTES),
    );
}

/** For one pair of variables: the share of its slope that a cell may keep, and of all its variation. */
function sharesFor(
  domain: Domain,
  work: Workspace,
  cell: i32,
  axis: i32,
  part: usize,
  slack: v128,
): v128 {
  const mesh = domain.mesh;
  const lowSide = 2 * axis,
    highSide = 2 * axis + 1;
  const mean = rowAt(work, MEAN, part);
  const lowEnd = rowAt(work, PROFILE + Profile.LowEnd, part);
  const highEnd = rowAt(work, PROFILE + Profile.HighEnd, part);
  let lowest = smaller(lowEnd, highEnd);
  let highest = larger(lowEnd, highEnd);
  const count = mesh.basis(axis).nodes;
  for (let node = 0; node < count && count > 2; node++) {
    const value = rowAt(work, PROFILE + Profile.FirstNode + node, part);
    lowest = smaller(lowest, value);
    highest = larger(highest, value);
  }

  // A layer at the boundary is a true extremum, so there the cell's own end is the bound.
  const hasLow = hasOutlineBeyond(domain, cell, lowSide),
    hasHigh = hasOutlineBeyond(domain, cell, highSide);
  const low = hasLow ? rowAt(work, LOW_BEYOND + Beyond.Mean, part) : lowEnd;
  const high = hasHigh ? rowAt(work, HIGH_BEYOND + Beyond.Mean, part) : highEnd;
  const rise = minus(highEnd, lowEnd);
  const bend = plus(minus(low, mean), minus(high, mean));
  let lowBend = bend,
    highBend = bend,
    jump = both(0);
  if (hasLow) {
    const near = rowAt(work, LOW_BEYOND + Beyond.NearEnd, part);
    lowBend = minus(rise, minus(near, rowAt(work, LOW_BEYOND + Beyond.FarEnd, part)));
    jump = f64x2.abs(minus(near, lowEnd));
  }
  if (hasHigh) {
    const near = rowAt(work, HIGH_BEYOND + Beyond.NearEnd, part);
    highBend = minus(minus(rowAt(work, HIGH_BEYOND + Beyond.FarEnd, part), near), rise);
    jump = larger(jump, f64x2.abs(minus(near, highEnd)));
  }
  const smoothJump = plusProduct(slack, both(SMOOTH_JUMP), minus(highest, lowest));
  if (i64x2.all_true(f64x2.le(jump, smoothJump))) return both(1);
  const spared = smaller(both(1), minus(both(2), f64x2.div(jump, smoothJump)));

  const leeway = plus(slack, scaled(0.5, agreed(bend, lowBend, highBend)));
  const roomAbove = plus(minus(larger(larger(low, high), mean), mean), leeway);
  const roomBelow = plus(minus(mean, smaller(smaller(low, high), mean)), leeway);
  const tilt = scaled(
    0.5,
    f64x2.abs(count > 2 ? rowAt(work, PROFILE + Profile.Slope, part) : rise),
  );
  const whole = smaller(
    fitting(minus(highest, mean), roomAbove),
    fitting(minus(mean, lowest), roomBelow),
  );
  return pair(least(fitting(tilt, smaller(roomAbove, roomBelow)), spared), least(whole, spared));
}

/** The kinetic energy of the shear across a cell, in units of T. Mass and energy ripple by that much in any shear layer. */
function shearShare(work: Workspace, axis: i32): f64 {
  let largest: f64 = 0;
  for (let end = 0; end < 2; end++) {
    const other = Conserved.at(work.checks + <usize>(PROFILE + end) * CONSERVED_BYTES);
    const slide = (axis == 0 ? other.momentumY : other.momentumX) / other.mass;
    largest = Math.max(largest, slide * slide);
  }
  return Math.min(MOST_SHEAR_SLACK, (2 * largest) / work.gas.temperature);
}

/** How much more the mass varies than the energy, as at a contact or in a thermal layer. The pressure ripples there. */
function contactShare(domain: Domain, work: Workspace, cell: i32, axis: i32): f64 {
  const mean = Conserved.at(work.checks);
  let largest: f64 = 0;
  for (let end = 0; end < 2; end++) {
    const row = hasOutlineBeyond(domain, cell, 2 * axis + end)
      ? end
        ? HIGH_BEYOND
        : LOW_BEYOND
      : PROFILE + end;
    const other = Conserved.at(work.checks + <usize>row * CONSERVED_BYTES);
    largest = Math.max(
      largest,
      Math.abs(other.mass / mean.mass - 1) - 2 * Math.abs(other.energy / mean.energy - 1),
    );
  }
  const mildShare = domain.mesh.basis(axis).nodes == 2 ? MILD_SHARE : 0;
  return Math.min(0.5, Math.max(mildShare * largest, largest - MILD_CONTACT));
}

/** The slack of the momentum along a wall. It counts only where the other variables rise far less across the cell. */
function slidingSlack(work: Workspace, axis: i32, momentum: f64): f64 {
  const mean = Conserved.at(work.checks);
  const low = Conserved.at(work.checks + <usize>(PROFILE + Profile.LowEnd) * CONSERVED_BYTES);
  const high = Conserved.at(work.checks + <usize>(PROFILE + Profile.HighEnd) * CONSERVED_BYTES);
  const riseX = Math.abs(high.momentumX - low.momentumX),
    riseY = Math.abs(high.momentumY - low.momentumY);
  const thermal =
    Math.abs(high.mass - low.mass) / mean.mass + Math.abs(high.energy - low.energy) / mean.energy;
  const others = (axis == 0 ? riseX : riseY) + momentum * thermal;
  return SLACK * (axis == 0 ? riseY : riseX) + WALL_SLACK * others + ROUNDING * momentum;
}

export function limitShocks(domain: Domain, work: Workspace, cell: i32): void {
  const gas = work.gas;
  gas.setConserved(meanAt(domain, cell));
  const freePath =
    domain.transport.viscosityAt(gas.temperature) / (gas.density * Math.sqrt(gas.temperature));
  for (let axis = 0; axis < domain.mesh.dimensions; axis++) {
    const basis = domain.mesh.basis(axis);
    // Nothing in a gas is thinner than a free path, so nodes that close together resolve it.
    const resolved = 2 - 1 / (freePath * <f64>basis.nodes * domain.mesh.inverseWidth(cell, axis));
    if (basis.nodes == 1 || resolved >= 1) continue;
    gatherRows(domain, work, cell, axis);
    const mean = Conserved.at(work.checks);
    const momentum = Math.sqrt(mean.mass * mean.energy);
    const isAtWall = isWall(domain, cell, 2 * axis) || isWall(domain, cell, 2 * axis + 1);
    const slack = isAtWall ? SLACK : SLACK + shearShare(work, axis);
    const lenient = SLACK * MOMENTUM_LENIENCE * momentum;
    let front = pair(slack * mean.mass, lenient);
    let back = pair(
      lenient,
      (slack + CONTACT_SLACK * contactShare(domain, work, cell, axis)) * mean.energy,
    );
    if (isAtWall) {
      // A wall keeps up its layer, however faint, and an overshoot there would spread.
      const strict = slidingSlack(work, axis, momentum);
      if (axis == 0) back = pair(Math.min(strict, first(back)), second(back));
      else front = pair(first(front), Math.min(strict, second(front)));
    }
    const shares = larger(
      both(resolved),
      smaller(
        sharesFor(domain, work, cell, axis, 0, front),
        sharesFor(domain, work, cell, axis, PAIR_BYTES, back),
      ),
    );
    // At a shock the higher modes are the wiggles, so they go first and the slope keeps what fits.
    const whole = second(shares);
    if (whole < 1) shrinkAlong(domain, cell, axis, Math.max(first(shares), whole), whole * whole);
  }
}
