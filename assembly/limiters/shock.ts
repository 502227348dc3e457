// Barth and Jespersen's (1989) limiter along each axis: a cell's conserved variables stay between
// the means of its neighbours. Smooth flow is spared in two ways. The bounds give way where the
// curvature is the same in the means and on both sides (after Colella and Sekora, 2008), and they
// do not apply to a variable that hardly jumps at the faces.
import { Domain } from '../domain';
import { Conserved } from '../gas';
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
const SLACK: f64 = 1e-3;
// Every shock and contact shows in the density, whereas a vortex or a shear layer needs no limiting.
const MOMENTUM_LENIENCE: f64 = 50;
// A jump below this share of the variation within the cell is smooth, and one of twice that is not.
const SMOOTH_JUMP: f64 = 0.05;

/** The size of the smallest of three if they have one sign, or else 0. */
function agreed(a: v128, b: v128, c: v128): v128 {
  const positive = smaller(smaller(a, b), c);
  const negative = f64x2.neg(larger(larger(a, b), c));
  return larger(larger(positive, negative), both(0));
}

/** The share of an excursion that fits in the room for it. */
function fitting(excursion: v128, room: v128): v128 {
  return f64x2.div(room, larger(room, excursion));
}

function least(shares: v128, spared: v128): f64 {
  const kept = larger(shares, spared);
  return Math.min(first(kept), second(kept));
}

/** For one pair of variables: the share of its slope that a cell may keep, and of all its variation. */
function sharesFor(domain: Domain, cell: i32, axis: i32, part: usize, slack: v128): v128 {
  const mesh = domain.mesh;
  const lowSide = 2 * axis,
    highSide = 2 * axis + 1;
  const mean = v128.load(meanAt(domain, cell) + part);
  const lowEnd = v128.load(sideAt(domain, cell, lowSide) + part);
  const highEnd = v128.load(sideAt(domain, cell, highSide) + part);
  let lowest = smaller(lowEnd, highEnd);
  let highest = larger(lowEnd, highEnd);
  const count = mesh.basis(axis).nodes;
  for (let node = 0; node < count && count > 2; node++) {
    const value = profileAt(domain, cell, axis, Profile.FirstNode + node, part);
    lowest = smaller(lowest, value);
    highest = larger(highest, value);
  }

  // A layer at the boundary is a true extremum, so there the cell's own end is the bound.
  const hasLow = hasOutlineBeyond(domain, cell, lowSide),
    hasHigh = hasOutlineBeyond(domain, cell, highSide);
  const low = hasLow ? beyond(domain, cell, lowSide, Beyond.Mean, part) : lowEnd;
  const high = hasHigh ? beyond(domain, cell, highSide, Beyond.Mean, part) : highEnd;
  const rise = minus(highEnd, lowEnd);
  const bend = plus(minus(low, mean), minus(high, mean));
  let lowBend = bend,
    highBend = bend,
    jump = both(0);
  if (hasLow) {
    const near = beyond(domain, cell, lowSide, Beyond.NearEnd, part);
    lowBend = minus(rise, minus(near, beyond(domain, cell, lowSide, Beyond.FarEnd, part)));
    jump = f64x2.abs(minus(near, lowEnd));
  }
  if (hasHigh) {
    const near = beyond(domain, cell, highSide, Beyond.NearEnd, part);
    highBend = minus(minus(beyond(domain, cell, highSide, Beyond.FarEnd, part), near), rise);
    jump = larger(jump, f64x2.abs(minus(near, highEnd)));
  }
  const smoothJump = plusProduct(slack, both(SMOOTH_JUMP), minus(highest, lowest));
  if (i64x2.all_true(f64x2.le(jump, smoothJump))) return both(1);
  const spared = smaller(both(1), minus(both(2), f64x2.div(jump, smoothJump)));

  const leeway = plus(slack, scaled(0.5, agreed(bend, lowBend, highBend)));
  const roomAbove = plus(minus(larger(larger(low, high), mean), mean), leeway);
  const roomBelow = plus(minus(mean, smaller(smaller(low, high), mean)), leeway);
  const tilt = scaled(0.5, f64x2.abs(profileAt(domain, cell, axis, Profile.Slope, part)));
  const whole = smaller(
    fitting(minus(highest, mean), roomAbove),
    fitting(minus(mean, lowest), roomBelow),
  );
  return pair(least(fitting(tilt, smaller(roomAbove, roomBelow)), spared), least(whole, spared));
}

export function limitShocks(domain: Domain, work: Workspace, cell: i32): void {
  const gas = work.gas;
  gas.setConserved(meanAt(domain, cell));
  const freePath =
    domain.transport.viscosityAt(gas.temperature) / (gas.density * Math.sqrt(gas.temperature));
  const mean = Conserved.at(meanAt(domain, cell));
  const momentum = MOMENTUM_LENIENCE * Math.sqrt(mean.mass * mean.energy);
  for (let axis = 0; axis < domain.mesh.dimensions; axis++) {
    const basis = domain.mesh.basis(axis);
    // Nothing in a gas is thinner than a free path, so nodes that close together resolve it.
    const resolved = 2 - 1 / (freePath * <f64>basis.nodes * domain.mesh.inverseWidth(cell, axis));
    if (basis.nodes == 1 || resolved >= 1) continue;
    const shares = larger(
      both(resolved),
      smaller(
        sharesFor(domain, cell, axis, 0, scaled(SLACK, pair(mean.mass, momentum))),
        sharesFor(domain, cell, axis, PAIR_BYTES, scaled(SLACK, pair(momentum, mean.energy))),
      ),
    );
    // At a shock the higher modes are the wiggles, so they go first and the slope keeps what fits.
    const whole = second(shares);
    if (whole < 1) shrinkAlong(domain, cell, basis, Math.max(first(shares), whole), whole * whole);
  }
}
