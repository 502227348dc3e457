import { Domain } from '../domain';
import { dot, lengthOf, pair } from '../math/pair';
import { Workspace } from '../workspace';

// The split flux is fastest in gas at rest, at 1.51 √T; this bounds it at every Mach number.
const SIGNAL_SPEED: f64 = 1.6;

// Splitting the viscous terms stiffens them by about this much, found by trial on fine meshes.
const SPLITTING_AT_REST: f64 = 1.25;
const SPLITTING_PER_MACH: f64 = 0.6;

// Next to the axis, the girth adds about this much diffusion over the square of the radius. By trial.
const HOOP_DIFFUSION: f64 = 2;

// A triangle's fastest node is at its tip, and holds too little of the cell to set the whole rate. As in mesh/mapped-mesh.ts.
const TIP_SHARE: f64 = 0.65;

/** The inverse of the longest stable step of a cell as a fluid. */
export function fluidRate(domain: Domain, work: Workspace, cell: i32): f64 {
  const mesh = domain.mesh;
  const gas = work.gas;
  const transport = domain.transport;
  const diffusion = Math.max(
    4.0 / 3 + transport.bulkRatio,
    2 * gas.perDegree * transport.conductivityRatio,
  );
  let largest: f64 = 0;
  for (let node = 0; node < mesh.nodes; node++) {
    gas.setConserved(domain.conservedAt(cell, node));
    const thermal = Math.sqrt(gas.temperature);
    const diffusivity = (diffusion * transport.viscosityAt(gas.temperature)) / gas.density;
    let rate: f64 = 0;
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      const basis = mesh.basis(axis);
      let inverseWidth = mesh.inverseWidth(cell, axis);
      let drift = Math.abs(axis == 0 ? gas.ux : gas.uy);
      if (mesh.isMapped) {
        const metric = mesh.metric(cell, node, axis);
        inverseWidth = lengthOf(metric) * mesh.inverseJacobian(cell, node);
        drift = Math.abs(dot(pair(gas.ux, gas.uy), metric)) / lengthOf(metric);
      }
      const speed = drift + SIGNAL_SPEED * thermal;
      const spread = diffusivity * (SPLITTING_AT_REST + (SPLITTING_PER_MACH * drift) / thermal);
      rate +=
        inverseWidth * (basis.advectionRate * speed + basis.diffusionRate * spread * inverseWidth);
    }
    if (mesh.isRound) {
      const curvature = mesh.curvature(cell, node);
      rate +=
        curvature *
        (0.5 * (Math.abs(gas.uy) + SIGNAL_SPEED * thermal) +
          HOOP_DIFFUSION * diffusivity * curvature);
    }
    if (rate > largest) largest = rate;
  }
  return mesh.nodes > 1 && mesh.isMapped && mesh.isCollapsed(cell, 3)
    ? TIP_SHARE * largest
    : largest;
}
