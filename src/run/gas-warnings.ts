// Where the gas of a case may not be the one that its author means.
import { SPECIES, namedSpecies } from '../gas/species.js';
import { weightedState } from '../gas/variables.js';
import { brief } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import type { FlowState } from '../state/flow-state.js';

const SAME_MASS = 0.012;
const CONSTANT_HEATS = 'The specific heats are constant here';

export function moleculeAsAtom({ settings: { gas } }: Problem): string[] {
  const { species, internalDegrees } = gas;
  if (typeof species !== 'object' || internalDegrees !== undefined) return [];
  const twin = Object.values(SPECIES).find(
    ({ mass, internal }) => internal && Math.abs(species.mass / mass - 1) < SAME_MASS,
  );
  return twin
    ? [
        `gas.species has the mass of ${twin.name}, but no internal degrees of freedom, so its conductivity and its speed of sound are those of atoms. Use species: ${twin.name}, or give gas.internalDegrees, which may be 0.`,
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
    `${CONSTANT_HEATS}, which for ${name} holds from about ${range[0]} K to ${range[1]} K, and this run reaches ${brief(hottest > range[1] ? hottest : coldest, 3)} K. To go on knowingly, give the gas.internalDegrees that it has there.`,
  );
}
