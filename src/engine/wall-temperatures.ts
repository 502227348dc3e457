// The Maxwellians of the walls that are given a heat flux. Their temperatures follow from the gas.
import { isSwept } from '../case/defaults.js';
import type { Primitive } from '../gas/variables.js';
import { BoundaryValue } from '../generated/layouts.js';
import type { FlowState } from '../state/flow-state.js';
import { writeForcing } from '../state/forcing.js';
import { observeCells } from './observe.js';

/** For this rank's own cells. The cell is the mesh's. */
export function forEachFoundWall(
  flow: FlowState,
  visit: (state: Primitive, cell: number) => void,
): void {
  const {
    problem: { mesh, boundaries },
    storage,
    part,
    clock,
  } = flow;
  const faces = boundaries.facesGivenHeat.filter(
    (face) => part.find(mesh.boundaryFaces[face].cell) !== undefined,
  );
  if (faces.length === 0 || (isSwept(flow.problem.settings) && !storage.steady?.hasSwept)) return;
  writeForcing(flow, clock.time);
  observeCells(
    flow,
    faces.map((face) => mesh.boundaryFaces[face].cell),
  );
  for (const face of faces) {
    const { cell, side } = mesh.boundaryFaces[face];
    for (const point of mesh.faceBasis(side).nodes.keys()) {
      const values = storage.boundaryValues.values.subarray(
        (face * mesh.facePoints + point) * BoundaryValue.Count,
      );
      const [ux, uy, temperature] = [
        BoundaryValue.Ux,
        BoundaryValue.Uy,
        BoundaryValue.FoundTemperature,
      ].map((at) => values[at]);
      visit({ density: 1, ux, uy, temperature }, cell);
    }
  }
}
