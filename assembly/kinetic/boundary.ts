// The boundary rules on the velocity grid.
import { describeEmission, kindOf, mirroredShare } from '../boundaries';
import { BoundaryKind } from '../boundary-table';
import { Domain } from '../domain';
import { Conserved } from '../gas';
import { halfMassFlux, measureHalfFlux, outwardNormal, writeEntering } from '../mapped/halves';
import { addObliqueImage } from '../mapped/mirror';
import { clearBlock } from '../math/blocks';
import { PAIR_BYTES, both, first, plusProduct, second } from '../math/pair';
import { Mesh } from '../mesh';
import { VelocityGrid, entering, leaving } from '../velocity/grid';
import { fitMaxwellian, maxwellianMassFlux, writeMaxwellian } from '../velocity/maxwellian';
import { measureFlux } from '../velocity/moments';
import { fitNearestMaxwellian } from '../velocity/nearest';
import { Workspace } from '../workspace';
import { interpolateLines, quadrantsTowards, traceOf } from './traces';

/** Adds a share of the mirror image of what leaves, or with `replaces` writes only that. */
function reflect(
  grid: VelocityGrid,
  incoming: usize,
  outgoing: usize,
  side: i32,
  share: f64,
  replaces: bool,
): void {
  for (let left = leaving(side) & grid.allQuadrants; left != 0; left &= left - 1) {
    const from = outgoing + grid.offsetOf(ctz(left));
    const to = incoming + grid.offsetOf(ctz(left) ^ (1 << (side >> 1)));
    for (let at: usize = 0; at < grid.quadrantBytes; at += PAIR_BYTES) {
      v128.store(
        to + at,
        plusProduct(replaces ? both(0) : v128.load(to + at), both(share), v128.load(from + at)),
      );
    }
  }
}

/** Fits the Maxwellian that a boundary emits at a point. */
function fitEmission(domain: Domain, work: Workspace, cell: i32, side: i32, point: i32): void {
  describeEmission(domain, work.gas, cell, side, point);
  // It moves with the gas inside, which in a sweep may be an iterate that the grid does not hold.
  if (kindOf(domain, cell, side) == BoundaryKind.Pressure && changetype<usize>(domain.steady) != 0)
    fitNearestMaxwellian(domain.grid, work);
  else fitMaxwellian(domain.grid, work);
}

/** A mapped cell's face is taken as lying along an axis if its normal is off by less than this. */
const ALIGNMENT: f64 = 1e-13;

/** The side of a square that faces the same way, or −1. */
function alignedSide(mesh: Mesh, cell: i32, side: i32, point: i32): i32 {
  if (!mesh.isMapped) return side;
  const outwards = outwardNormal(mesh, cell, side, point);
  const x = first(outwards),
    y = second(outwards);
  if (Math.abs(y) <= ALIGNMENT * Math.abs(x)) return <i32>(x > 0);
  return Math.abs(x) <= ALIGNMENT * Math.abs(y) ? 2 + <i32>(y > 0) : -1;
}

/** At a point whose face parts the velocities by quadrants, as the side `aligned` of a square does. */
function applyByQuadrants(
  grid: VelocityGrid,
  work: Workspace,
  kind: BoundaryKind,
  aligned: i32,
  mirrored: f64,
  incoming: usize,
  outgoing: usize,
): void {
  if (kind == BoundaryKind.Vacuum) {
    for (let left = entering(aligned) & grid.allQuadrants; left != 0; left &= left - 1)
      clearBlock(incoming + grid.offsetOf(ctz(left)), grid.quadrantBytes);
  } else if (mirrored < 1) {
    let share: f64 = 1;
    if (kind == BoundaryKind.Wall) {
      measureFlux(grid, work, work.point, outgoing, aligned);
      const arriving = Conserved.at(work.point).mass;
      share = ((mirrored - 1) * arriving) / maxwellianMassFlux(grid, work, aligned ^ 1);
    }
    writeMaxwellian(grid, work, incoming, entering(aligned), share);
  }
  if (mirrored > 0) reflect(grid, incoming, outgoing, aligned, mirrored, mirrored == 1);
}

/** At any other point. A wall is scaled by the grid's own one-sided fluxes, so that it cannot leak. */
function applyObliquely(
  grid: VelocityGrid,
  work: Workspace,
  kind: BoundaryKind,
  outwards: v128,
  mirrored: f64,
  incoming: usize,
  outgoing: usize,
): void {
  let share: f64 = kind == BoundaryKind.Vacuum ? 0 : 1 - mirrored;
  if (share > 0) {
    const emitted = halfMassFlux(grid, work, outwards, true);
    if (kind == BoundaryKind.Wall) {
      measureHalfFlux(grid, work.point, outgoing, outwards, false);
      share *= -Conserved.at(work.point).mass / emitted;
    }
  }
  writeEntering(grid, incoming, work.departure, outwards, share, false);
  if (mirrored > 0) addObliqueImage(grid, work, incoming, outgoing, outwards, mirrored);
}

/** Writes what comes in through any side but an outflow. A reservoir does not read `outgoing`. */
export function applyBoundary(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  incoming: usize,
  outgoing: usize,
): void {
  const grid = domain.grid;
  const kind = kindOf(domain, cell, side);
  for (let point = 0; point < domain.mesh.basis(side >> 1).lines; point++) {
    const offset = <usize>point * grid.bytes;
    const mirrored = mirroredShare(domain, cell, side, point);
    const aligned = alignedSide(domain.mesh, cell, side, point);
    if (kind != BoundaryKind.Vacuum && mirrored < 1) fitEmission(domain, work, cell, side, point);
    if (aligned >= 0)
      applyByQuadrants(grid, work, kind, aligned, mirrored, incoming + offset, outgoing + offset);
    else
      applyObliquely(
        grid,
        work,
        kind,
        outwardNormal(domain.mesh, cell, side, point),
        mirrored,
        incoming + offset,
        outgoing + offset,
      );
  }
}

/** Returns the address of what comes into a kinetic cell through a side on the boundary. */
export function boundaryTrace(domain: Domain, work: Workspace, cell: i32, side: i32): usize {
  const basis = domain.mesh.basis(side >> 1);
  const kind = kindOf(domain, cell, side);
  const incoming = work.faces[side];
  if (kind == BoundaryKind.Outflow) {
    if (basis.nodes == 1) return domain.distributionAt(cell);
    interpolateLines(
      domain.grid,
      incoming,
      domain.distributionAt(cell),
      basis,
      basis.weights,
      quadrantsTowards(domain.mesh, side ^ 1),
    );
  } else {
    const returnsGas = kind == BoundaryKind.Wall || kind == BoundaryKind.Symmetry;
    applyBoundary(
      domain,
      work,
      cell,
      side,
      incoming,
      returnsGas ? traceOf(domain, incoming, cell, side) : 0,
    );
  }
  return incoming;
}
