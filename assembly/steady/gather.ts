// From the moments that a sweep found to the gas at the nodes, and to what it left unbalanced.
import { Domain } from '../domain';
import { CONSERVED_BYTES, GAS_BYTES, Conserved, Gas } from '../gas';
import { admissibleShare } from '../limiters/positivity';
import { shrinkPair } from '../limiters/shrink';
import { addChange, clearBlock, copyBlock, multiplyBlock, sumOverNodes } from '../math/blocks';
import { PAIR_BYTES, both, plus, scaled } from '../math/pair';
import { averageCell } from '../mesh';
import { assignConserved, assignStress } from '../velocity/moments';
import { Workspace } from '../workspace';
import { addSource, sourceAt } from './correction';
import { rememberDeparture } from './force';
import { partialAt } from './sweep';
import { stateAt, targetAt, writeExcess, writeMoments, writeState } from './unknowns';

// Of the cell's mean. Flattening keeps a converged solution clear of these.
const LEAST_DENSITY: f64 = 0.05;
const LEAST_TEMPERATURE: f64 = 0.25;
// Of the typical density. No node is emptier, so that its logarithm stays finite.
const BACKGROUND: f64 = 1e-15;
// What is left of a cell's gas when a sweep finds none there.
const EMPTYING: f64 = 0.05;
// Of the typical density. In a deep shadow a polynomial may undershoot for good, and the emptying must end.
const EMPTY: f64 = 1e-7;

/** Leaves a node's moments in the workspace. The groups of velocities are always added in the same order. */
function addGroups(domain: Domain, work: Workspace, cell: i32, node: i32): void {
  const partials = partialAt(domain, cell, node, 0);
  const stride = partialAt(domain, cell, node, 1) - partials;
  const end = partials + <usize>domain.steady.groups * stride;
  for (let a = 0, offset: usize = 0; a < 4; a++) {
    for (let b = 0; a + b < 4; b++, offset += PAIR_BYTES) {
      let sum = both(0);
      for (let at = partials; at < end; at += stride) sum = plus(sum, v128.load(at + offset));
      work.moments[4 * a + b] = sum;
    }
  }
}

/**
 * Keeps the gas at a cell's nodes positive. The mean is weighted by the collision rates, so
 * collisions with the limited gas still conserve.
 */
function limitMoments(domain: Domain, work: Workspace, cell: i32): void {
  const nodes = domain.mesh.nodes;
  const weights = work.collisionRates;
  const bytes = <usize>nodes * CONSERVED_BYTES;
  let whole: f64 = 0;
  for (let node = 0; node < nodes; node++)
    whole += weights[node] = targetAt(domain, cell, node).rate * domain.mesh.weightsOf(cell)[node];
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES)
    v128.store(
      work.point + part,
      scaled(1 / whole, sumOverNodes(nodes, weights, work.updated + part, CONSERVED_BYTES)),
    );
  work.gas.setConserved(work.point);
  if (!work.gas.isPhysical) {
    // The gas keeps its velocity and temperature, and takes what density was found.
    const found = work.gas.density;
    averageCell(domain.mesh, cell, work.point, domain.conservedAt(cell));
    const held = Conserved.at(work.point).mass;
    const share = Math.max(
      EMPTYING,
      Math.max(found, Math.min(held, EMPTY * domain.steady.density)) / held,
    );
    multiplyBlock(work.updated, domain.conservedAt(cell), both(share), bytes);
    return;
  }
  const share = admissibleShare(
    work,
    work.updated,
    work.updated + bytes,
    LEAST_DENSITY,
    LEAST_TEMPERATURE,
  );
  for (let part: usize = 0; part < CONSERVED_BYTES && share < 1; part += PAIR_BYTES)
    shrinkPair(
      work.updated + part,
      nodes,
      CONSERVED_BYTES,
      v128.load(work.point + part),
      both(share),
    );
}

/** Writes the gas at each node for output and into the image, and the collisions' part of the correction's source. */
export function gatherCell(domain: Domain, work: Workspace, cell: i32): void {
  const mesh = domain.mesh;
  const steady = domain.steady;
  const gas = work.gas;
  const background = BACKGROUND * steady.density;
  const observations = domain.observations + <usize>(cell * mesh.nodes) * GAS_BYTES;
  for (let node = 0; node < mesh.nodes; node++) {
    const found = work.updated + <usize>node * CONSERVED_BYTES;
    addGroups(domain, work, cell, node);
    assignConserved(found, work.moments);
    Conserved.at(found).mass += background;
    Conserved.at(found).energy += gas.heatCapacity * background * steady.speed * steady.speed;
    gas.setConserved(found);
    if (gas.isPhysical) assignStress(domain.grid, gas, work.moments);
    gas.copyTo(observations + <usize>node * GAS_BYTES);
  }
  limitMoments(domain, work, cell);
  for (let node = 0; node < mesh.nodes; node++) {
    const found = work.updated + <usize>node * CONSERVED_BYTES;
    const conserved = domain.conservedAt(cell, node);
    const rate = targetAt(domain, cell, node).rate;
    const source = sourceAt(domain, cell, node);
    // The divergence of the fluxes that a sweep found equals its collision term, ν (before − after).
    clearBlock(source, CONSERVED_BYTES);
    addChange(work.point, CONSERVED_BYTES, source, 1, found, conserved);
    const volume = mesh.weightsOf(cell)[node] * mesh.volume(cell);
    addSource(steady, source, rate * volume, work.point);
    if (domain.hasForce) {
      // The force, too, acted on the gas from before.
      const change = Conserved.at(work.point);
      const forceX = domain.forceAt(cell, node, 0),
        forceY = domain.forceAt(cell, node, 1);
      change.assign(
        0,
        forceX * change.mass,
        forceY * change.mass,
        forceX * change.momentumX + forceY * change.momentumY,
      );
      addSource(steady, source, volume, work.point);
    }
    copyBlock(conserved, found, CONSERVED_BYTES);

    const observed = changetype<Gas>(observations + <usize>node * GAS_BYTES);
    gas.setConserved(found);
    observed.setState(gas.density, gas.ux, gas.uy, gas.temperature);
    writeState(steady, stateAt(domain, steady.anderson.image, cell, node), gas);
    writeMoments(domain, steady.anderson.image, observed, cell, node);
    if (domain.grid.isMolecular) writeExcess(domain, observed, cell, node);
    if (domain.hasForce) rememberDeparture(domain, work, cell, node);
  }
}
