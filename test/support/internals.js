import { checkCase } from '../../src/case/parse.js';
import { createProblem } from '../../src/case/problem.js';
import { loadElementary } from '../../src/runtime/kernels.js';
import { Solver } from '../../src/solver/solver.js';

export const math = await loadElementary();

/** A solver whose memory a test can fill and whose kernels it can run one by one. */
export function solverFor(input) {
  return Solver.create(createProblem(checkCase(input), math), { threads: 1 });
}
