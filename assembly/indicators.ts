// Filbet and Xiong's two measures of which model a cell needs.
import { Domain } from './domain';
import { centreOf } from './fluid/gradient';
import { describeNode } from './fluid/traces';
import { CONSERVED_BYTES, Conserved, GRADIENT_BYTES } from './gas';
import { NO_NEIGHBOUR, SIDES } from './mesh';
import { writeChapmanEnskog } from './velocity/chapman-enskog';
import { squaredDistance } from './velocity/moments';
import { Workspace } from './workspace';

function square(x: f64): f64 {
  return x * x;
}

/** What the Laplacians need of the gas at the centre of a cell. */
@unmanaged
export class Centre {
  density: f64;
  ux: f64;
  uy: f64;
  temperature: f64;
}

function centreAt(domain: Domain, cell: i32): Centre {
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

/** λ: the size of the Burnett terms that Navier-Stokes leaves out, at the centre of a cell. */
export function breakdown(domain: Domain, work: Workspace, cell: i32): f64 {
  const mesh = domain.mesh;
  const gas = work.gas;
  const centre = centreAt(domain, cell);
  gas.setEquilibrium(centre.density, centre.ux, centre.uy, centre.temperature);
  const volume = 1 / centre.density;
  const coldness = 1 / centre.temperature;
  const gradient = centreOf(domain, work.point, domain.gradientAt(cell), GRADIENT_BYTES);

  let slopes: f64 = 0;
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const change = Conserved.at(gradient + <usize>axis * CONSERVED_BYTES);
    slopes +=
      square(gas.changeOfTemperature(change, volume)) * coldness +
      square(gas.changeOfUx(change, volume)) +
      square(gas.changeOfUy(change, volume));
  }
  let bendDensity: f64 = 0,
    bendUx: f64 = 0,
    bendUy: f64 = 0;
  for (let side = 0; side < 2 * mesh.dimensions; side++) {
    const neighbour = mesh.neighbour(cell, side);
    if (neighbour == NO_NEIGHBOUR) continue;
    const other = centreAt(domain, neighbour);
    const weight = mesh.laplacianWeights[cell * SIDES + side];
    bendDensity += weight * (other.density - centre.density);
    bendUx += weight * (other.ux - centre.ux);
    bendUy += weight * (other.uy - centre.uy);
  }
  const bends = square(bendUx) + square(bendUy) + square(bendDensity * volume);
  const scale =
    domain.indicatorScale > 0
      ? domain.indicatorScale
      : domain.transport.viscosityAt(centre.temperature) * volume * coldness;
  return square(scale) * (slopes + Math.sqrt(bends * (1 + square(centre.temperature))));
}

/** d: how far a kinetic cell is from its Chapman-Enskog distribution, at its worst node. */
export function departure(domain: Domain, work: Workspace, cell: i32): f64 {
  let largest: f64 = 0;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    describeNode(domain, work, cell, node);
    writeChapmanEnskog(domain.grid, work, work.transported);
    const squared = squaredDistance(
      domain.grid,
      domain.distributionAt(cell, node),
      work.transported,
    );
    const scale = domain.indicatorScale > 0 ? 1 : work.gas.density;
    largest = Math.max(largest, Math.sqrt(squared) / scale);
  }
  return largest;
}
