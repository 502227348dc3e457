// The synthetic step. A sweep moves the moments only one collision's worth, and what it leaves
// unbalanced is a source for the fluid equations, whose solution moves them the rest of the way.
import { isMirror, isWall } from '../boundaries';
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved } from '../gas';
import { addScaled, clearBlock, copyBlock } from '../math/blocks';
import { PAIR_BYTES, both, minus, pair, plusProduct, total } from '../math/pair';
import { NO_NEIGHBOUR, SIDES, averageCell } from '../mesh';
import { Workspace } from '../workspace';
import { flattenFurther } from './flattening';
import { Cut, NO_CUT, Steady } from './state';
import { NodeState, readState, stateAt } from './unknowns';

// Of log pressure, thermal speed and log temperature. Beyond it, the linear equations are no guide.
const LARGEST_CORRECTION: f64 = 0.4;
const RESTLESS_CORRECTION: f64 = 0.2;
// A change of pressure counts against no less than this share of the pressure next door.
const NEIGHBOURS_SHARE: f64 = 0.2;

export function sourceAt(domain: Domain, cell: i32, node: i32): usize {
  const finest = domain.steady.finest;
  return finest.part(finest.right, domain.steady.rowOf[cell]) + <usize>node * CONSERVED_BYTES;
}

/** Adds a flow of mass, momentum and energy, in the correction's units. */
export function addSource(steady: Steady, source: usize, factor: f64, flow: usize): void {
  const perSpeed = 1 / steady.speed;
  const mass = (factor * perSpeed) / steady.density,
    momentum = mass * perSpeed;
  v128.store(source, plusProduct(v128.load(source), pair(mass, momentum), v128.load(flow)));
  v128.store(
    source,
    plusProduct(
      v128.load(source, PAIR_BYTES),
      pair(momentum, momentum * perSpeed),
      v128.load(flow, PAIR_BYTES),
    ),
    PAIR_BYTES,
  );
}

/**
 * On a cut, the next inflow differs from the one that the sweep had. The difference joins the fluid
 * where its molecules first collide, with the gas or with a wall, along the chord that begins there.
 */
function depositInflow(domain: Domain, cut: Cut): void {
  const mesh = domain.mesh;
  const steady = domain.steady;
  const axis = cut.side >> 1;
  const basis = mesh.basis(axis);
  const area = <f64>(1 - 2 * (cut.side & 1)) / mesh.inverseWidth(cut.cell, 1 - axis);
  let flying: f64 = 1;
  for (let cell = cut.cell; flying > 1e-9; cell = mesh.neighbour(cell, cut.side ^ 1)) {
    const passing = Math.exp(-steady.stoppings[cell] / mesh.inverseWidth(cell, axis));
    const isLast = steady.cutAt[cell * SIDES + (cut.side ^ 1)] != NO_CUT;
    const escapes =
      isLast &&
      mesh.neighbour(cell, cut.side ^ 1) == NO_NEIGHBOUR &&
      !isWall(domain, cell, cut.side ^ 1) &&
      !isMirror(domain, cell, cut.side ^ 1);
    const stopped = flying * ((isLast && !escapes) || flying * passing <= 1e-9 ? 1 : 1 - passing);
    for (let line = 0; line < basis.lines && steady.owns(cell); line++) {
      const share =
        area *
        stopped *
        mesh.basis(1 - axis).weights[line] *
        mesh.faceGirth(cut.cell, cut.side, line);
      for (let node = 0; node < basis.nodes; node++) {
        const weight = passing * basis.weights[node] + (1 - passing) * basis.end(cut.side)[node];
        addSource(
          steady,
          sourceAt(domain, cell, line * basis.lineStride + node * basis.nodeStride),
          share * weight,
          cut.inflows + <usize>line * CONSERVED_BYTES,
        );
      }
    }
    flying = isLast ? 0 : flying * passing;
  }
}

/** From both ends of the chord that begins at a cut. */
export function depositChord(domain: Domain, cut: Cut): void {
  const steady = domain.steady;
  let last = cut.cell;
  while (steady.cutAt[last * SIDES + cut.side + 1] == NO_CUT)
    last = domain.mesh.neighbour(last, cut.side + 1);
  depositInflow(domain, cut);
  depositInflow(domain, steady.cuts[steady.cutAt[last * SIDES + cut.side + 1]]);
}

function highestPressureAround(domain: Domain, cell: i32): f64 {
  const steady = domain.steady;
  let highest: f64 = -Infinity;
  for (let side = 0; side < 2 * domain.mesh.dimensions; side++) {
    const neighbour = domain.mesh.neighbour(cell, side);
    const state = stateAt(
      domain,
      steady.anderson.point,
      neighbour == NO_NEIGHBOUR ? cell : neighbour,
    );
    highest = Math.max(highest, NodeState.at(state).logPressure);
  }
  return steady.density * steady.speed * steady.speed * Math.exp(highest);
}

/** Adds the fluid's solution to the image, and sums up the cell for the host. */
export function correctCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const steady = domain.steady;
  const gas = work.gas;
  const unit = steady.speed * steady.speed;
  const leastPressure = NEIGHBOURS_SHARE * highestPressureAround(domain, cell);
  const changes = steady.finest.part(steady.finest.solution, steady.rowOf[cell]);
  const totals = steady.totals + <usize>cell * CONSERVED_BYTES;
  let largest: f64 = 0,
    drift = both(0);
  clearBlock(totals, CONSERVED_BYTES);
  for (let node = 0; node < mesh.nodes; node++) {
    const change = Conserved.at(changes + <usize>node * CONSERVED_BYTES);
    const state = stateAt(domain, steady.anderson.image, cell, node);
    gas.setConserved(domain.conservedAt(cell, node));
    const pressure =
      (change.mass * steady.density * unit) /
      Math.max(gas.density * gas.temperature, leastPressure);
    const heat = (change.energy * unit) / gas.temperature;
    const speed =
      Math.max(Math.abs(change.momentumX), Math.abs(change.momentumY)) *
      Math.sqrt(unit / gas.temperature);
    const size = Math.max(speed, Math.max(Math.abs(pressure), Math.abs(heat)));
    const share = both(Math.min(1, LARGEST_CORRECTION / size));
    largest = Math.max(largest, size);
    v128.store(state, plusProduct(v128.load(state), share, pair(pressure, change.momentumX)));
    v128.store(
      state,
      plusProduct(v128.load(state, PAIR_BYTES), share, pair(change.momentumY, heat)),
      PAIR_BYTES,
    );
    for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
      const gap = minus(
        v128.load(state + part),
        v128.load(stateAt(domain, steady.frameStates, cell, node) + part),
      );
      drift = plusProduct(drift, gap, gap);
    }
    if (steady.regions[cell] < 0) continue;
    readState(steady, gas, state);
    gas.writeConserved(work.point);
    addScaled(totals, mesh.weightsOf(cell)[node] * mesh.volume(cell), work.point, CONSERVED_BYTES);
  }
  steady.corrections[cell] = largest;
  const isSupersonic = gas.ux * gas.ux + gas.uy * gas.uy > gas.gamma * gas.temperature;
  if (steady.flattensRestlessCells && isSupersonic && largest > RESTLESS_CORRECTION)
    flattenFurther(steady, cell);
  steady.frame(cell).drift = total(drift);
}

/** Gives a closed region back its totals. */
export function shiftCell(domain: Domain, cell: i32): void {
  const steady = domain.steady;
  if (steady.regions[cell] < 0) return;
  const shift = steady.shifts + <usize>steady.regions[cell] * CONSERVED_BYTES;
  for (let node = 0; node < domain.mesh.nodes; node++)
    addScaled(stateAt(domain, steady.anderson.image, cell, node), 1, shift, CONSERVED_BYTES);
}

/** Notes the state that the sweep found, about which the matrix will be built, and the cell's step in pseudo time. */
export function freezeCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const steady = domain.steady;
  const frame = steady.frame(cell);
  const gas = work.gas;
  copyBlock(
    stateAt(domain, steady.frameStates, cell),
    stateAt(domain, steady.anderson.image, cell),
    <usize>mesh.nodes * CONSERVED_BYTES,
  );
  averageCell(mesh, cell, work.point, domain.conservedAt(cell));
  gas.setConserved(work.point);
  const sound = Math.sqrt(gas.gamma * gas.temperature);
  // The longer way across, so that thin cells at a wall do not hold the flow back.
  let crossings = (Math.abs(gas.ux) + sound) * mesh.inverseWidth(cell, 0);
  if (mesh.dimensions == 2)
    crossings = Math.min(crossings, (Math.abs(gas.uy) + sound) * mesh.inverseWidth(cell, 1));
  frame.flatteningX = steady.flattenings[2 * cell];
  frame.flatteningY = steady.flattenings[2 * cell + 1];
  frame.decay =
    (Math.max(steady.leastDecay, steady.stepRate) + steady.caution * crossings) / steady.speed;
}
