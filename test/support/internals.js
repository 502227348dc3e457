import { checkCase } from '../../src/case/parse.js';
import { createProblem } from '../../src/problem/problem.js';
import { Subdomain } from '../../src/ranks/subdomain.js';
import { loadElementary } from '../../src/runtime/kernels.js';

export const math = await loadElementary();

/** A flow whose memory a test can fill and whose kernels it can run one by one. */
export function flowFor(input) {
  return Subdomain.create(createProblem(checkCase(input), math), { threads: 1 });
}
