// Filbet and Xiong's two measures of which model a cell needs.
import { isMirror } from './boundaries';
import { Domain } from './domain';
import { centreOf } from './fluid/gradient';
import { describeNode } from './fluid/traces';
import { CONSERVED_BYTES, GRADIENT_BYTES, Conserved } from './gas';
import { first, second } from './math/pair';
import { NO_NEIGHBOUR, SIDES } from './mesh';
import { writeChapmanEnskog } from './velocity/chapman-enskog';
import { squaredDistance } from './velocity/moments';
import { Workspace } from './workspace';

function square(x: f64): f64 {
  return x * x;
}

/** What the Laplacians need of the gas at the centre of a cell. */
@unmanaged
class Centre {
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
    const weight = mesh.laplacianWeights[cell * SIDES + side];
    if (neighbour == NO_NEIGHBOUR) {
      if (!isMirror(domain, cell, side)) continue;
      if (side >> 1 == 0) bendUx -= 2 * weight * centre.ux;
      else bendUy -= 2 * weight * centre.uy;
      continue;
    }
    const other = centreAt(domain, neighbour);
    bendDensity += weight * (other.density - centre.density);
    bendUx += weight * (other.ux - centre.ux);
    bendUy += weight * (other.uy - centre.uy);
  }
  const unit = domain.indicators.temperature;
  const bends = (square(bendUx) + square(bendUy)) / unit + square(bendDensity * volume);
  const time =
    domain.indicators.time > 0
      ? domain.indicators.time
      : domain.transport.viscosityAt(centre.temperature) * volume * coldness;
  return square(time) * (slopes + Math.sqrt(bends * (square(unit) + square(centre.temperature))));
}

/** d: how far a kinetic cell is from its Chapman-Enskog distribution, at its worst node. */
export function departure(domain: Domain, work: Workspace, cell: i32): f64 {
  const units = domain.indicators;
  const unitVolume = domain.grid.axes == 2 ? units.temperature : Math.sqrt(units.temperature);
  let largest: f64 = 0;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    describeNode(domain, work, cell, node);
    writeChapmanEnskog(domain.grid, work, work.transported);
    const squares = squaredDistance(
      domain.grid,
      domain.distributionAt(cell, node),
      work.transported,
    );
    const squared = unitVolume * (first(squares) + second(squares) / square(units.temperature));
    const scale = units.time > 0 ? units.density : work.gas.density;
    largest = Math.max(largest, Math.sqrt(squared) / scale);
  }
  return largest;
}
