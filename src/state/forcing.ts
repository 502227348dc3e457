// Copies the boundary values and the body force at some time into the kernels' memory.
import { BoundaryValue } from '../generated/layouts.js';
import type { Problem } from '../problem/problem.js';
import type { Part } from './part.js';
import type { Storage } from './storage.js';

/** After the first time for a part, it skips what does not change. */
export function writeForcing(
  {
    problem: { boundaries, force, mesh },
    storage,
    part,
  }: { problem: Problem; storage: Storage; part: Part },
  time: number,
  isFirst = false,
): void {
  if (force && (isFirst || force.dependsOnTime)) {
    if (force.dependsOnTime) force.moveTo(time);
    const size = 2 * mesh.nodes;
    for (const cell of part.own) {
      for (let entry = 0; entry < size; entry++)
        storage.forces.values[cell * size + entry] = force.values[part.places[cell] * size + entry];
    }
  }
  if (!isFirst && !boundaries.dependOnTime) return;
  const { values } = storage.boundaryValues;
  boundaries.forEachState(time, (state, face, point, { accommodation, receding, heatFlux }) => {
    const at = (face * mesh.facePoints + point) * BoundaryValue.Count;
    values[at + BoundaryValue.Density] = state.density;
    values[at + BoundaryValue.Ux] = state.ux;
    values[at + BoundaryValue.Uy] = state.uy;
    values[at + BoundaryValue.Temperature] = state.temperature;
    values[at + BoundaryValue.Accommodation] = accommodation;
    values[at + BoundaryValue.Receding] = receding;
    values[at + BoundaryValue.HeatFlux] = heatFlux;
  });
}
