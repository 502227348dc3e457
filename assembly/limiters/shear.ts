// Keeps shear that a cell cannot resolve from gaining kinetic energy, against the second law.
//
// Across a steep shear, a cell's faces and nodes disagree on the pressure, because kinetic energy is
// quadratic. That drives a false mass flux m within the cell. The volume term aliases m v, where v is
// the velocity along the faces, and so makes kinetic energy at the rate
//
//   −Σ_l w_l m_l Σ_k φ_k'(x_l) (v_k − v_l)² / 2h,
//
// like a negative viscosity. As in Abgrall's (2018) entropy correction, the cell's variation is damped
// just enough to take that away again, unless the gas's own viscosity does. In smooth flow the rate is
// of order h^(2 degree), so the order of the scheme is kept.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { Basis, averageCell } from '../mesh';
import { Span } from '../span';
import { Workspace } from '../workspace';
import { shrinkLines } from './shrink';

// Exact cancellation would leave the cell neutral, and the faces alias a little too.
const MARGIN: f64 = 1.2;
// Of the sliding velocity, over T. Weaker shear drives no false flow to speak of.
const LEAST_VARIANCE: f64 = 1e-6;

/** h times the rate at which aliasing makes the variation along an axis grow. */
function growthRate(basis: Basis, work: Workspace, conserved: usize, axis: i32): f64 {
  const count = basis.nodes;
  const slides = changetype<Span<f64>>(work.checks);
  const flows = slides.from(count);
  let production: f64 = 0,
    variance: f64 = 0;
  for (let line = 0; line < basis.lines; line++) {
    let meanSlide: f64 = 0,
      meanFlow: f64 = 0;
    for (let node = 0; node < count; node++) {
      const state = Conserved.at(
        conserved + <usize>(line * basis.lineStride + node * basis.nodeStride) * CONSERVED_BYTES,
      );
      meanSlide +=
        basis.weights[node] *
        (slides[node] = (axis == 0 ? state.momentumY : state.momentumX) / state.mass);
      meanFlow +=
        basis.weights[node] * (flows[node] = axis == 0 ? state.momentumX : state.momentumY);
    }
    for (let k = 0; k < count; k++) {
      let aliased: f64 = 0;
      for (let l = 0; l < count; l++) {
        const gap = slides[k] - slides[l];
        aliased += basis.volume[k * count + l] * (flows[l] - meanFlow) * gap * gap;
      }
      production -= 0.5 * basis.weights[k] * aliased;
      variance += basis.weights[k] * (slides[k] - meanSlide) * (slides[k] - meanSlide);
    }
  }
  return production / (work.gas.density * (variance + LEAST_VARIANCE * work.gas.temperature));
}

/** Acts on a stage's transported values, so that it counts as transport. `distributions` is 0 for a fluid cell. */
export function dampShear(domain: Domain, work: Workspace, cell: i32, distributions: usize): void {
  const mesh = domain.mesh;
  const gas = work.gas;
  const old = domain.conservedAt(cell);
  if (mesh.isMapped || (domain.grid.axes == 1 && distributions)) return;
  averageCell(mesh, cell, work.point, old);
  gas.setConserved(work.point);
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    const growth = growthRate(basis, work, old, axis);
    if (!(growth > 0)) continue;
    const inverseWidth = mesh.inverseWidth(cell, axis);
    // A diffusivity ν flattens a slope at the rate 12 ν / h².
    const viscous =
      (12 * inverseWidth * domain.transport.viscosityAt(gas.temperature)) / gas.density;
    const rate = inverseWidth * (MARGIN * growth - viscous);
    if (!(rate > 0)) continue;
    const share = 1 / (1 + rate * domain.stage.transportStep);
    shrinkLines(mesh, cell, axis, work.updated, CONSERVED_BYTES, share, share);
    if (distributions)
      shrinkLines(mesh, cell, axis, distributions, domain.grid.bytes, share, share);
  }
}
