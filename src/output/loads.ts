// What the gas does to its boundaries, from the fluxes of the scheme itself.
import type { Primitive } from '../case/fields.js';
import { CONSERVED } from '../case/initial.js';
import type { Problem } from '../case/problem.js';
import { SIDE_NAMES } from '../case/shapes.js';
import { BoundaryKind, BoundaryValue } from '../generated/layouts.js';
import type { Observation } from '../solver/observe.js';
import { sampleCell, weightsAt } from './sample.js';
import type { SideLoads, Summary } from './types.js';

const LOAD_NAMES = ['massFlux', 'heatFlux', 'energyFlux', 'pressure', 'shear'] as const;

/** Stress and heat are reckoned relative to a wall, and elsewhere relative to the gas. */
function frameAt(
  { mesh, boundaries }: Problem,
  observation: Observation,
  face: number,
  point: number,
): Primitive {
  if (boundaries.rules[face].kind === BoundaryKind.Wall) {
    const values = observation.boundaryValues.subarray(
      (face * mesh.facePoints + point) * BoundaryValue.Count,
    );
    return {
      density: 0,
      ux: values[BoundaryValue.Ux],
      uy: values[BoundaryValue.Uy],
      temperature: 0,
    };
  }
  const place = mesh.boundaryFaces[face];
  return sampleCell(observation, place.cell, weightsAt(mesh, mesh.faceOffsets(place.side, point)));
}

function loadsAt(
  problem: Problem,
  observation: Observation,
  face: number,
  point: number,
): SideLoads {
  const { side } = problem.mesh.boundaryFaces[face];
  const halves = observation.halfFluxes.subarray(
    2 * (face * problem.mesh.facePoints + point) * CONSERVED,
  );
  const [mass, momentumX, momentumY, energy] = [0, 1, 2, 3].map(
    (at) => halves[at] + halves[CONSERVED + at],
  );
  const { ux, uy, temperature } = frameAt(problem, observation, face, point);
  const stress = [momentumX - mass * ux, momentumY - mass * uy];
  const heat =
    energy - 0.5 * mass * (ux * ux + uy * uy + 3 * temperature) - (stress[0] * ux + stress[1] * uy);
  const outwards = side & 1 ? 1 : -1;
  return {
    massFlux: outwards * mass,
    heatFlux: outwards * heat,
    energyFlux: outwards * energy,
    pressure: stress[side >> 1],
    shear: outwards * stress[1 - (side >> 1)],
  };
}

export function boundaryLoads(problem: Problem, observation: Observation): Summary['boundaries'] {
  const { mesh } = problem;
  const loads: Summary['boundaries'] = {};
  for (const [face, { cell, side }] of mesh.boundaryFaces.entries()) {
    const { edges, basis } = mesh.axes[1 - (side >> 1)];
    const share = mesh.width(cell, 1 - (side >> 1)) / (edges[edges.length - 1] - edges[0]);
    const mean = (loads[SIDE_NAMES[side]] ??= {
      massFlux: 0,
      heatFlux: 0,
      energyFlux: 0,
      pressure: 0,
      shear: 0,
    });
    for (const [point, weight] of basis.weights.entries()) {
      const local = loadsAt(problem, observation, face, point);
      for (const name of LOAD_NAMES) mean[name] += share * weight * local[name];
    }
  }
  return loads;
}
