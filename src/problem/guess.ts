// An earlier result as a guess at a steady state.
import { isSwept } from '../case/defaults.js';
import { CONSERVED } from '../gas/variables.js';
import type { Problem } from './problem.js';
import { closedRegions } from './regions.js';
import { sampleStart, type Start } from './start.js';

/** Conserved variables, [cell][node]. A closed vessel keeps the mass that its own case gives it, so the guess does not change the answer. */
export function guessFrom(start: Start, problem: Problem): Float64Array {
  const { mesh } = problem;
  const guess = sampleStart(start, problem);
  const wanted = closedRegions(problem);
  const found = closedRegions({ ...problem, initial: guess });
  const size = mesh.nodes * CONSERVED;
  for (const cell of mesh.gasCells) {
    const region = wanted.ofCell[cell];
    if (region < 0) continue;
    const [mass = NaN, ...others] = wanted.totals[region];
    const own = guess.subarray(cell * size, (cell + 1) * size);
    // Marching cannot mend the other totals that a vessel keeps, so one that keeps any starts from its own state.
    if (!isSwept(problem.settings) && others.some((total) => total !== undefined))
      own.set(problem.initial.subarray(cell * size, (cell + 1) * size));
    else own.set(own.map((value) => (value * mass) / (found.totals[region][0] ?? NaN)));
  }
  return guess;
}
