// The Boltzmann operator in a stage, by Filbet and Jin's (2010) penalisation: the relaxation is implicit, and
// the remainder is taken from the distribution that the stage starts from.
//
// With the weights of transport that keeps the method's order, but in a step of many collision times it is unstable
// at order 3. With the weights of the relaxation it is always stable, but of first order. So the one gives way to the other as β Δt grows.
import { findRemainder } from '../boltzmann/remainder';
import { Domain } from '../domain';
import { addScaled } from '../math/blocks';
import { square } from '../math/pair';
import { collisionRate } from '../velocity/collision';
import { Workspace } from '../workspace';

// The β Δt at which the two have equal shares.
const STIFF: f64 = 3;
// How far the explicit loss of the fastest molecules may exceed β, times the step.
const STIFFEST_LOSS: f64 = 1;

/** To the transported distributions, and to the later stages. */
export function addRemainders(domain: Domain, work: Workspace, cell: i32): void {
  const stage = domain.stage,
    bytes = domain.grid.bytes,
    remainder = work.boxRoom.remainder;
  const registerBytes = <usize>domain.mesh.nodes * bytes;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    const old = domain.distributionAt(cell, node);
    work.gas.setConserved(domain.conservedAt(cell, node));
    const rate = collisionRate(domain.transport, work);
    const mostLoss = domain.transport.penalty * (1 + STIFFEST_LOSS / (rate * stage.step));
    // A node that has strayed off the grid for a stage goes without, as it does without the relaxation.
    if (!findRemainder(domain, work, old, mostLoss)) continue;
    const mildness = 1 / (1 + square((rate * stage.step) / STIFF));
    const asTransport = mildness * rate * stage.transportStep,
      asCollision = (1 - mildness) * rate * stage.collisionStep;
    addScaled(work.transported + <usize>node * bytes, asTransport + asCollision, remainder, bytes);
    for (let later = stage.register + 1; later < stage.registerCount; later++) {
      const weight =
        asTransport * stage.transportShares[later] + asCollision * stage.collisionShares[later];
      addScaled(old + <usize>later * registerBytes, weight, remainder, bytes);
    }
  }
}
