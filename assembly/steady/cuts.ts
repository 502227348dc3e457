// The inflow of each cut before a sweep, and what the cut remembers after it.
import { kindOf } from '../boundaries';
import { BoundaryKind } from '../boundary-table';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { applyBoundary } from '../kinetic/boundary';
import { recordFlux } from '../kinetic/traces';
import { interpolateBlock } from '../math/blocks';
import { NO_NEIGHBOUR } from '../mesh';
import { Span } from '../span';
import { entering, leaving } from '../velocity/grid';
import {
  blendMaxwellian,
  fitMaxwellian,
  maxwellianMassFlux,
  tryMaxwellian,
  writeMaxwellian,
} from '../velocity/maxwellian';
import { Workspace } from '../workspace';
import { Cut, Memory } from './state';

export function isOutflow(domain: Domain, cell: i32, side: i32): bool {
  return (
    domain.mesh.neighbour(cell, side) == NO_NEIGHBOUR &&
    kindOf(domain, cell, side) == BoundaryKind.Outflow
  );
}

function describeLine(
  domain: Domain,
  work: Workspace,
  cut: Cut,
  point: i32,
  weights: Span<f64>,
): void {
  const basis = domain.mesh.basis(cut.side >> 1);
  const line = domain.conservedAt(cut.cell, point * basis.lineStride);
  interpolateBlock(
    work.point,
    CONSERVED_BYTES,
    basis.nodes,
    weights,
    line,
    <usize>basis.nodeStride * CONSERVED_BYTES,
  );
  work.gas.setConserved(work.point);
}

/** Fits the Maxwellian that a cut's excess counts from. Any would do; the closer, the fewer sweeps. */
function fitBaseline(domain: Domain, work: Workspace, cut: Cut, point: i32): void {
  const basis = domain.mesh.basis(cut.side >> 1);
  if (!isOutflow(domain, cut.cell, cut.side)) {
    describeLine(domain, work, cut, point, basis.end(cut.side));
    if (tryMaxwellian(domain.grid, work)) return;
  }
  describeLine(domain, work, cut, point, basis.weights);
  fitMaxwellian(domain.grid, work);
}

/** An outflow sends in the cell's own molecules, so those are what it remembers. */
function rememberedQuadrants(domain: Domain, cut: Cut): i32 {
  return isOutflow(domain, cut.cell, cut.side) ? entering(cut.side) : leaving(cut.side);
}

export function fillInflow(domain: Domain, work: Workspace, cut: Cut): void {
  const grid = domain.grid;
  const source = domain.steady.cuts[cut.source];
  const quadrants = rememberedQuadrants(domain, source);
  // What a periodic side or an outflow remembers is the inflow already. A wall works on it first.
  const isInflow = quadrants == entering(cut.side);
  const recalled = isInflow ? cut.face : work.faces[cut.side];
  for (
    let point = 0;
    point < domain.mesh.basis(cut.side >> 1).lines && source.memory != Memory.Nothing;
    point++
  ) {
    const offset = <usize>point * grid.bytes;
    fitBaseline(domain, work, source, point);
    if (source.memory == Memory.Mass) {
      writeMaxwellian(
        grid,
        work,
        recalled + offset,
        quadrants,
        1 + changetype<Span<f64>>(source.excess)[point],
      );
    } else blendMaxwellian(grid, work, recalled + offset, quadrants, source.excess + offset, 1, 1);
  }
  if (!isInflow) applyBoundary(domain, work, cut.cell, cut.side, cut.face, recalled);
  recordFlux(domain, work, cut.cell, cut.side, cut.face, cut.side ^ 1);
}

/** Once the cells hold the moments that the sweep found. */
export function rememberOutflow(domain: Domain, work: Workspace, cut: Cut): void {
  const grid = domain.grid;
  const mesh = domain.mesh;
  const isBoundary = mesh.neighbour(cut.cell, cut.side) == NO_NEIGHBOUR;
  if (isBoundary) recordFlux(domain, work, cut.cell, cut.side, cut.face, cut.side);
  for (
    let point = 0;
    point < mesh.basis(cut.side >> 1).lines && cut.memory != Memory.Nothing;
    point++
  ) {
    const offset = <usize>point * grid.bytes;
    fitBaseline(domain, work, cut, point);
    if (cut.memory == Memory.Mass) {
      const arriving = Conserved.at(
        domain.halfFluxAt(mesh.face(cut.cell, cut.side), point, cut.side & 1),
      ).mass;
      const baseline = maxwellianMassFlux(grid, work, cut.side);
      changetype<Span<f64>>(cut.excess)[point] = arriving / baseline - 1;
    } else
      blendMaxwellian(
        grid,
        work,
        cut.excess + offset,
        rememberedQuadrants(domain, cut),
        cut.face + offset,
        1,
        -1,
      );
  }
}
