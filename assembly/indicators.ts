// Filbet and Xiong's two measures of which model a cell needs.
import { Domain } from './domain';
import { interpolateCentre } from './fluid/gradient';
import { describeNode } from './fluid/traces';
import { CONSERVED_BYTES, Conserved, GRADIENT_BYTES } from './gas';
import { NO_NEIGHBOUR } from './mesh';
import { writeChapmanEnskog } from './velocity/chapman-enskog';
import { ALL_QUADRANTS } from './velocity/grid';
import { squaredDistance } from './velocity/moments';
import { Workspace } from './workspace';

function square(x: f64): f64 {
  return x * x;
}

/** λ: the size of the Burnett terms that Navier-Stokes leaves out, at the centre of a cell. */
export function breakdown(domain: Domain, work: Workspace, cell: i32): f64 {
  const mesh = domain.mesh;
  const gas = work.gas;
  gas.setConserved(domain.centreAt(cell));
  interpolateCentre(domain, work.point, domain.gradientAt(cell), GRADIENT_BYTES);

  let slopes: f64 = 0;
  let bendDensity: f64 = 0,
    bendUx: f64 = 0,
    bendUy: f64 = 0;
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const change = Conserved.at(work.point + <usize>axis * CONSERVED_BYTES);
    slopes +=
      square(gas.changeOfTemperature(change)) / gas.temperature +
      square(gas.changeOfUx(change)) +
      square(gas.changeOfUy(change));

    // Three-point differences. Beyond the boundary stands a copy of the cell.
    const low = neighbourOrSelf(domain, cell, 2 * axis);
    const high = neighbourOrSelf(domain, cell, 2 * axis + 1);
    const width = 1 / mesh.inverseWidth(cell, axis);
    const lowGap = 0.5 * (width + 1 / mesh.inverseWidth(low, axis));
    const highGap = 0.5 * (width + 1 / mesh.inverseWidth(high, axis));
    const scale = 2 / (lowGap * highGap * (lowGap + highGap));
    for (let end = 0; end < 2; end++) {
      const other = Conserved.at(domain.centreAt(end ? high : low));
      const weight = scale * (end ? lowGap : highGap);
      const volume = 1 / other.mass;
      bendDensity += weight * (other.mass - gas.density);
      bendUx += weight * (other.momentumX * volume - gas.ux);
      bendUy += weight * (other.momentumY * volume - gas.uy);
    }
  }
  const bends = square(bendUx) + square(bendUy) + square(bendDensity / gas.density);
  const scale =
    domain.indicatorScale > 0
      ? domain.indicatorScale
      : domain.transport.viscosityAt(gas.temperature) / (gas.density * gas.temperature);
  return square(scale) * (slopes + Math.sqrt(bends * (1 + square(gas.temperature))));
}

function neighbourOrSelf(domain: Domain, cell: i32, side: i32): i32 {
  const neighbour = domain.mesh.neighbour(cell, side);
  return neighbour == NO_NEIGHBOUR ? cell : neighbour;
}

/** d: how far a kinetic cell is from its Chapman-Enskog distribution, at its worst node. */
export function departure(domain: Domain, work: Workspace, cell: i32): f64 {
  let largest: f64 = 0;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    describeNode(domain, work, cell, node);
    writeChapmanEnskog(domain.grid, work, work.transported, ALL_QUADRANTS);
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
