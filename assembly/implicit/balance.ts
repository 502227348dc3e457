// The end of a stage. Its iteration stopped short of the answer, so the gas has gained or lost a little that no
// boundary accounts for. That is handed back where the step has changed the gas, in proportion to the change.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { addChange, addScaled, clearBlock } from '../math/blocks';
import { PAIR_BYTES, lengthOf, minus, plus, plusProduct } from '../math/pair';
import { NO_NEIGHBOUR } from '../mesh';
import { readState, stateAt } from '../steady/unknowns';
import { ALL_QUADRANTS, VelocityGrid, signOf } from '../velocity/grid';
import { blendMaxwellian, tryMaxwellian } from '../velocity/maxwellian';
import { measureConserved } from '../velocity/moments';
import { fitNearestMaxwellian } from '../velocity/nearest';
import { removeConserved } from '../velocity/removal';
import { Workspace } from '../workspace';
import { FIRST_STAGE, STAGES_IN_A_STEP, START } from './stages';

// Of the typical state. Where nothing changes, the rounding that is to be handed back still needs a place.
const LEAST_CHANGE: f64 = 1e-9;

/** [cell]: what the cell holds beyond its base and its boundaries' fluxes; then its `writeChange`, integrated. */
function balanceOf(domain: Domain, cell: i32): usize {
  return domain.steady.implicit.balances + <usize>(2 * cell) * CONSERVED_BYTES;
}

/** Leaves in the workspace how far each conserved variable has moved in this step. */
function writeChange(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  const now = domain.conservedAt(cell, node),
    start = domain.conservedAt(cell, START * domain.mesh.nodes + node);
  const least = LEAST_CHANGE * Conserved.at(now).mass,
    speed = domain.steady.speed;
  Conserved.at(work.point).assign(least, least * speed, least * speed, least * speed * speed);
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    const change = f64x2.abs(minus(v128.load(now + part), v128.load(start + part)));
    v128.store(work.point + part, plus(v128.load(work.point + part), change));
  }
}

function addBoundaryFluxes(domain: Domain, cell: i32, out: usize): void {
  const mesh = domain.mesh;
  for (let side = 0; side < 2 * mesh.dimensions; side++) {
    if (mesh.neighbour(cell, side) != NO_NEIGHBOUR) continue;
    for (let point = 0; point < mesh.basis(side >> 1).lines; point++) {
      const length = mesh.isMapped
        ? lengthOf(mesh.fluxNormal(cell, side, point))
        : mesh.faceGirth(cell, side, point) / mesh.inverseWidth(cell, 1 - (side >> 1));
      const factor =
        (signOf(side & 1) * length * mesh.basis(1 - (side >> 1)).weights[point]) /
        domain.steady.stepRate;
      for (let wind = 0; wind < 2 && factor != 0; wind++)
        addScaled(
          out,
          factor,
          domain.halfFluxAt(mesh.face(cell, side), point, wind),
          CONSERVED_BYTES,
        );
    }
  }
}

/** The next point is nearer to the answer than the last sweep was, so the stage ends in that state. */
export function adoptState(domain: Domain, work: Workspace, cell: i32): void {
  const steady = domain.steady,
    nodes = domain.mesh.nodes;
  const totals = steady.totals + <usize>cell * CONSERVED_BYTES,
    surplus = balanceOf(domain, cell);
  const share = domain.stage.index == 0 ? 0 : STAGES_IN_A_STEP - 1;
  clearBlock(totals, CONSERVED_BYTES);
  clearBlock(surplus, 2 * CONSERVED_BYTES);
  for (let node = 0; node < nodes; node++) {
    const conserved = domain.conservedAt(cell, node);
    const volume = domain.mesh.weightsOf(cell)[node] * domain.mesh.volume(cell);
    readState(steady, work.gas, stateAt(domain, steady.anderson.next, cell, node));
    work.gas.writeConserved(conserved);
    addScaled(totals, volume, conserved, CONSERVED_BYTES);
    const start = domain.conservedAt(cell, START * nodes + node);
    addChange(surplus, CONSERVED_BYTES, surplus, volume, conserved, start);
    addChange(
      surplus,
      CONSERVED_BYTES,
      surplus,
      -share * volume,
      domain.conservedAt(cell, FIRST_STAGE * nodes + node),
      start,
    );
    writeChange(domain, work, cell, node);
    addScaled(surplus + CONSERVED_BYTES, volume, work.point, CONSERVED_BYTES);
  }
  addBoundaryFluxes(domain, cell, surplus);
}

/** Adds a share of the Maxwellian of some moments. False if the grid does not hold it. */
function addMaxwellian(
  grid: VelocityGrid,
  work: Workspace,
  out: usize,
  conserved: usize,
  share: f64,
): bool {
  work.gas.setConserved(conserved);
  if (!tryMaxwellian(grid, work)) return false;
  blendMaxwellian(grid, work, out, ALL_QUADRANTS, out, 1, share);
  return true;
}

/** Gives f some moments, and keeps its departure from equilibrium. */
function imposeMoments(grid: VelocityGrid, work: Workspace, out: usize, conserved: usize): void {
  measureConserved(grid, work.updated, out);
  if (
    addMaxwellian(grid, work, out, work.updated, -1) &&
    addMaxwellian(grid, work, out, conserved, 1)
  )
    return;
  // The grid need not hold the thin gas ahead of a front.
  work.gas.setConserved(conserved);
  fitNearestMaxwellian(grid, work);
  removeConserved(grid, work, out, conserved);
}

/** The region's shifts are shares of each node's change. */
export function endStage(domain: Domain, work: Workspace, cell: i32): void {
  const shifts = domain.steady.shifts + <usize>domain.steady.regions[cell] * CONSERVED_BYTES;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const conserved = domain.conservedAt(cell, node);
    writeChange(domain, work, cell, node);
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES)
      v128.store(
        conserved + part,
        plusProduct(
          v128.load(conserved + part),
          v128.load(shifts + part),
          v128.load(work.point + part),
        ),
      );
    imposeMoments(domain.grid, work, domain.distributionAt(cell, node), conserved);
  }
}
