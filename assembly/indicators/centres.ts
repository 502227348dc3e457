// The gas at the centres of the cells, and its derivatives there.
import { isMirror, mirrored } from '../boundaries';
import { Domain } from '../domain';
import { centreOf } from '../fluid/gradient';
import { CONSERVED_BYTES, GRADIENT_BYTES, Conserved, Gas } from '../gas';
import { PAIR_BYTES, both, minus, plusProduct } from '../math/pair';
import { NO_NEIGHBOUR, SIDES } from '../mesh';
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

/** The second derivative along an axis, from the neighbours' centres. Beyond a boundary stands a copy or a mirror image. */
export function writeCurvature(domain: Domain, out: usize, cell: i32, axis: i32): Centre {
  const mesh = domain.mesh;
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
