// The half fluxes that a fluid cell provides on its faces.
import { describeEmission, kindOf, mirrored, mirroredShare, valuesAt } from '../boundaries';
import { BoundaryKind, BoundaryValue } from '../boundary-table';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { clearBlock } from '../math/blocks';
import { PAIR_BYTES, minus, plus, scaled } from '../math/pair';
import { NO_NEIGHBOUR } from '../mesh';
import { signOf } from '../velocity/grid';
import {
  MOST_WALL_TRIES,
  guessWallTemperature,
  isGivenHeat,
  mendWallTemperature,
} from '../wall-heat';
import { Workspace } from '../workspace';
import { writeHalfFlux, writeHalfFluxes } from './flux';
import { describeNode, describeTrace } from './traces';

/** Writes the incoming half flux of the workspace's gas, which it first takes to the axes of a mapped face. */
function writeIncoming(
  domain: Domain,
  work: Workspace,
  out: usize,
  cell: i32,
  side: i32,
  point: i32,
): void {
  if (domain.mesh.isMapped) work.gas.turnTo(domain.mesh.unitNormal(cell, side, point));
  writeHalfFlux(out, work.gas, domain.mesh.isMapped ? 0 : side >> 1, (side & 1) ^ 1);
}

/** A wall or a mirror, as kinetic/boundary.ts has it. Leaves the wall's gas in the workspace. */
function writeReturnedFlux(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  point: i32,
): void {
  const axis = domain.mesh.isMapped ? 0 : side >> 1;
  const face = domain.mesh.face(cell, side);
  const incoming = domain.halfFluxAt(face, point, (side & 1) ^ 1);
  const outgoing = domain.halfFluxAt(face, point, side & 1);
  const reflected = mirroredShare(domain, cell, side, point);
  const speed = signOf(side & 1) * valuesAt(domain, cell, side, point)[BoundaryValue.Receding];
  // What the wall's Maxwellian would bring. Only the departure from that is mirrored.
  const brought = work.point;
  clearBlock(incoming, CONSERVED_BYTES);
  clearBlock(brought, CONSERVED_BYTES);
  let density: f64 = 0;
  if (kindOf(domain, cell, side) == BoundaryKind.Wall) {
    describeEmission(domain, work.gas, cell, side, point);
    writeIncoming(domain, work, incoming, cell, side, point);
    density = Conserved.at(outgoing).mass / (speed - Conserved.at(incoming).mass);
    if (reflected > 0) writeHalfFlux(brought, work.gas, axis, side & 1);
  }
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    const departure = minus(v128.load(outgoing + part), scaled(density, v128.load(brought + part)));
    const image = scaled(-reflected, mirrored(departure, axis, part));
    v128.store(incoming + part, plus(image, scaled(density, v128.load(incoming + part))));
  }
}

function writeFluxGivenHeat(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  point: i32,
): void {
  const values = valuesAt(domain, cell, side, point),
    gas = work.gas;
  const face = domain.mesh.face(cell, side),
    sign = signOf(side & 1);
  const sent = Conserved.at(domain.halfFluxAt(face, point, (side & 1) ^ 1));
  const arriving = Conserved.at(domain.halfFluxAt(face, point, side & 1));
  describeEmission(domain, gas, cell, side, point);
  if (domain.mesh.isMapped) gas.turnTo(domain.mesh.unitNormal(cell, side, point));
  const mass = sign * arriving.mass,
    energy = sign * arriving.energyInFrame(gas.ux, gas.uy);
  guessWallTemperature(values, mass, energy, gas.heatCapacity);
  for (let tries = 0; tries < MOST_WALL_TRIES; tries++) {
    writeReturnedFlux(domain, work, cell, side, point);
    const netEnergy = energy + sign * sent.energyInFrame(gas.ux, gas.uy);
    if (!mendWallTemperature(values, mass, mass + sign * sent.mass, netEnergy, gas.heatCapacity))
      return;
  }
}

/** The boundary rules in closed form, once the outgoing half is known. A mapped cell has both in the axes of the face. */
export function writeBoundaryFlux(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  point: i32,
): void {
  const basis = domain.mesh.basis(side >> 1);
  const kind = kindOf(domain, cell, side);
  const incoming = domain.halfFluxAt(domain.mesh.face(cell, side), point, (side & 1) ^ 1);
  if (kind == BoundaryKind.Vacuum) return clearBlock(incoming, CONSERVED_BYTES);
  if (kind == BoundaryKind.Wall && isGivenHeat(valuesAt(domain, cell, side, point)))
    return writeFluxGivenHeat(domain, work, cell, side, point);
  if (kind == BoundaryKind.Wall || kind == BoundaryKind.Symmetry)
    return writeReturnedFlux(domain, work, cell, side, point);
  if (kind == BoundaryKind.Outflow) describeTrace(domain, work, cell, basis, point, basis.weights);
  else describeEmission(domain, work.gas, cell, side, point);
  writeIncoming(domain, work, incoming, cell, side, point);
}

/** Where a half flux goes, or 0 if a kinetic neighbour writes it from its velocity grid. */
function outletOf(domain: Domain, cell: i32, side: i32, point: i32): usize {
  const neighbour = domain.mesh.neighbour(cell, side);
  if (neighbour != NO_NEIGHBOUR && domain.isKinetic(neighbour)) return 0;
  return domain.halfFluxAt(domain.mesh.face(cell, side), point, side & 1);
}

/** What leaves through each side, and on the boundary what comes in too. */
export function writeTensorFluxes(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const gas = work.gas;
  if (mesh.nodes == 1) describeNode(domain, work, cell, 0);
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    for (let point = 0; point < basis.lines; point++) {
      const low = inline.always(outletOf(domain, cell, 2 * axis, point));
      const high = inline.always(outletOf(domain, cell, 2 * axis + 1, point));
      if (mesh.nodes == 1) {
        // All four sides see the same gas.
        writeHalfFluxes(low, high, gas, axis);
        continue;
      }
      describeTrace(domain, work, cell, basis, point, basis.end(0));
      writeHalfFluxes(low, 0, gas, axis);
      describeTrace(domain, work, cell, basis, point, basis.end(1));
      writeHalfFluxes(0, high, gas, axis);
    }
  }
  for (let side = 0; side < 2 * mesh.dimensions; side++) {
    if (mesh.neighbour(cell, side) != NO_NEIGHBOUR) continue;
    for (let point = 0; point < mesh.basis(side >> 1).lines; point++)
      writeBoundaryFlux(domain, work, cell, side, point);
  }
}
