import { Domain } from '../domain';
import { Workspace } from '../workspace';

// The split flux is fastest in gas at rest, at 1.51 √T; this bounds it at every Mach number.
const SIGNAL_SPEED: f64 = 1.6;

/** The inverse of the longest stable step of a cell as a fluid. */
export function fluidRate(domain: Domain, work: Workspace, cell: i32): f64 {
  const mesh = domain.mesh;
  const gas = work.gas;
  const transport = domain.transport;
  const diffusion = Math.max(4.0 / 3, (2.0 / 3) * transport.conductivityRatio);
  let largest: f64 = 0;
  for (let node = 0; node < mesh.nodes; node++) {
    gas.setConserved(domain.conservedAt(cell, node));
    const signal = SIGNAL_SPEED * Math.sqrt(gas.temperature);
    const diffusivity = (diffusion * transport.viscosityAt(gas.temperature)) / gas.density;
    let rate: f64 = 0;
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      const basis = mesh.basis(axis);
      const inverseWidth = mesh.inverseWidth(cell, axis);
      const speed = Math.abs(axis == 0 ? gas.ux : gas.uy) + signal;
      rate +=
        inverseWidth *
        (basis.advectionRate * speed + basis.diffusionRate * diffusivity * inverseWidth);
    }
    if (rate > largest) largest = rate;
  }
  return largest;
}
