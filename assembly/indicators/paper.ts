// Filbet and Xiong's two measures of which model a cell needs.
import { Domain } from '../domain';
import { describeNode } from '../fluid/traces';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { first, second, square } from '../math/pair';
import { writeChapmanEnskog } from '../velocity/chapman-enskog';
import { squaredDistance } from '../velocity/moments';
import { Workspace } from '../workspace';
import { centreAt, gradientAtCentre, recallCentre, writeCurvature } from './centres';

/** λ: the size of the Burnett terms that Navier-Stokes leaves out, at the centre of a cell. */
export function breakdown(domain: Domain, work: Workspace, cell: i32): f64 {
  const mesh = domain.mesh;
  const gas = work.gas;
  const centre = centreAt(domain, cell);
  recallCentre(domain, work, cell);
  const volume = 1 / centre.density;
  const coldness = 1 / centre.temperature;
  const gradient = gradientAtCentre(domain, work, cell);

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
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const bend = writeCurvature(domain, work.gas, work.checks, cell, axis);
    bendDensity += bend.density;
    bendUx += bend.ux;
    bendUy += bend.uy;
  }
  const unit = domain.indicators.temperature;
  const bends = (square(bendUx) + square(bendUy)) / unit + square(bendDensity * volume);
  const time =
    domain.indicators.time > 0
      ? domain.indicators.time
      : domain.transport.viscosityAt(centre.temperature) * volume * coldness;
  return (
    domain.transport.lag *
    square(time) *
    (slopes + Math.sqrt(bends * (square(unit) + square(centre.temperature))))
  );
}

/** d: how far a kinetic cell is from its Chapman-Enskog distribution, at its worst node. */
export function departure(domain: Domain, work: Workspace, cell: i32): f64 {
  const units = domain.indicators;
  let unitVolume = domain.grid.axes == 2 ? units.temperature : Math.sqrt(units.temperature);
  // Rings resolve the third axis, along which a Maxwellian is this wide.
  if (domain.grid.isRound) unitVolume *= 2 * Math.sqrt(Math.PI * units.temperature);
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
