// Where the gas of a case may not be the one that its author means.
import { SPECIES, namedSpecies } from '../gas/species.js';
import { freePathOf, leastBulkViscosity } from '../gas/transport.js';
import { CONSERVED, weightedState } from '../gas/variables.js';
import { brief } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import type { FlowState } from '../state/flow-state.js';

/** A bulk viscosity, over the shear viscosity, from which the exchange of energy is far slower than the collisions. */
export const SLOW_EXCHANGE = 4;

// In cells, since the mesh may show a change over a few of them.
const MOST_LAG = 0.3;
const SAME_MASS = 0.012;
const CONSTANT_HEATS = 'The specific heats are constant here';

export function moleculeAsAtom({ settings: { gas } }: Problem): string[] {
  const { species, internalDegrees, collision } = gas;
  if (typeof species !== 'object' || internalDegrees !== undefined) return [];
  const twin = Object.values(SPECIES).find(
    ({ mass, internal }) => internal && Math.abs(species.mass / mass - 1) < SAME_MASS,
  );
  return twin
    ? [
        `gas.species has the mass of ${twin.name}, but no internal degrees of freedom, so its conductivity and its speed of sound are those of atoms. Use species: ${twin.name}${collision === 'boltzmann' ? ' with a model collision' : ''}, or give gas.internalDegrees, which may be 0.`,
      ]
    : [];
}

/** A bulk viscosity stands for an exchange that is quick beside the flow's changes. */
export function laggingFluid({ settings, gas, mesh, initial, math }: Problem): string[] {
  if (settings.model !== 'navier-stokes' || !(gas.bulkViscosity > SLOW_EXCHANGE)) return [];
  const cells = mesh.gasCells;
  let [paths, widths] = [0, 0];
  for (const cell of cells) {
    const state = weightedState(gas, initial, cell * mesh.nodes * CONSERVED, mesh.weightsOf(cell));
    paths += freePathOf(gas, state, math);
    widths += math.pow(mesh.area(cell), 1 / mesh.dimensions);
  }
  const lag = (paths * gas.bulkViscosity) / leastBulkViscosity(gas);
  return lag > MOST_LAG * widths
    ? [
        `The internal energy of this gas follows a change only over a distance of ${brief(lag / cells.length, 2)}, and Navier-Stokes takes that to be nothing. Sound, shocks and expansions under some twenty times as long will be wrong. Use model: hybrid.`,
      ]
    : [];
}

/** Warns once if the gas, or a boundary, has left the range of a named species. All ranks take part. */
export function watchSpecificHeats({ problem, storage, part, ranks, clock }: FlowState): void {
  const { gas, mesh, boundaries, warnings, settings } = problem;
  const { name = '', range, internal } = namedSpecies(settings.gas.species) ?? {};
  const isOwn = internal?.internalDegrees === gas.internalDegrees;
  if (!range || !isOwn || warnings.some((warning) => warning.startsWith(CONSTANT_HEATS))) return;
  let [coldest, hottest] = [Infinity, 0];
  const visit = ({ temperature }: { temperature: number }): void => {
    coldest = Math.min(coldest, temperature / gas.constant);
    hottest = Math.max(hottest, temperature / gas.constant);
  };
  for (const cell of part.own)
    visit(
      weightedState(
        gas,
        storage.conserved.values,
        cell * storage.cellStride,
        mesh.weightsOf(part.places[cell]),
      ),
    );
  if (clock.steps === 0 || boundaries.dependOnTime) boundaries.forEachState(clock.time, visit);
  [coldest, hottest] = [-ranks.reduce(-coldest, 'largest'), ranks.reduce(hottest, 'largest')];
  if (coldest >= range[0] && hottest <= range[1]) return;
  warnings.push(
    `${CONSTANT_HEATS}, which for ${name} holds from about ${range[0]} K to ${range[1]} K, and this run reaches ${brief(hottest > range[1] ? hottest : coldest, 3)} K. Give the gas.internalDegrees that it has there.`,
  );
}
