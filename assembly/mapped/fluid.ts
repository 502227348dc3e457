// The fluid's DG operators on a mapped cell. They are those of a square, with each flux taken along the
// metric J ∇ξ or J ∇η at its node, and divided by J. Half fluxes are found in the axes of their face.
import { isMirror } from '../boundaries';
import { Domain } from '../domain';
import { inflowAt } from '../fluid/derivative';
import { writeBoundaryFlux, writeTensorFluxes } from '../fluid/faces';
import { writeHalfFlux } from '../fluid/flux';
import { describeTrace } from '../fluid/traces';
import { CONSERVED_BYTES, GRADIENT_BYTES, Conserved } from '../gas';
import { clearBlock, multiplyBlock, weightedSum } from '../math/blocks';
import {
  PAIR_BYTES,
  both,
  dot,
  first,
  lengthOf,
  minus,
  pair,
  perpendicular,
  plus,
  plusProduct,
  scaled,
  second,
} from '../math/pair';
import { NO_NEIGHBOUR, SIDES } from '../mesh';
import { signOf } from '../velocity/grid';
import { Workspace } from '../workspace';

/** Back from the axes of a face. */
function turnBack(flux: Conserved, normal: v128): void {
  const momentum = plus(
    scaled(flux.momentumX, normal),
    scaled(flux.momentumY, perpendicular(normal)),
  );
  flux.momentumX = first(momentum);
  flux.momentumY = second(momentum);
}

/** Copies a half flux to the neighbour's own face, whose coordinate may rise the other way. */
export function handOver(domain: Domain, cell: i32, side: i32, point: i32, wind: i32): void {
  const mesh = domain.mesh;
  const facing = mesh.facing(cell, side);
  const isOpposed = (side ^ facing ^ 1) & 1;
  const face = mesh.firstInnerFace + mesh.neighbour(cell, side) * SIDES + facing;
  multiplyBlock(
    domain.halfFluxAt(face, mesh.facingPoint(cell, side, point), wind ^ isOpposed),
    domain.halfFluxAt(mesh.face(cell, side), point, wind),
    both(-signOf(isOpposed)),
    CONSERVED_BYTES,
  );
}

function writeMappedFluxes(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  for (let side = 0; side < SIDES; side++) {
    const neighbour = mesh.neighbour(cell, side);
    // A kinetic neighbour writes both halves from its velocity grid.
    if (mesh.isCollapsed(cell, side) || (neighbour != NO_NEIGHBOUR && domain.isKinetic(neighbour)))
      continue;
    const basis = mesh.basis(side >> 1);
    const wind = side & 1;
    for (let point = 0; point < basis.lines; point++) {
      const normal = mesh.unitNormal(cell, side, point);
      const outgoing = domain.halfFluxAt(mesh.face(cell, side), point, wind);
      describeTrace(domain, work, cell, basis, point, basis.end(side));
      work.gas.turnTo(normal);
      writeHalfFlux(outgoing, work.gas, 0, wind);
      if (neighbour == NO_NEIGHBOUR) {
        writeBoundaryFlux(domain, work, cell, side, point);
        turnBack(Conserved.at(domain.halfFluxAt(mesh.face(cell, side), point, wind ^ 1)), normal);
      }
      turnBack(Conserved.at(outgoing), normal);
      if (neighbour != NO_NEIGHBOUR) handOver(domain, cell, side, point, wind);
    }
  }
}

/** What leaves a fluid cell through each side, and on the boundary what comes in too. */
export function writeFaceFluxes(domain: Domain, work: Workspace, cell: i32): void {
  if (domain.mesh.isMapped) writeMappedFluxes(domain, work, cell);
  else writeTensorFluxes(domain, work, cell);
}

function fluxThrough(domain: Domain, cell: i32, side: i32, point: i32, part: usize): v128 {
  if (domain.mesh.isCollapsed(cell, side)) return both(0);
  const halves = domain.halfFluxAt(domain.mesh.face(cell, side), point, 0) + part;
  return scaled(
    lengthOf(domain.mesh.fluxNormal(cell, side, point)),
    plus(v128.load(halves), v128.load(halves + CONSERVED_BYTES)),
  );
}

/** The workspace's conserved variables become `from` plus what flows in. It holds the nodes' fluxes along x and y. */
export function addMappedFluxes(domain: Domain, work: Workspace, cell: i32, from: usize): void {
  const mesh = domain.mesh;
  const bytes = <usize>mesh.nodes * CONSERVED_BYTES;
  for (let at: usize = 0; at < bytes && mesh.nodes > 1; at += PAIR_BYTES) {
    const alongX = v128.load(work.fluxes + at),
      alongY = v128.load(work.fluxes + bytes + at);
    for (let axis = 0; axis < 2; axis++) {
      const metric = mesh.fluxMetric(cell, <i32>(at / CONSERVED_BYTES), axis);
      v128.store(
        work.fluxes + <usize>axis * bytes + at,
        plus(scaled(first(metric), alongX), scaled(second(metric), alongY)),
      );
    }
  }
  for (let axis = 0; axis < 2; axis++, from = work.updated) {
    const basis = mesh.basis(axis);
    const stride = <usize>basis.nodeStride * CONSERVED_BYTES;
    for (let line = 0; line < basis.lines; line++) {
      const fluxes =
        work.fluxes + <usize>axis * bytes + <usize>(line * basis.lineStride) * CONSERVED_BYTES;
      for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
        const low = fluxThrough(domain, cell, 2 * axis, line, part),
          high = fluxThrough(domain, cell, 2 * axis + 1, line, part);
        for (let index = 0; index < basis.nodes; index++) {
          const node = line * basis.lineStride + index * basis.nodeStride;
          const at = <usize>node * CONSERVED_BYTES + part;
          const inflow = inflowAt(basis, basis.nodes, index, fluxes + part, stride, low, high);
          v128.store(
            work.updated + at,
            plus(
              v128.load(from + at),
              scaled(domain.stage.transportStep * mesh.inverseMeasure(cell, node), inflow),
            ),
          );
        }
      }
    }
  }
}

function traceOfState(domain: Domain, cell: i32, side: i32, point: i32, part: usize): v128 {
  const basis = domain.mesh.basis(side >> 1);
  const line = domain.conservedAt(cell, point * basis.lineStride) + part;
  return weightedSum(basis.nodes, basis.end(side), line, <usize>basis.nodeStride * CONSERVED_BYTES);
}

/** The mean of the two traces on a face. On the boundary the cell's own, or its mirror image, is the other. */
function stateOnFace(domain: Domain, cell: i32, side: i32, point: i32, part: usize): v128 {
  const mesh = domain.mesh;
  const own = traceOfState(domain, cell, side, point, part);
  const neighbour = mesh.neighbour(cell, side);
  if (neighbour != NO_NEIGHBOUR)
    return scaled(
      0.5,
      plus(
        own,
        traceOfState(
          domain,
          neighbour,
          mesh.facing(cell, side),
          mesh.facingPoint(cell, side, point),
          part,
        ),
      ),
    );
  if (!isMirror(domain, cell, side)) return own;
  const normal = mesh.unitNormal(cell, side, point);
  const momentum = pair(
    second(traceOfState(domain, cell, side, point, 0)),
    first(traceOfState(domain, cell, side, point, PAIR_BYTES)),
  );
  const crossing = scaled(dot(momentum, normal), normal);
  return minus(own, part == 0 ? pair(0, first(crossing)) : pair(second(crossing), 0));
}

/** Bassi and Rebay's. Values count from the first node's, so that a uniform gas has no gradient at all. */
export function computeMappedGradient(domain: Domain, cell: i32): void {
  const mesh = domain.mesh;
  clearBlock(domain.gradientAt(cell), <usize>mesh.nodes * GRADIENT_BYTES);
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    const origin = v128.load(domain.conservedAt(cell) + part);
    for (let axis = 0; axis < 2; axis++) {
      const basis = mesh.basis(axis);
      const count = basis.nodes;
      for (let line = 0; line < basis.lines; line++) {
        // The two ends follow the nodes, as the lift follows the volume term.
        for (let from = 0; from < count + 2; from++) {
          const side = 2 * axis + from - count,
            source = line * basis.lineStride + from * basis.nodeStride;
          const direction =
            from < count ? mesh.metric(cell, source, axis) : mesh.normal(cell, side, line);
          const value = minus(
            from < count
              ? v128.load(domain.conservedAt(cell, source) + part)
              : stateOnFace(domain, cell, side, line, part),
            origin,
          );
          const alongX = scaled(first(direction), value),
            alongY = scaled(second(direction), value);
          for (let to = 0; to < count; to++) {
            const node = line * basis.lineStride + to * basis.nodeStride;
            const weight = both(-mesh.inverseJacobian(cell, node) * basis.weakWeight(to, from));
            const out = domain.gradientAt(cell, node) + part;
            v128.store(out, plusProduct(v128.load(out), weight, alongX));
            v128.store(
              out + CONSERVED_BYTES,
              plusProduct(v128.load(out + CONSERVED_BYTES), weight, alongY),
            );
          }
        }
      }
    }
  }
}
