// How many threads a problem gets.
import { refuse } from '../messages/errors.js';
import type { Problem } from '../problem/problem.js';
import { workAtNode } from '../problem/work.js';
import type { Platform } from '../runtime/platform.js';

export const MOST_THREADS = 256;
// In velocity-node updates: the fixed cost of a node, and the least work in a stage that
// pays for synchronising one more thread.
const NODE_OVERHEAD = 80;
const LEAST_WORK_PER_THREAD = 50_000;
// A few sweeps must also pay for starting it.
const LEAST_WORK_TO_START = 1_000_000;

export function countThreads(problem: Problem, platform: Platform, wanted?: number): number {
  if (platform.whyNoThreads !== undefined) {
    if (wanted !== undefined && wanted > 1)
      refuse('threads', `expected 1, because ${platform.whyNoThreads}, got ${wanted}`);
    return 1;
  }
  const { mesh, isBrief } = problem;
  const work = mesh.cells * mesh.nodes * (NODE_OVERHEAD + workAtNode(problem));
  // With only a few cells each, threads would spend their time handing traces to one another.
  const useful = Math.floor(
    Math.min(work / (isBrief ? LEAST_WORK_TO_START : LEAST_WORK_PER_THREAD), mesh.cells / 8),
  );
  return wanted ?? Math.max(1, Math.min(platform.cores, useful, MOST_THREADS));
}
