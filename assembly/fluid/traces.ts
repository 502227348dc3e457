// A fluid cell's gas on its faces.
import { Domain } from '../domain';
import { CONSERVED_BYTES, GRADIENT_BYTES, Conserved } from '../gas';
import { interpolateBlock } from '../math/blocks';
import { Basis } from '../mesh';
import { Span } from '../span';
import { Failure, Workspace } from '../workspace';

/** The rate at which a ring of gas is stretched. */
export function hoopStrain(domain: Domain, cell: i32, node: i32): f64 {
  if (!domain.mesh.isRound) return 0;
  const state = Conserved.at(domain.conservedAt(cell, node));
  return (domain.mesh.curvature(cell, node) * state.momentumY) / state.mass;
}

/** Sets the workspace's gas from conserved variables and their gradient. */
function describeFluid(
  domain: Domain,
  work: Workspace,
  conserved: usize,
  gradient: usize,
  hoop: f64,
): void {
  work.gas.setFluid(conserved, gradient, hoop, domain.transport);
  if (!work.gas.isPhysical) work.fail(Failure.NotPhysical);
}

export function describeNode(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  describeFluid(
    domain,
    work,
    domain.conservedAt(cell, node),
    domain.gradientAt(cell, node),
    hoopStrain(domain, cell, node),
  );
}

/** Sets the workspace's gas to a weighted sum along one line of a cell. */
export function describeTrace(
  domain: Domain,
  work: Workspace,
  cell: i32,
  basis: Basis,
  line: i32,
  weights: Span<f64>,
): void {
  const start = line * basis.lineStride;
  if (basis.nodes == 1) return describeNode(domain, work, cell, start);
  const stride = <usize>basis.nodeStride;
  const conserved = work.point;
  const gradient = conserved + CONSERVED_BYTES;
  interpolateBlock(
    conserved,
    CONSERVED_BYTES,
    basis.nodes,
    weights,
    domain.conservedAt(cell, start),
    stride * CONSERVED_BYTES,
  );
  interpolateBlock(
    gradient,
    GRADIENT_BYTES,
    basis.nodes,
    weights,
    domain.gradientAt(cell, start),
    stride * GRADIENT_BYTES,
  );
  // From the nodes, because on the axis it is 0/0.
  let hoop: f64 = 0;
  for (let node = 0; node < basis.nodes && domain.mesh.isRound; node++)
    hoop += weights[node] * hoopStrain(domain, cell, start + node * basis.nodeStride);
  describeFluid(domain, work, conserved, gradient, hoop);
}
