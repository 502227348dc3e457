// Zhang and Shu's (2010) limiter. It checks a cell at its nodes and on its faces.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { sumOverNodes, weightedSum } from '../math/blocks';
import { PAIR_BYTES, both, larger, minus, smaller } from '../math/pair';
import { Mesh, averageCell } from '../mesh';
import { measureConserved } from '../velocity/moments';
import { Failure, Workspace } from '../workspace';
import { shrinkCell, shrinkPair } from './shrink';

// Floors, relative to the cell's mean. Tiny ones would admit gas that no velocity grid can hold.
const LEAST_DENSITY: f64 = 0.1;
const LEAST_TEMPERATURE: f64 = 0.5;
// A cell is rough if its mass or energy strays this far from the mean.
const ROUGHNESS: f64 = 0.3;

/** Writes one pair of a cell's values at each check point, every `outStride` bytes. */
function gather(mesh: Mesh, out: usize, outStride: usize, nodes: usize, bytes: usize): usize {
  for (let node = 0; node < mesh.nodes; node++, out += outStride) {
    v128.store(out, v128.load(nodes + <usize>node * bytes));
  }
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const basis = mesh.basis(axis);
    const count = basis.nodes;
    const stride = <usize>basis.nodeStride * bytes;
    for (let line = 0; line < basis.lines; line++) {
      const start = nodes + <usize>(line * basis.lineStride) * bytes;
      for (let check = 0; check < basis.checkCount; check++, out += outStride) {
        const weights = basis.checks.from(check * count);
        v128.store(out, inline.always(weightedSum(count, weights, start, stride)));
      }
    }
  }
  return out;
}

/** The mean goes to the workspace's point and gas. Returns the end of the list of checks. */
function gatherConserved(mesh: Mesh, work: Workspace, cell: i32, conserved: usize): usize {
  averageCell(mesh, cell, work.point, conserved);
  work.gas.setConserved(work.point);
  gather(mesh, work.checks + PAIR_BYTES, CONSERVED_BYTES, conserved + PAIR_BYTES, CONSERVED_BYTES);
  return gather(mesh, work.checks, CONSERVED_BYTES, conserved, CONSERVED_BYTES);
}

/** Energy counts in the frame that moves with the cell. */
function isRough(work: Workspace, end: usize): bool {
  const gas = work.gas;
  const heat = gas.heatCapacity * gas.density * gas.temperature;
  for (let at = work.checks; at < end; at += CONSERVED_BYTES) {
    const check = Conserved.at(at);
    if (Math.abs(check.mass - gas.density) > ROUGHNESS * gas.density) return true;
    if (Math.abs(check.energyInFrame(gas.ux, gas.uy) - heat) > ROUGHNESS * heat) return true;
  }
  return false;
}

/** The heat above the floor is concave in the conserved variables, so a chord bounds it. */
export function admissibleShare(
  work: Workspace,
  start: usize,
  end: usize,
  leastDensity: f64,
  leastTemperature: f64,
): f64 {
  const mean = Conserved.at(work.point);
  const floor = work.gas.heatCapacity * leastTemperature * work.gas.temperature;
  const meanHeat = mean.mass * (work.gas.heatCapacity * work.gas.temperature - floor);
  let least: f64 = 1;
  for (let at = start; at < end; at += CONSERVED_BYTES) {
    const check = Conserved.at(at);
    let share =
      check.mass < leastDensity * mean.mass
        ? ((1 - leastDensity) * mean.mass) / (mean.mass - check.mass)
        : 1;
    const mass = mean.mass + share * (check.mass - mean.mass);
    const momentumX = mean.momentumX + share * (check.momentumX - mean.momentumX);
    const momentumY = mean.momentumY + share * (check.momentumY - mean.momentumY);
    const energy = mean.energy + share * (check.energy - mean.energy);
    const heatTimesMass =
      (energy - floor * mass) * mass - 0.5 * (momentumX * momentumX + momentumY * momentumY);
    if (heatTimesMass < 0) share *= meanHeat / (meanHeat - heatTimesMass / mass);
    if (share < least) least = share;
  }
  return least;
}

/** Makes the distribution itself positive, velocity by velocity. */
function limitDistributions(
  domain: Domain,
  work: Workspace,
  cell: i32,
  conserved: usize,
  distributions: usize,
): void {
  const mesh = domain.mesh;
  const bytes = domain.grid.bytes;
  for (let at = distributions; at < distributions + bytes; at += PAIR_BYTES) {
    const end = gather(mesh, work.checks, PAIR_BYTES, at, bytes);
    let least = both(0);
    for (let check = work.checks; check < end; check += PAIR_BYTES)
      least = smaller(least, v128.load(check));
    const isNegative = f64x2.lt(least, both(0));
    if (!v128.any_true(isNegative)) continue;
    const mean = sumOverNodes(mesh.nodes, mesh.weightsOf(cell), at, bytes);
    const room = larger(mean, both(0));
    const share = v128.bitselect(f64x2.div(room, minus(room, least)), both(1), isNegative);
    shrinkPair(at, mesh.nodes, bytes, mean, share);
  }
  for (let node = 0; node < mesh.nodes; node++) {
    measureConserved(
      domain.grid,
      conserved + <usize>node * CONSERVED_BYTES,
      distributions + <usize>node * bytes,
    );
  }
}

/**
 * `distributions` is 0 for a fluid cell. In a rough kinetic cell, or one `isExposed` to much thinner
 * gas, positive moments are not enough: a negative tail would stream out and drain a neighbour.
 */
export function limitToPositive(
  domain: Domain,
  work: Workspace,
  cell: i32,
  conserved: usize,
  distributions: usize,
  isExposed: bool,
): void {
  let end = gatherConserved(domain.mesh, work, cell, conserved);
  if (!work.gas.isPhysical) return work.fail(Failure.NotPhysical);
  const rough = isRough(work, end);
  if (distributions && (rough || isExposed)) {
    limitDistributions(domain, work, cell, conserved, distributions);
    end = gatherConserved(domain.mesh, work, cell, conserved);
  }
  const share = admissibleShare(work, work.checks, end, LEAST_DENSITY, LEAST_TEMPERATURE);
  if (share < 1) shrinkCell(domain, cell, conserved, distributions, share);
}
