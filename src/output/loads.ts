// What the gas does to its boundaries, from the fluxes of the scheme itself.
import { boundaryNamesOf } from '../case/long-forms.js';
import type { Observation } from '../engine/observe.js';
import { CONSERVED } from '../gas/variables.js';
import { BoundaryKind, BoundaryValue } from '../generated/layouts.js';
import { SIDES } from '../mesh/mesh.js';
import { weightsAt } from '../mesh/points.js';
import type { Problem } from '../problem/problem.js';
import { sampleCell } from './sample.js';
import {
  LOAD_NAMES,
  type FaceLoads,
  type SideLoads,
  type SolidLoads,
  type Summary,
} from './types.js';

/** Stress and heat are reckoned relative to a wall, and elsewhere relative to the gas. */
function frameAt(
  { mesh, boundaries, gas }: Problem,
  observation: Observation,
  face: number,
  point: number,
) {
  if (boundaries.rules[face].kind === BoundaryKind.Wall) {
    const values = observation.boundaryValues.subarray(
      (face * mesh.facePoints + point) * BoundaryValue.Count,
    );
    return { ux: values[BoundaryValue.Ux], uy: values[BoundaryValue.Uy], temperature: 0 };
  }
  const place = mesh.boundaryFaces[face];
  const { ux, uy, temperature } = sampleCell(
    gas,
    observation,
    place.cell,
    weightsAt(mesh, mesh.faceOffsets(place.side, point)),
  );
  const crossing = boundaries.rules[face].kind === BoundaryKind.Symmetry ? place.side >> 1 : -1;
  return {
    ux: crossing === 0 ? 0 : ux,
    uy: crossing === 1 ? 0 : uy,
    temperature: temperature * gas.constant,
  };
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

function weightedLoads<Part extends SideLoads>(
  parts: readonly Part[],
  weightOf: (part: Part, index: number) => number,
): SideLoads {
  const sums = LOAD_NAMES.map((name) => [
    name,
    parts.reduce((sum, part, index) => sum + weightOf(part, index) * part[name], 0),
  ]);
  return Object.fromEntries(sums) as SideLoads;
}

/** Boundary by boundary, and along each side of a solid in turn. */
export function faceLoads(problem: Problem, observation: Observation): FaceLoads[] {
  const { mesh, settings } = problem;
  const names = boundaryNamesOf(settings);
  return [...mesh.boundaryFaces.entries()]
    .sort(([, a], [, b]) => a.owner - b.owner || a.side - b.side)
    .map(([face, { cell, side, owner }]) => {
      const { weights } = mesh.faceBasis(side);
      const points = weights.map((_, point) => loadsAt(problem, observation, face, point));
      const [normalX, normalY] = [0, 1].map((axis) =>
        axis === side >> 1 ? 2 * (side & 1) - 1 : 0,
      );
      return {
        boundary: names[owner],
        x: mesh.coordinate(cell, 0, normalX / 2),
        y: mesh.coordinate(cell, 1, normalY / 2),
        normalX,
        normalY,
        area: mesh.width(cell, 1 - (side >> 1)),
        ...weightedLoads(points, (_, point) => weights[point]),
      };
    });
}

function solidLoads(faces: readonly FaceLoads[]): SolidLoads {
  const total = (of: (face: FaceLoads) => number): number =>
    faces.reduce((sum, face) => sum + face.area * of(face), 0);
  const force = (normal: 'normalX' | 'normalY'): number =>
    total((face) => (face[normal] === 0 ? face.shear : face[normal] * face.pressure));
  return {
    force: [force('normalX'), force('normalY')],
    heat: total((face) => face.heatFlux),
    massFlow: total((face) => face.massFlux),
  };
}

export function summariseLoads(
  { settings }: Problem,
  all: readonly FaceLoads[],
): Summary['boundaries'] {
  const entries = boundaryNamesOf(settings).flatMap((name, owner) => {
    const faces = all.filter(({ boundary }) => boundary === name);
    const area = faces.reduce((sum, face) => sum + face.area, 0);
    if (owner < SIDES && faces.length === 0) return [];
    return [
      [name, owner < SIDES ? weightedLoads(faces, (face) => face.area / area) : solidLoads(faces)],
    ];
  });
  return Object.fromEntries(entries) as Summary['boundaries'];
}
