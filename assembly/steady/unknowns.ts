// Everything that one sweep hands to the next is one vector of numbers of about unit size:
//
//   the state at each node: log p, ux, uy and log T, so that no extrapolation makes it negative;
//   the moments that the collision target depends on: q over p√T, or the stress over p; in a molecular gas, first its excess over T;
//   the flattening of each cell along each axis;
//   what the cuts remember; and under a force, f − M over the density.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Collision, Gas } from '../gas';
import { multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, pair } from '../math/pair';
import { Span } from '../span';
import { exchangeShare } from '../velocity/collision';
import { VelocityGrid } from '../velocity/grid';
import { Workspace } from '../workspace';
import { NodeTarget, Steady } from './state';

@unmanaged
export class NodeState {
  logPressure: f64;
  ux: f64;
  uy: f64;
  logTemperature: f64;

  @inline
  static at(address: usize): NodeState {
    return changetype<NodeState>(address);
  }
}

/** Counted over the gas cells. */
export function nodeIndex(domain: Domain, cell: i32, node: i32): usize {
  return <usize>(domain.steady.ordinals[cell] * domain.mesh.nodes + node);
}

export function stateAt(domain: Domain, vector: usize, cell: i32, node: i32 = 0): usize {
  return vector + nodeIndex(domain, cell, node) * CONSERVED_BYTES;
}

export function readState(steady: Steady, gas: Gas, from: usize): void {
  const state = NodeState.at(from);
  const density = steady.density * Math.exp(state.logPressure - state.logTemperature);
  const speed = steady.speed;
  gas.setEquilibrium(
    density,
    speed * state.ux,
    speed * state.uy,
    speed * speed * Math.exp(state.logTemperature),
  );
}

export function writeState(steady: Steady, out: usize, gas: Gas): void {
  const state = NodeState.at(out);
  const perSpeed = 1 / steady.speed;
  state.logTemperature = Math.log(gas.temperature * perSpeed * perSpeed);
  state.logPressure = Math.log(gas.density / steady.density) + state.logTemperature;
  state.ux = gas.ux * perSpeed;
  state.uy = gas.uy * perSpeed;
}

/** Sweeps split the Boltzmann operator into Shakhov's and a remainder. */
function needsHeatFlux(domain: Domain): bool {
  return domain.transport.collision == Collision.Shakhov || domain.isBoltzmann;
}

/** The excess, if there is one, comes just before these. */
function momentsAt(domain: Domain, vector: usize, cell: i32, node: i32): Span<f64> {
  const steady = domain.steady;
  const index =
    <usize>steady.momentCount * nodeIndex(domain, cell, node) + <usize>domain.grid.isMolecular;
  return changetype<Span<f64>>(vector + steady.momentsOffset + index * sizeof<f64>());
}

/** Gives the gas the stress or heat flux of a node. */
export function readMoments(domain: Domain, gas: Gas, vector: usize, cell: i32, node: i32): void {
  const moments = momentsAt(domain, vector, cell, node);
  const pressure = gas.density * gas.temperature;
  if (domain.grid.isMolecular) gas.excess = gas.temperature * moments[-1];
  if (needsHeatFlux(domain)) {
    const unit = pressure * Math.sqrt(gas.temperature);
    gas.heatX = unit * moments[0];
    gas.heatY = unit * moments[1];
  } else if (domain.transport.collision == Collision.EsBgk) {
    gas.stressXX = pressure * moments[0];
    gas.stressXY = pressure * moments[1];
    gas.stressYY = pressure * moments[2];
  }
}

// Beyond this, Shakhov's target does not change with the heat flux, and no distribution has such a stress.
const MOST_MOMENT: f64 = 4;
// Of the excess over T, beyond what a sweep finds. Far from the answer, that is no guide.
const MOST_LEAP: f64 = 0.03;

function bounded(moment: f64): f64 {
  return Math.max(-MOST_MOMENT, Math.min(MOST_MOMENT, moment));
}

export function writeMoments(domain: Domain, vector: usize, gas: Gas, cell: i32, node: i32): void {
  const moments = momentsAt(domain, vector, cell, node);
  const perPressure = 1 / (gas.density * gas.temperature);
  if (needsHeatFlux(domain)) {
    const perUnit = perPressure / Math.sqrt(gas.temperature);
    moments[0] = bounded(perUnit * gas.heatX);
    moments[1] = bounded(perUnit * gas.heatY);
  } else if (domain.transport.collision == Collision.EsBgk) {
    moments[0] = bounded(perPressure * gas.stressXX);
    moments[1] = bounded(perPressure * gas.stressXY);
    moments[2] = bounded(perPressure * gas.stressYY);
  }
}

/**
 * A sweep closes only the share of the excess's gap that is exchanged, or carried out of the cell. In a gas that
 * exchanges slowly that would take hundreds of sweeps, so the change is scaled up by as much.
 */
export function writeExcess(domain: Domain, observed: Gas, cell: i32, node: i32): void {
  const mesh = domain.mesh,
    anderson = domain.steady.anderson;
  let crossings: f64 = 0;
  for (let axis = 0; axis < mesh.dimensions; axis++)
    crossings +=
      <f64>(mesh.basis(axis).nodes * mesh.basis(axis).nodes) * mesh.inverseWidth(cell, axis);
  crossings *= Math.sqrt(observed.temperature) + Math.hypot(observed.ux, observed.uy);
  crossings += domain.steady.stepRate;
  const carried = crossings / (crossings + targetAt(domain, cell, node).rate);
  const closed = Math.min(1, carried + (1 - carried) * exchangeShare(domain.transport));
  const old = momentsAt(domain, anderson.point, cell, node)[-1];
  const change = observed.excess / observed.temperature - old;
  const leap = change * (1 / closed - 1);
  momentsAt(domain, anderson.image, cell, node)[-1] = bounded(
    old + change + leap / (1 + Math.abs(leap) / MOST_LEAP),
  );
}

/** From the conserved variables, for the first sweep. */
export function seedCell(domain: Domain, work: Workspace, cell: i32): void {
  for (let node = 0; node < domain.mesh.nodes; node++) {
    work.gas.setConserved(domain.conservedAt(cell, node));
    writeState(domain.steady, stateAt(domain, domain.steady.anderson.next, cell, node), work.gas);
  }
}

/**
 * Takes some whole quadrants from the unknowns' units, or `isTowards` them. In those, a distribution's norm
 * compares with a node's state. `out` may be `from`.
 */
export function convertUnits(
  grid: VelocityGrid,
  gas: Gas,
  out: usize,
  from: usize,
  bytes: usize,
  isTowards: bool,
): void {
  const size = (2 * gas.density) / Math.sqrt(<f64>(grid.bytes / PAIR_BYTES));
  for (let at: usize = 0; at < bytes; at += grid.layerBytes) {
    const energy = size * gas.temperature;
    const unit =
      at % grid.quadrantBytes == 0 ? pair(size, energy) : both(grid.isMolecular ? energy : size);
    multiplyBlock(
      out + at,
      from + at,
      isTowards ? f64x2.div(both(1), unit) : unit,
      grid.layerBytes,
    );
  }
}

export function targetAt(domain: Domain, cell: i32, node: i32): NodeTarget {
  return changetype<NodeTarget>(
    domain.steady.targets + nodeIndex(domain, cell, node) * domain.steady.targetBytes,
  );
}
