// The gas at the centres of the cells, and its derivatives there.
import { isMirror, mirrored } from '../boundaries';
import { Domain } from '../domain';
import { centreOf } from '../fluid/gradient';
import { CONSERVED_BYTES, GRADIENT_BYTES, Conserved, Gas } from '../gas';
import { clearBlock, sumOverNodes } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  dot,
  first,
  minus,
  plus,
  plusProduct,
  scaled,
  second,
} from '../math/pair';
import { NO_NEIGHBOUR, SIDES } from '../mesh';
import { signOf } from '../velocity/grid';
import { Workspace } from '../workspace';

/** Primitive variables, or their derivatives. */
@unmanaged
export class Centre {
  density: f64;
  ux: f64;
  uy: f64;
  temperature: f64;

  @inline
  static at(address: usize): Centre {
    return changetype<Centre>(address);
  }
}

export function centreAt(domain: Domain, cell: i32): Centre {
  return changetype<Centre>(domain.centres + <usize>cell * offsetof<Centre>());
}

export function describeCentre(domain: Domain, work: Workspace, cell: i32): void {
  const gas = work.gas;
  const centre = centreAt(domain, cell);
  gas.setConserved(centreOf(domain, work.point, domain.conservedAt(cell), CONSERVED_BYTES));
  centre.density = gas.density;
  centre.ux = gas.ux;
  centre.uy = gas.uy;
  centre.temperature = gas.temperature;
}

/** Of one pair of the conserved variables, over the way from a cell's centre to a neighbour's. */
function linearChange(domain: Domain, cell: i32, offset: v128, part: usize): v128 {
  const mesh = domain.mesh;
  const alongX = sumOverNodes(
    mesh.nodes,
    mesh.centreWeights,
    domain.gradientAt(cell) + part,
    GRADIENT_BYTES,
  );
  const alongY = sumOverNodes(
    mesh.nodes,
    mesh.centreWeights,
    domain.gradientAt(cell) + CONSERVED_BYTES + part,
    GRADIENT_BYTES,
  );
  return plus(scaled(first(offset), alongX), scaled(second(offset), alongY));
}

/**
 * Each neighbour's centre lies off the tangent plane by the curvature in its direction θ, which is
 * (∂xx + ∂yy)/2 + cos 2θ (∂xx − ∂yy)/2 + sin 2θ ∂xy. `which` is 0 for ∂xx, 1 for ∂yy and 2 for ∂xy.
 */
export function writeMappedCurvature(
  domain: Domain,
  gas: Gas,
  out: usize,
  cell: i32,
  which: i32,
): Centre {
  const mesh = domain.mesh;
  const own = centreAt(domain, cell);
  const sides = mesh.isCollapsed(cell, 3) ? 3 : 4;
  clearBlock(out, CONSERVED_BYTES);
  for (let side = 0; side < sides; side++) {
    if (mesh.neighbour(cell, side) == NO_NEIGHBOUR) continue;
    const other = centreAt(domain, mesh.neighbour(cell, side));
    const offset = mesh.offsets[cell * SIDES + side];
    const squared = dot(offset, offset),
      x = first(offset),
      y = second(offset);
    const harmonic = (which == 2 ? 2 * x * y : signOf(1 - which) * (x * x - y * y)) / squared;
    // Three directions spread evenly in 2θ, and the four of a rectangle lie in two.
    const weight =
      (2 * (<f64>(which != 2) + (sides == 3 ? 2 : 1) * harmonic)) / (<f64>sides * squared);
    const front = linearChange(domain, cell, offset, 0),
      back = linearChange(domain, cell, offset, PAIR_BYTES);
    const density = first(front),
      volume = 1 / own.density;
    const ux = (second(front) - own.ux * density) * volume,
      uy = (first(back) - own.uy * density) * volume;
    const specific = 0.5 * (own.ux * own.ux + own.uy * own.uy) + gas.heatCapacity * own.temperature;
    const temperature =
      2 *
      gas.perDegree *
      ((second(back) - specific * density) * volume - own.ux * ux - own.uy * uy);
    const sum = Centre.at(out);
    sum.density += weight * (other.density - own.density - density);
    sum.ux += weight * (other.ux - own.ux - ux);
    sum.uy += weight * (other.uy - own.uy - uy);
    sum.temperature += weight * (other.temperature - own.temperature - temperature);
  }
  return Centre.at(out);
}

/** The second derivative along an axis, from the neighbours' centres. Beyond a boundary stands a copy or a mirror image. */
export function writeCurvature(domain: Domain, gas: Gas, out: usize, cell: i32, axis: i32): Centre {
  const mesh = domain.mesh;
  if (mesh.isMapped) return writeMappedCurvature(domain, gas, out, cell, axis);
  const own = changetype<usize>(centreAt(domain, cell));
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    const middle = v128.load(own + part);
    let sum = both(0);
    for (let side = 2 * axis; side < 2 * axis + 2; side++) {
      const neighbour = mesh.neighbour(cell, side);
      let other = middle;
      if (neighbour != NO_NEIGHBOUR)
        other = v128.load(changetype<usize>(centreAt(domain, neighbour)) + part);
      else if (isMirror(domain, cell, side)) other = mirrored(middle, axis, part);
      sum = plusProduct(
        sum,
        mesh.laplacianWeights.splat(cell * SIDES + side),
        minus(other, middle),
      );
    }
    v128.store(out + part, sum);
  }
  return Centre.at(out);
}

/** Turns a change of the conserved variables into one of the primitive ones, about a gas. */
export function writePrimitiveChange(out: usize, gas: Gas, from: usize): Centre {
  const change = Conserved.at(from);
  const volume = 1 / gas.density;
  Conserved.at(out).assign(
    change.mass,
    gas.changeOfUx(change, volume),
    gas.changeOfUy(change, volume),
    gas.changeOfTemperature(change, volume),
  );
  return Centre.at(out);
}

/** Sets the workspace's gas to that at a cell's centre. */
export function recallCentre(domain: Domain, work: Workspace, cell: i32): void {
  const centre = centreAt(domain, cell);
  work.gas.setEquilibrium(centre.density, centre.ux, centre.uy, centre.temperature);
}

export function gradientAtCentre(domain: Domain, work: Workspace, cell: i32): usize {
  return centreOf(domain, work.point, domain.gradientAt(cell), GRADIENT_BYTES);
}
