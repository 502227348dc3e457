// What steers implicit steps: squares of changes in density, velocity and temperature, integrated over a cell.
import { Domain } from '../domain';
import { CONSERVED_BYTES, Conserved, Gas } from '../gas';
import { addScaled, clearBlock } from '../math/blocks';
import { square } from '../math/pair';
import { Steady } from '../steady/state';
import { readState, stateAt } from '../steady/unknowns';
import { Workspace } from '../workspace';
import { FIRST_STAGE, STAGES_IN_A_STEP, START } from './stages';

// Of the typical density. The velocity and the temperature of gas far thinner than this hardly count.
const THIN: f64 = 1e-3;
const FIELDS = 3;

/** Density, ux, uy and temperature, in the units of the unknowns. They take the place of conserved variables. */
function writeFields(steady: Steady, gas: Gas, out: usize): void {
  const perSpeed = 1 / steady.speed;
  Conserved.at(out).assign(
    gas.density / steady.density,
    gas.ux * perSpeed,
    gas.uy * perSpeed,
    gas.temperature * perSpeed * perSpeed,
  );
}

/** Adds a multiple of the fields of some conserved variables to the change in hand. */
function addFields(domain: Domain, work: Workspace, conserved: usize, factor: f64): void {
  work.gas.setConserved(conserved);
  writeFields(domain.steady, work.gas, work.updated);
  addScaled(work.point, factor, work.updated, CONSERVED_BYTES);
}

/** Of the change in hand, which it then clears. */
function addSquares(domain: Domain, work: Workspace, cell: i32, node: i32, set: i32): void {
  const squares = domain.steady.implicit.squares.from(FIELDS * (2 * cell + set));
  const change = Conserved.at(work.point);
  const volume = domain.mesh.weightsOf(cell)[node] * domain.mesh.volume(cell);
  const density = Conserved.at(domain.conservedAt(cell, node)).mass;
  const weight = (volume * density) / (density + THIN * domain.steady.density);
  for (let field = 0; field < FIELDS && node == 0; field++) squares[field] = 0;
  squares[0] += volume * square(change.mass);
  squares[1] += weight * (square(change.momentumX) + square(change.momentumY));
  squares[2] += weight * square(change.energy);
  clearBlock(work.point, CONSERVED_BYTES);
}

/** The first set is of the change since t = 0. The second is of the change from the point to the next. */
export function measureIteration(domain: Domain, work: Workspace, cell: i32): void {
  const steady = domain.steady;
  clearBlock(work.point, CONSERVED_BYTES);
  for (let node = 0; node < domain.mesh.nodes; node++) {
    for (let set = 0; set < 2; set++) {
      readState(steady, work.gas, stateAt(domain, steady.anderson.next, cell, node));
      writeFields(steady, work.gas, work.point);
      if (set == 0) work.gas.setConserved(stateAt(domain, steady.implicit.initial, cell, node));
      else readState(steady, work.gas, stateAt(domain, steady.anderson.point, cell, node));
      writeFields(steady, work.gas, work.updated);
      addScaled(work.point, -1, work.updated, CONSERVED_BYTES);
      addSquares(domain, work, cell, node, set);
    }
  }
}

/** The second set is now of the step's gap from Euler's, along the slope of the first stage. That is about Δt² U″/5. */
export function measureStep(domain: Domain, work: Workspace, cell: i32): void {
  const nodes = domain.mesh.nodes;
  clearBlock(work.point, CONSERVED_BYTES);
  for (let node = 0; node < nodes; node++) {
    addFields(domain, work, domain.conservedAt(cell, node), 1);
    addFields(
      domain,
      work,
      domain.conservedAt(cell, FIRST_STAGE * nodes + node),
      -STAGES_IN_A_STEP,
    );
    addFields(domain, work, domain.conservedAt(cell, START * nodes + node), STAGES_IN_A_STEP - 1);
    addSquares(domain, work, cell, node, 1);
  }
}
