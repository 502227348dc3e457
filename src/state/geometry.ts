// The mesh's tables in the kernels' memory, for the cells of one part.
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import type { MemoryPlan } from '../runtime/memory.js';
import type { Part } from './part.js';

export function placeGeometry(plan: MemoryPlan, cells: number) {
  return {
    inverseWidths: plan.doubles(2 * cells),
    neighbours: plan.integers(cells * SIDES),
    faces: plan.integers(cells * SIDES),
    laplacianWeights: plan.doubles(cells * SIDES),
  };
}

export type Geometry = ReturnType<typeof placeGeometry>;

export function writeGeometry(
  geometry: Geometry,
  mesh: Mesh,
  { own, places, neighbours, faces }: Part,
): void {
  geometry.neighbours.values.set(neighbours);
  geometry.faces.values.set(faces);
  for (const cell of own) {
    for (let axis = 0; axis < 2; axis++) {
      const at = cell * SIDES + 2 * axis;
      const width = mesh.width(places[cell], axis);
      // Beyond the boundary stands a copy of the cell.
      const below = neighbours[at] === NO_NEIGHBOUR ? cell : neighbours[at];
      const above = neighbours[at + 1] === NO_NEIGHBOUR ? cell : neighbours[at + 1];
      const low = (width + mesh.width(places[below], axis)) / 2;
      const high = (width + mesh.width(places[above], axis)) / 2;
      geometry.inverseWidths.values[2 * cell + axis] = 1 / width;
      geometry.laplacianWeights.values[at] = 2 / (low * (low + high));
      geometry.laplacianWeights.values[at + 1] = 2 / (high * (low + high));
    }
  }
}
