// A face at any angle parts the velocities in two, and not by quadrants. A molecule enters if v·n < 0
// for the outward normal n. Every test of that is the same product, so that no two can disagree.
import { Conserved } from '../gas';
import {
  PAIR_BYTES,
  both,
  dot,
  first,
  firsts,
  lengthOf,
  plus,
  plusProduct,
  scaled,
  second,
  times,
  total,
} from '../math/pair';
import { Mesh } from '../mesh';
import { ALL_QUADRANTS, VelocityGrid, signOf } from '../velocity/grid';
import { writeMaxwellian } from '../velocity/maxwellian';
import { Workspace } from '../workspace';

export function outwardNormal(mesh: Mesh, cell: i32, side: i32, point: i32): v128 {
  return scaled(signOf(side & 1), mesh.normal(cell, side, point));
}

/** What the molecules that enter, or those that leave, carry outwards through unit area. */
export function measureHalfFlux(
  grid: VelocityGrid,
  out: usize,
  from: usize,
  outwards: v128,
  enters: bool,
): void {
  let amounts = both(0),
    momentum = both(0),
    squares = both(0);
  const sign = enters ? -1.0 : 1.0;
  const normal = scaled(sign, outwards);
  const velocities = grid.velocities;
  for (let start: usize = 0; start < grid.bytes; start += grid.quadrantBytes) {
    for (let at = start, end = start + grid.layerBytes; at < end; at += PAIR_BYTES) {
      const velocity = v128.load(velocities + at);
      const speed = dot(velocity, normal);
      if (!(speed > 0)) continue;
      const carried = scaled(speed, v128.load(from + at));
      const push = times(velocity, firsts(carried, carried));
      amounts = plus(amounts, carried);
      momentum = plus(momentum, push);
      squares = plusProduct(squares, velocity, push);
    }
  }
  const scale = sign / lengthOf(outwards);
  Conserved.at(out).assign(
    scale * first(amounts),
    scale * first(momentum),
    scale * second(momentum),
    scale * (0.5 * total(squares) + second(amounts)),
  );
}

/** For the molecules that enter: out = share × from, plus what it held if it `keeps` that. */
export function writeEntering(
  grid: VelocityGrid,
  out: usize,
  from: usize,
  outwards: v128,
  share: f64,
  keeps: bool,
): void {
  for (let at: usize = 0; at < grid.bytes; at += PAIR_BYTES) {
    if (!(dot(v128.load(grid.velocities + at), outwards) < 0)) continue;
    const value = share == 0 ? both(0) : scaled(share, v128.load(from + at));
    v128.store(out + at, keeps ? plus(value, v128.load(out + at)) : value);
  }
}

/** The mass that the fitted Maxwellian carries outwards in one half. It is left in the workspace's `departure`. */
export function halfMassFlux(
  grid: VelocityGrid,
  work: Workspace,
  outwards: v128,
  enters: bool,
): f64 {
  writeMaxwellian(grid, work, work.departure, ALL_QUADRANTS, 1);
  measureHalfFlux(grid, work.point, work.departure, outwards, enters);
  return Conserved.at(work.point).mass;
}
