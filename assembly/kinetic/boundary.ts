// The boundary rules on the velocity grid.
import { describeEmission, kindOf, mirroredShare, valuesAt } from '../boundaries';
import { BoundaryKind, BoundaryValue } from '../boundary-table';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { halfMassFlux, measureHalfFlux, outwardNormal, writeEntering } from '../mapped/halves';
import { addObliqueImage } from '../mapped/mirror';
import { clearBlock, multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, first, lengthOf, plusProduct, scaled, second } from '../math/pair';
import { ALL_QUADRANTS, VelocityGrid, entering, leaving, signOf } from '../velocity/grid';
import {
  blendMaxwellian,
  fitMaxwellian,
  maxwellianMassFlux,
  writeMaxwellian,
} from '../velocity/maxwellian';
import { measureFlux } from '../velocity/moments';
import { fitNearestMaxwellian } from '../velocity/nearest';
import {
  MOST_WALL_TRIES,
  guessWallTemperature,
  isGivenHeat,
  mendWallTemperature,
} from '../wall-heat';
import { Workspace } from '../workspace';
import { interpolateLines, quadrantsTowards, traceOf } from './traces';

/** Adds a share of the mirror image of what leaves. */
function reflect(
  grid: VelocityGrid,
  incoming: usize,
  outgoing: usize,
  side: i32,
  share: f64,
): void {
  for (let left = leaving(side) & grid.allQuadrants; left != 0; left &= left - 1) {
    const from = outgoing + grid.offsetOf(ctz(left));
    const to = incoming + grid.offsetOf(ctz(left) ^ (1 << (side >> 1)));
    for (let at: usize = 0; at < grid.quadrantBytes; at += PAIR_BYTES) {
      v128.store(to + at, plusProduct(v128.load(to + at), both(share), v128.load(from + at)));
    }
  }
}

/** Fits the Maxwellian that a boundary emits at a point. False if the grid holds only one near it. */
function fitEmission(domain: Domain, work: Workspace, cell: i32, side: i32, point: i32): bool {
  describeEmission(domain, work.gas, cell, side, point);
  const temperature = work.gas.temperature;
  // These follow the gas inside, which may be an iterate of sweeps, or ahead of the grid's growth.
  const follows =
    isGivenHeat(valuesAt(domain, cell, side, point)) ||
    (kindOf(domain, cell, side) == BoundaryKind.Pressure && changetype<usize>(domain.steady) != 0);
  if (follows) fitNearestMaxwellian(domain.grid, work);
  else fitMaxwellian(domain.grid, work);
  return work.gas.temperature == temperature;
}

/** A mapped cell's face is taken as lying along an axis if its normal is off by less than this. */
const ALIGNMENT: f64 = 1e-13;

/** The side of a square that faces the same way, or −1. */
function alignedSide(outwards: v128): i32 {
  const x = first(outwards),
    y = second(outwards);
  if (Math.abs(y) <= ALIGNMENT * Math.abs(x)) return <i32>(x > 0);
  return Math.abs(x) <= ALIGNMENT * Math.abs(y) ? 2 + <i32>(y > 0) : -1;
}

/** What the molecules that enter, or those that leave, carry outwards. It is left in the workspace. */
function fluxOf(grid: VelocityGrid, work: Workspace, enters: bool): Conserved {
  const at = work.facePoint,
    from = enters ? at.incoming : at.outgoing;
  if (at.aligned < 0) measureHalfFlux(grid, work.point, from, at.outwards, enters);
  else {
    measureFlux(grid, work, work.point, from, at.aligned ^ (<i32>enters));
    multiplyBlock(work.point, work.point, both(signOf(at.aligned & 1)), CONSERVED_BYTES);
  }
  return Conserved.at(work.point);
}

/** The mass that the fitted Maxwellian sends in. The grid's own sum, so that a wall cannot leak. */
function emittedMass(grid: VelocityGrid, work: Workspace): f64 {
  const at = work.facePoint;
  if (at.aligned < 0) return -halfMassFlux(grid, work, at.outwards, true);
  return -signOf(at.aligned & 1) * maxwellianMassFlux(grid, work, at.aligned ^ 1);
}

/** Sends in a share of the fitted Maxwellian, beside what was coming if it `keeps` that. */
function emit(grid: VelocityGrid, work: Workspace, share: f64, keeps: bool): void {
  const at = work.facePoint;
  if (at.aligned < 0) {
    if (share != 0) writeMaxwellian(grid, work, work.departure, ALL_QUADRANTS, 1);
    writeEntering(grid, at.incoming, work.departure, at.outwards, share, keeps);
  } else if (share != 0)
    blendMaxwellian(
      grid,
      work,
      at.incoming,
      entering(at.aligned),
      keeps ? at.incoming : 0,
      1,
      share,
    );
  else
    for (let left = entering(at.aligned) & grid.allQuadrants; left != 0 && !keeps; left &= left - 1)
      clearBlock(at.incoming + grid.offsetOf(ctz(left)), grid.quadrantBytes);
}

function addImage(grid: VelocityGrid, work: Workspace, share: f64): void {
  const at = work.facePoint;
  if (at.aligned < 0) addObliqueImage(grid, work, at.incoming, at.outgoing, at.outwards, share);
  else reflect(grid, at.incoming, at.outgoing, at.aligned, share);
}

/**
 * A wall's Maxwellian M has the density at which it would bring the mass that arrives. One that vibrates
 * mirrors only the departure from M, which is exact to first order in its speed.
 */
function applyWall(domain: Domain, work: Workspace, cell: i32, side: i32, point: i32): bool {
  const grid = domain.grid;
  const mirrored = mirroredShare(domain, cell, side, point);
  const receding = valuesAt(domain, cell, side, point)[BoundaryValue.Receding];
  let isHeld = true;
  if (mirrored == 1 && receding == 0) emit(grid, work, 0, false);
  else {
    isHeld = fitEmission(domain, work, cell, side, point);
    const arriving = fluxOf(grid, work, false).mass;
    const density = arriving / (emittedMass(grid, work) + receding);
    emit(grid, work, (receding == 0 ? 1 - mirrored : 1) * density, false);
    if (receding != 0 && mirrored > 0) {
      work.gas.ux -= (2 * receding * work.facePoint.outwardsX) / lengthOf(work.facePoint.outwards);
      work.gas.uy -= (2 * receding * work.facePoint.outwardsY) / lengthOf(work.facePoint.outwards);
      fitNearestMaxwellian(grid, work);
      emit(grid, work, -mirrored * density, true);
    }
  }
  if (mirrored > 0) addImage(grid, work, mirrored);
  return isHeld;
}

function applyWallGivenHeat(
  domain: Domain,
  work: Workspace,
  cell: i32,
  side: i32,
  point: i32,
): void {
  const values = valuesAt(domain, cell, side, point);
  const ux = values[BoundaryValue.Ux],
    uy = values[BoundaryValue.Uy];
  const heatCapacity = work.gas.heatCapacity;
  const arriving = fluxOf(domain.grid, work, false);
  const mass = arriving.mass,
    energy = arriving.energyInFrame(ux, uy);
  guessWallTemperature(values, mass, energy, heatCapacity);
  for (
    let tries = 0;
    tries < MOST_WALL_TRIES && applyWall(domain, work, cell, side, point);
    tries++
  ) {
    const sent = fluxOf(domain.grid, work, true);
    if (
      !mendWallTemperature(
        values,
        mass,
        mass + sent.mass,
        energy + sent.energyInFrame(ux, uy),
        heatCapacity,
      )
    )
      return;
  }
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
  const grid = domain.grid,
    mesh = domain.mesh,
    at = work.facePoint;
  const kind = kindOf(domain, cell, side);
  for (let point = 0; point < mesh.basis(side >> 1).lines; point++) {
    const outwards = mesh.isMapped
      ? outwardNormal(mesh, cell, side, point)
      : scaled(signOf(side & 1), mesh.unitNormal(cell, side, point));
    v128.store(changetype<usize>(at), outwards);
    at.aligned = alignedSide(outwards);
    at.incoming = incoming + <usize>point * grid.bytes;
    at.outgoing = outgoing + <usize>point * grid.bytes;
    if (kind == BoundaryKind.Vacuum) emit(grid, work, 0, false);
    else if (kind == BoundaryKind.Reservoir || kind == BoundaryKind.Pressure) {
      fitEmission(domain, work, cell, side, point);
      emit(grid, work, 1, false);
    } else if (kind == BoundaryKind.Wall && isGivenHeat(valuesAt(domain, cell, side, point)))
      applyWallGivenHeat(domain, work, cell, side, point);
    else applyWall(domain, work, cell, side, point);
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
