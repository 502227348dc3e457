// The mesh's tables in the kernels' memory, for the cells of one part.
import { MappedMesh } from '../mesh/mapped-mesh.js';
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import type { MemoryPlan } from '../runtime/memory.js';
import type { Part } from './part.js';

export function placeGeometry(plan: MemoryPlan, mesh: Mesh, cells: number) {
  const mapped = mesh instanceof MappedMesh ? cells : 0;
  return {
    nodeWeights: plan.doubles(mapped ? mapped * mesh.nodes : mesh.weightsOf(0)),
    metrics: plan.doubles(4 * mapped * mesh.nodes),
    inverseJacobians: plan.doubles(mapped * mesh.nodes),
    normals: plan.doubles(2 * mapped * SIDES * mesh.facePoints),
    offsets: plan.doubles(2 * mapped * SIDES),
    facings: plan.integers(mapped * SIDES),
    inverseWidths: plan.doubles(2 * cells),
    neighbours: plan.integers(cells * SIDES),
    faces: plan.integers(cells * SIDES),
    laplacianWeights: plan.doubles(cells * SIDES),
  };
}

export type GeometryTables = ReturnType<typeof placeGeometry>;

function writeMappedTables(geometry: GeometryTables, mesh: MappedMesh, places: Int32Array): void {
  for (const [cell, place] of places.entries()) {
    for (const name of ['metrics', 'normals', 'facings'] as const) {
      const size = mesh[name].length / mesh.cells;
      geometry[name].values.set(mesh[name].subarray(place * size, (place + 1) * size), cell * size);
    }
    geometry.nodeWeights.values.set(mesh.weightsOf(place), cell * mesh.nodes);
    for (let node = 0; node < mesh.nodes; node++)
      geometry.inverseJacobians.values[cell * mesh.nodes + node] =
        1 / mesh.jacobians[place * mesh.nodes + node];
    for (let side = 0; side < SIDES; side++) {
      const { x, y } = mesh.offsetAcross(place, side);
      geometry.offsets.values[2 * (cell * SIDES + side)] = x;
      geometry.offsets.values[2 * (cell * SIDES + side) + 1] = y;
    }
  }
}

export function writeGeometry(
  geometry: GeometryTables,
  mesh: Mesh,
  { own, places, neighbours, faces }: Part,
): void {
  geometry.neighbours.values.set(neighbours);
  geometry.faces.values.set(faces);
  if (mesh instanceof MappedMesh) writeMappedTables(geometry, mesh, places);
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
