// A rough measure of time, for sharing cells among threads and ranks.
import { operationsOf } from '../boltzmann/resolution.js';
import { countVelocities } from '../velocity/grid.js';
import type { Problem } from './problem.js';

// Of the Boltzmann operator's arithmetic, about so much takes as long as one update.
const OPERATIONS_IN_AN_UPDATE = 50;

/** What a kinetic node costs in a stage or a sweep, in updates of one velocity. */
export function workAtNode({ grid, resolution }: Problem): number {
  if (!grid) return 0;
  const collisions = resolution ? operationsOf(resolution, grid.axes.length) : 0;
  return (grid.isMolecular ? 2 : 1) * countVelocities(grid) + collisions / OPERATIONS_IN_AN_UPDATE;
}
