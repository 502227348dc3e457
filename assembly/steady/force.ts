// A body force in a sweep. Its term F f = a·∇ᵥf is taken from the last sweep. That alone diverges where
// the force outruns the collisions. There, f is also drawn towards its last value, as if by more collisions,
// and the change that a sweep makes to f − M is divided by 1 + F/ν along each velocity axis.
// This is the splitting of Douglas and Rachford, and neither part moves the answer.
import { Domain } from '../domain';
import { Gas } from '../gas';
import { divideByBlock } from '../linear/dense';
import { addScaled, clearBlock, multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, plusProduct } from '../math/pair';
import { Span } from '../span';
import { addForceOnDeparture, addForceOnMaxwellian } from '../velocity/force';
import { ALL_QUADRANTS, VelocityAxis } from '../velocity/grid';
import { blendMaxwellian } from '../velocity/maxwellian';
import { fitNearestMaxwellian } from '../velocity/nearest';
import { removeConserved } from '../velocity/removal';
import { Workspace } from '../workspace';
import { convertUnits, nodeIndex, readState, stateAt, targetAt } from './unknowns';

// A molecule also forgets its past by flying off. These shares of a flight across the passage, and of its rate, balance stability against speed.
const SHORTEST_FLIGHT: f64 = 0.3;
const ESCAPE_SHARE: f64 = 0.1;
// Of the rate of forgetting. A weaker force needs no filter.
const STRONG_FORCE: f64 = 0.3;
// In the time between collisions, real or not, a force may change a velocity by the thermal speed over this.
const INERTIA: f64 = 5;

function departureAt(domain: Domain, vector: usize, cell: i32, node: i32): usize {
  return (
    vector + domain.steady.departuresOffset + nodeIndex(domain, cell, node) * domain.grid.bytes
  );
}

function fitNodeMaxwellian(
  domain: Domain,
  work: Workspace,
  vector: usize,
  cell: i32,
  node: i32,
): void {
  readState(domain.steady, work.gas, stateAt(domain, vector, cell, node));
  fitNearestMaxwellian(domain.grid, work);
}

/** Counted from −cutoff: a node of the half of an axis towards which a force pushes. */
function leeNode(axis: VelocityAxis, force: f64, node: i32): i32 {
  return force > 0 ? axis.points / 2 + node : axis.points / 2 - 1 - node;
}

/** Lets what the force pushes to the cutoff leave the grid. In thin gas it would pile up there without end. */
function drainTail(axis: VelocityAxis, out: usize, from: usize, force: f64): void {
  const derivative = axis.derivative;
  for (let line = 0; line < derivative.lineCount && force != 0; line++) {
    let trace = both(0);
    for (let node = 0; node < axis.points / 2; node++) {
      const at = derivative.lines[line] + derivative.nodes[leeNode(axis, force, node)];
      trace = plusProduct(
        trace,
        both(derivative.ends[node] * axis.inverseWeights[node]),
        v128.load(from + at),
      );
    }
    for (let node = 0; node < axis.points / 2; node++) {
      const at = out + derivative.lines[line] + derivative.nodes[leeNode(axis, force, node)];
      v128.store(
        at,
        plusProduct(v128.load(at), both(-Math.abs(force) * derivative.ends[node]), trace),
      );
    }
  }
}

export function leastRateUnderForce(domain: Domain, gas: Gas, cell: i32, node: i32): f64 {
  return (INERTIA * domain.forceSizeAt(cell, node)) / Math.sqrt(gas.temperature);
}

/** Leaves the point's f − M in the workspace's departure, and its Maxwellian fitted. */
export function recallDeparture(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  const grid = domain.grid,
    point = domain.steady.anderson.point;
  fitNodeMaxwellian(domain, work, point, cell, node);
  convertUnits(
    grid,
    work.gas,
    work.departure,
    departureAt(domain, point, cell, node),
    grid.bytes,
    false,
  );
  removeConserved(grid, work, work.departure);
}

/** Fills the cell's slot with −F f. The sweep puts f in its place. */
export function prepareForce(domain: Domain, work: Workspace, cell: i32): void {
  const grid = domain.grid;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const slot = domain.distributionAt(cell, node);
    const target = targetAt(domain, cell, node);
    const forceX = domain.forceAt(cell, node, 0),
      forceY = domain.forceAt(cell, node, 1);
    recallDeparture(domain, work, cell, node);
    clearBlock(slot, grid.bytes);
    if (target.inertia > 0) {
      const share = target.inertia / target.rate;
      for (let axis = 0; axis < grid.axes; axis++)
        drainTail(
          axis == 0 ? grid.x : grid.y,
          slot,
          work.departure,
          share * domain.forceAt(cell, node, axis),
        );
      removeConserved(grid, work, slot);
      addScaled(slot, target.inertia, work.departure, grid.bytes);
      blendMaxwellian(grid, work, slot, ALL_QUADRANTS, slot, 1, target.inertia);
    }
    addForceOnDeparture(grid, work, slot, forceX, forceY);
    addForceOnMaxwellian(grid, work, slot, forceX, forceY);
  }
}

/** Solves (1 + F/ν) x = change in place, along one axis. Crossing the cell's gap adds to ν. */
function divideByForce(
  axis: VelocityAxis,
  room: usize,
  change: usize,
  force: f64,
  rate: f64,
  gap: f64,
): void {
  const derivative = axis.derivative;
  // Rounded up for the elimination, whose extra rows are those of the identity.
  const size = (axis.points + 3) & ~3;
  const matrix = changetype<Span<f64>>(room);
  const lineBytes = <usize>derivative.lineCount * PAIR_BYTES;
  const values = matrix.address(size * size);
  clearBlock(room, <usize>size * (<usize>size * sizeof<f64>() + lineBytes));
  // Each line is a row vector, so the matrix is the transpose.
  for (let entry = 0; entry < derivative.count; entry++)
    matrix[derivative.targetNodes[entry] * size + derivative.sourceNodes[entry]] -=
      force * derivative.weights[entry];
  for (let to = 0; to < axis.points / 2; to++) {
    for (let from = 0; from < axis.points / 2; from++)
      matrix[leeNode(axis, force, to) * size + leeNode(axis, force, from)] +=
        Math.abs(force) * derivative.ends[to] * derivative.ends[from] * axis.inverseWeights[from];
  }
  for (let node = 0; node < axis.points / 2; node++) {
    for (let sign: f64 = -1; sign < 2; sign += 2) {
      const column = matrix.address(leeNode(axis, sign, node) * size);
      multiplyBlock(
        column,
        column,
        both(1 / (rate + axis.speeds[node] / gap)),
        <usize>size * sizeof<f64>(),
      );
    }
  }
  for (let node = 0; node < size; node++) matrix[node * (size + 1)] += 1;
  for (let node = 0; node < axis.points; node++)
    for (let line = 0; line < derivative.lineCount; line++)
      v128.store(
        values + <usize>node * lineBytes + <usize>line * PAIR_BYTES,
        v128.load(change + derivative.nodes[node] + derivative.lines[line]),
      );
  divideByBlock(values, lineBytes, room, size);
  for (let node = 0; node < axis.points; node++)
    for (let line = 0; line < derivative.lineCount; line++)
      v128.store(
        change + derivative.nodes[node] + derivative.lines[line],
        v128.load(values + <usize>node * lineBytes + <usize>line * PAIR_BYTES),
      );
}

/** Once the image holds the state that the sweep found. */
export function rememberDeparture(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  const grid = domain.grid;
  const steady = domain.steady;
  const old = departureAt(domain, steady.anderson.point, cell, node);
  const change = departureAt(domain, steady.anderson.image, cell, node);
  const target = targetAt(domain, cell, node);
  const gap = SHORTEST_FLIGHT * steady.gaps[cell];
  const rate = target.rate + steady.stepRate + (ESCAPE_SHARE * Math.sqrt(target.temperature)) / gap;
  fitNodeMaxwellian(domain, work, steady.anderson.image, cell, node);
  blendMaxwellian(grid, work, change, ALL_QUADRANTS, domain.distributionAt(cell, node), 1, -1);
  convertUnits(grid, work.gas, change, change, grid.bytes, true);
  addScaled(change, -1, old, grid.bytes);
  for (let axis = 0; axis < grid.axes; axis++) {
    const along = axis == 0 ? grid.x : grid.y;
    const force = domain.forceAt(cell, node, axis);
    if (Math.abs(force) * along.derivative.norm > STRONG_FORCE * rate)
      divideByForce(
        along,
        work.matrix,
        change,
        force,
        rate,
        axis < domain.mesh.dimensions ? gap : Infinity,
      );
  }
  addScaled(change, 1, old, grid.bytes);
}
