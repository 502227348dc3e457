// The mesh's tables in the kernels' memory, for the cells of one part.
import { MappedMesh } from '../mesh/mapped-mesh.js';
import { NO_NEIGHBOUR, SIDES, type Mesh, type Revolved } from '../mesh/mesh.js';
import type { MemoryPlan } from '../runtime/memory.js';
import type { Part } from './part.js';

export function placeGeometry(plan: MemoryPlan, mesh: Mesh, cells: number) {
  const mapped = mesh instanceof MappedMesh ? cells : 0;
  const round = mesh.revolution ? cells : 0;
  const placeMetrics = (count: number) =>
    [4 * mesh.nodes, 2 * SIDES * mesh.facePoints, mesh.nodes].map((size) =>
      plan.doubles(size * count),
    );
  const [metrics, normals, inverseJacobians] = placeMetrics(mapped);
  const [fluxMetrics, fluxNormals, inverseMeasures] = round
    ? placeMetrics(mapped)
    : [metrics, normals, inverseJacobians];
  return {
    ...{ metrics, normals, inverseJacobians, fluxMetrics, fluxNormals, inverseMeasures },
    nodeWeights: plan.doubles(mapped || round ? cells * mesh.nodes : mesh.areaWeightsOf(0)),
    areaWeights: plan.doubles(mesh.areaWeightsOf(0)),
    offsets: plan.doubles(2 * mapped * SIDES),
    facings: plan.integers(mapped * SIDES),
    girths: plan.doubles(round * mesh.nodes),
    faceGirths: plan.doubles(round * SIDES * mesh.facePoints),
    meanGirths: plan.doubles(round),
    curvatures: plan.doubles(round * mesh.nodes),
    radialWeights: plan.doubles(round * mesh.axes[1].basis.nodes.length),
    inverseWidths: plan.doubles(2 * cells),
    neighbours: plan.integers(cells * SIDES),
    faces: plan.integers(cells * SIDES),
    laplacianWeights: plan.doubles(cells * SIDES),
  };
}

export type GeometryTables = ReturnType<typeof placeGeometry>;

/** From tables of the whole mesh to those of a part. */
function copyTables<Name extends keyof GeometryTables>(
  geometry: GeometryTables,
  tables: Record<Name, Float64Array | Int32Array>,
  names: readonly Name[],
  { cells }: Mesh,
  places: Int32Array,
): void {
  for (const name of names) {
    const size = tables[name].length / cells;
    for (const [cell, place] of places.entries())
      geometry[name].values.set(
        tables[name].subarray(place * size, (place + 1) * size),
        cell * size,
      );
  }
}

function writeRoundTables(
  geometry: GeometryTables,
  mesh: Mesh,
  revolution: Revolved,
  places: Int32Array,
): void {
  const [columns, rows] = mesh.axes.map(({ basis }) => basis.nodes.length);
  copyTables(
    geometry,
    revolution,
    ['girths', 'faceGirths', 'meanGirths', 'curvatures'],
    mesh,
    places,
  );
  if (revolution.mapped)
    copyTables(
      geometry,
      revolution.mapped,
      ['fluxMetrics', 'fluxNormals', 'inverseMeasures'],
      mesh,
      places,
    );
  for (const [cell, place] of places.entries()) {
    const weights = mesh.weightsOf(place);
    geometry.nodeWeights.values.set(weights, cell * mesh.nodes);
    for (let row = 0; row < rows; row++)
      geometry.radialWeights.values[cell * rows + row] =
        weights[row * columns] / mesh.axes[0].basis.weights[0];
  }
}

function writeMappedTables(geometry: GeometryTables, mesh: MappedMesh, places: Int32Array): void {
  copyTables(geometry, mesh, ['metrics', 'normals', 'facings'], mesh, places);
  for (const [cell, place] of places.entries()) {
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
  { own, owners, places, neighbours, faces }: Part,
): void {
  geometry.neighbours.values.set(neighbours);
  geometry.faces.values.set(faces);
  if (mesh instanceof MappedMesh) writeMappedTables(geometry, mesh, places);
  if (mesh.revolution) writeRoundTables(geometry, mesh, mesh.revolution, places);
  for (const cell of owners ? mesh.gasCells : own) {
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
