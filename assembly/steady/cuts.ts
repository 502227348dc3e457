// The inflow of each cut before a sweep, and what the cut remembers after it. It remembers the excess
// over the Maxwellian of the gas there, so a correction of the moments carries over to the cut by itself.
import { isOutflow } from '../boundaries';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { applyBoundary } from '../kinetic/boundary';
import { quadrantsTowards, recordFlux } from '../kinetic/traces';
import { halfMassFlux, outwardNormal } from '../mapped/halves';
import { addScaled, copyBlock, interpolateBlock, multiplyBlock } from '../math/blocks';
import { both, dot, first, pair, second } from '../math/pair';
import { NO_NEIGHBOUR } from '../mesh';
import { signOf } from '../velocity/grid';
import { blendMaxwellian, maxwellianMassFlux, writeMaxwellian } from '../velocity/maxwellian';
import { fitNearestMaxwellian } from '../velocity/nearest';
import { Workspace } from '../workspace';
import { Cut, Memory } from './state';
import { convertUnits, readState, stateAt } from './unknowns';

/** Fits the Maxwellian that a cut's excess counts from. Any would do; the closer, the fewer sweeps. */
function fitBaseline(domain: Domain, work: Workspace, vector: usize, cut: Cut, point: i32): void {
  const basis = domain.mesh.basis(cut.side >> 1);
  const gas = work.gas;
  const line = stateAt(domain, vector, cut.cell, point * basis.lineStride);
  interpolateBlock(
    work.point,
    CONSERVED_BYTES,
    basis.nodes,
    basis.end(cut.side),
    line,
    <usize>basis.nodeStride * CONSERVED_BYTES,
  );
  readState(domain.steady, gas, work.point);
  if (cut.memory == Memory.Mass) {
    // No mass crosses a wall in the end, and gas that sped away from it would send it none to count from.
    const most = 0.5 * Math.sqrt(gas.temperature);
    const normal = domain.mesh.unitNormal(cut.cell, cut.side, point);
    const speed = dot(pair(gas.ux, gas.uy), normal);
    const excess = speed - Math.max(-most, Math.min(most, speed));
    gas.ux -= excess * first(normal);
    gas.uy -= excess * second(normal);
  }
  fitNearestMaxwellian(domain.grid, work);
}

/** A distribution's excess holds only the quadrants that leave, one after another. */
function excessAt(domain: Domain, vector: usize, cut: Cut, point: i32): usize {
  return (
    vector +
    cut.offset +
    <usize>point *
      (cut.memory == Memory.Mass
        ? sizeof<f64>()
        : domain.grid.bytes >> (<usize>!domain.mesh.isMapped))
  );
}

function recallOutflow(
  domain: Domain,
  work: Workspace,
  out: usize,
  vector: usize,
  cut: Cut,
  point: i32,
): void {
  const grid = domain.grid;
  const quadrants = quadrantsTowards(domain.mesh, cut.side) & grid.allQuadrants;
  let excess = excessAt(domain, vector, cut, point);
  fitBaseline(domain, work, vector, cut, point);
  if (cut.memory == Memory.Mass)
    return writeMaxwellian(grid, work, out, quadrants, Math.max(0, 1 + load<f64>(excess)));
  for (let left = quadrants; left != 0; left &= left - 1, excess += grid.quadrantBytes)
    convertUnits(grid, work.gas, out + grid.offsetOf(ctz(left)), excess, grid.quadrantBytes, false);
  blendMaxwellian(grid, work, out, quadrants, out, 1, 1);
}

/** Writes what a vector of unknowns sends in through a cut, and records its flux. */
function fillInflow(domain: Domain, work: Workspace, vector: usize, cut: Cut): void {
  if (domain.mesh.isOnAxis(cut.cell, cut.side)) return;
  const source = domain.steady.cuts[cut.source];
  // What the other side of a seam remembers is the inflow already. A boundary works on it first.
  const isSeam = source != cut;
  const recalled = isSeam ? cut.face : work.faces[cut.side];
  for (
    let point = 0;
    point < domain.mesh.basis(cut.side >> 1).lines && source.memory != Memory.Nothing;
    point++
  )
    recallOutflow(
      domain,
      work,
      recalled + <usize>point * domain.grid.bytes,
      vector,
      source,
      isSeam ? domain.mesh.facingPoint(cut.cell, cut.side, point) : point,
    );
  if (!isSeam) applyBoundary(domain, work, cut.cell, cut.side, cut.face, recalled);
  recordFlux(domain, work, cut.cell, cut.side, cut.face, cut.side ^ 1);
}

function inwardFluxAt(domain: Domain, cut: Cut, point: i32): usize {
  return domain.halfFluxAt(domain.mesh.face(cut.cell, cut.side), point, (cut.side & 1) ^ 1);
}

export function openCut(domain: Domain, work: Workspace, cut: Cut): void {
  if (isOutflow(domain, cut.cell, cut.side)) return;
  fillInflow(domain, work, domain.steady.anderson.point, cut);
  for (let point = 0; point < domain.mesh.basis(cut.side >> 1).lines; point++)
    copyBlock(
      cut.inflows + <usize>point * CONSERVED_BYTES,
      inwardFluxAt(domain, cut, point),
      CONSERVED_BYTES,
    );
}

/** Once the image holds the state that the sweep found. */
export function rememberOutflow(domain: Domain, work: Workspace, cut: Cut): void {
  const grid = domain.grid;
  const mesh = domain.mesh;
  const image = domain.steady.anderson.image;
  const quadrants = quadrantsTowards(domain.mesh, cut.side) & grid.allQuadrants;
  if (mesh.neighbour(cut.cell, cut.side) == NO_NEIGHBOUR)
    recordFlux(domain, work, cut.cell, cut.side, cut.face, cut.side);
  for (
    let point = 0;
    point < mesh.basis(cut.side >> 1).lines && cut.memory != Memory.Nothing;
    point++
  ) {
    let excess = excessAt(domain, image, cut, point);
    fitBaseline(domain, work, image, cut, point);
    if (cut.memory == Memory.Mass) {
      const arriving = Conserved.at(
        domain.halfFluxAt(mesh.face(cut.cell, cut.side), point, cut.side & 1),
      ).mass;
      const expected = mesh.isMapped
        ? signOf(cut.side & 1) *
          halfMassFlux(grid, work, outwardNormal(mesh, cut.cell, cut.side, point), false)
        : maxwellianMassFlux(grid, work, cut.side);
      store<f64>(excess, arriving / expected - 1);
      continue;
    }
    blendMaxwellian(
      grid,
      work,
      work.departure,
      quadrants,
      cut.face + <usize>point * grid.bytes,
      1,
      -1,
    );
    for (let left = quadrants; left != 0; left &= left - 1, excess += grid.quadrantBytes)
      convertUnits(
        grid,
        work.gas,
        excess,
        work.departure + grid.offsetOf(ctz(left)),
        grid.quadrantBytes,
        true,
      );
  }
}

/** Finds the inflow that the image implies, and by how much it exceeds the one that the sweep had. */
export function closeCut(domain: Domain, work: Workspace, cut: Cut): void {
  if (isOutflow(domain, cut.cell, cut.side))
    return recordFlux(domain, work, cut.cell, cut.side, cut.face, cut.side ^ 1);
  fillInflow(domain, work, domain.steady.anderson.image, cut);
  for (let point = 0; point < domain.mesh.basis(cut.side >> 1).lines; point++) {
    const used = cut.inflows + <usize>point * CONSERVED_BYTES;
    multiplyBlock(used, used, both(-1), CONSERVED_BYTES);
    addScaled(used, 1, inwardFluxAt(domain, cut, point), CONSERVED_BYTES);
  }
}
