// Copies what drives the gas, the boundaries and the force, into the kernels' memory.
import type { Problem } from '../case/problem.js';
import { BoundaryValue } from '../generated/layouts.js';
import type { Storage } from './storage.js';

/** After the first time, it skips what does not change. */
export function writeDrive(
  { boundaries, force, mesh }: Problem,
  storage: Storage,
  time: number,
  isFirst = false,
): void {
  if (force && (isFirst || force.dependsOnTime)) {
    force.moveTo(time);
    storage.forces.values.set(force.values);
  }
  if (!isFirst && !boundaries.dependOnTime) return;
  const { values } = storage.boundaryValues;
  boundaries.forEachState(time, (state, face, point, accommodation) => {
    const at = (face * mesh.facePoints + point) * BoundaryValue.Count;
    values[at + BoundaryValue.Density] = state.density;
    values[at + BoundaryValue.Ux] = state.ux;
    values[at + BoundaryValue.Uy] = state.uy;
    values[at + BoundaryValue.Temperature] = state.temperature;
    values[at + BoundaryValue.Accommodation] = accommodation;
  });
}
