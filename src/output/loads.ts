// What the gas does to its boundaries, from the fluxes of the scheme itself.
import type { Observation } from '../engine/observe.js';
import { CONSERVED, degreesOfFreedom, weightedState } from '../gas/variables.js';
import { BoundaryKind, BoundaryValue } from '../generated/layouts.js';
import type { BoundaryFace, Mesh } from '../mesh/mesh.js';
import { cross, dot } from '../mesh/plane.js';
import { weightsAt } from '../mesh/points.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import type { Problem } from '../problem/problem.js';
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
    const isFound = boundaries.rules[face].heatFlux !== undefined;
    const temperature =
      values[isFound ? BoundaryValue.FoundTemperature : BoundaryValue.Temperature];
    return { ux: values[BoundaryValue.Ux], uy: values[BoundaryValue.Uy], temperature };
  }
  const place = mesh.boundaryFaces[face];
  const { ux, uy, temperature } = weightedState(
    gas,
    observation.conserved,
    place.cell * mesh.nodes * CONSERVED,
    weightsAt(mesh, mesh.faceOffsets(place.side, point)),
  );
  const normal = mesh.unitNormal(place, point);
  const crossing =
    boundaries.rules[face].kind === BoundaryKind.Symmetry ? ux * normal.x + uy * normal.y : 0;
  return {
    ux: ux - crossing * normal.x,
    uy: uy - crossing * normal.y,
    temperature,
  };
}

type PointLoads = SideLoads & Record<'forceX' | 'forceY' | 'torque', number>;

function loadsAt(
  problem: Problem,
  observation: Observation,
  face: number,
  point: number,
): PointLoads {
  const { mesh } = problem;
  const place = mesh.boundaryFaces[face];
  const halves = observation.halfFluxes.subarray(
    2 * (face * problem.mesh.facePoints + point) * CONSERVED,
  );
  const [mass, momentumX, momentumY, energy] = [0, 1, 2, 3].map(
    (at) => halves[at] + halves[CONSERVED + at],
  );
  const { ux, uy, temperature } = frameAt(problem, observation, face, point);
  const stress = [momentumX - mass * ux, momentumY - mass * uy];
  const heat =
    energy -
    0.5 * mass * (ux * ux + uy * uy + degreesOfFreedom(problem.gas) * temperature) -
    (stress[0] * ux + stress[1] * uy);
  const outwards = place.side & 1 ? 1 : -1;
  const [normal, force] = [
    mesh.unitNormal(place, point),
    { x: outwards * stress[0], y: outwards * stress[1] },
  ];
  return {
    massFlux: outwards * mass,
    heatFlux: outwards * heat,
    energyFlux: outwards * energy,
    pressure: dot(force, normal),
    shear: mesh instanceof TensorMesh ? force[place.side >> 1 ? 'x' : 'y'] : cross(normal, force),
    ...(problem.boundaries.rules[face].heatFlux && {
      temperature: temperature / problem.gas.constant,
    }),
    forceX: force.x,
    forceY: force.y,
    torque: cross(mesh.facePosition(place, point), force),
  };
}

function weightedLoads<Part extends SideLoads>(
  parts: readonly Part[],
  weightOf: (part: Part, index: number) => number,
): SideLoads {
  const sumOf = (name: keyof SideLoads): number =>
    parts.reduce((sum, part, index) => sum + weightOf(part, index) * (part[name] ?? 0), 0);
  const loads = {} as SideLoads;
  for (const name of LOAD_NAMES) loads[name] = sumOf(name);
  if (parts.at(0)?.temperature !== undefined) loads.temperature = sumOf('temperature');
  return loads;
}

/** The mesh's boundary faces: boundary by boundary, and along each side of a solid in turn. The axis is left out. */
export function inOrderOfLoads(mesh: Mesh): [number, BoundaryFace][] {
  const bySide = Number(mesh instanceof TensorMesh);
  return [...mesh.boundaryFaces.entries()]
    .filter(([, face]) => mesh.faceArea(face) > 0)
    .sort(([, a], [, b]) => a.owner - b.owner || bySide * (a.side - b.side));
}

export function faceLoads(problem: Problem, observation: Observation): FaceLoads[] {
  const { mesh, boundaries } = problem;
  return inOrderOfLoads(mesh).map(([face, place]) => {
    const { cell, side, owner } = place;
    const area = mesh.faceArea(place);
    const shares = mesh.pointAreas(place).map((part) => part / area);
    const points = shares.map((_, point) => loadsAt(problem, observation, face, point));
    const total = (name: 'forceX' | 'forceY' | 'torque'): number =>
      area * points.reduce((sum, loads, point) => sum + shares[point] * loads[name], 0);
    const normal = mesh.unitNormal(place);
    return {
      boundary: boundaries.parts[owner]?.name ?? '',
      ...mesh.position(cell, ...mesh.faceOffsets(side, 0, 0)),
      // Adding zero turns −0 into 0.
      normalX: normal.x + 0,
      normalY: normal.y + 0,
      area,
      ...weightedLoads(points, (_, point) => shares[point]),
      force: [total('forceX'), total('forceY')],
      torque: mesh.revolution ? 0 : total('torque'),
    };
  });
}

export function summariseLoads(
  { boundaries, mesh }: Problem,
  all: readonly FaceLoads[],
): Summary['boundaries'] {
  const entries = boundaries.parts.flatMap((part) => {
    const faces = all.filter(({ boundary }) => boundary === part?.name);
    if (!part || (faces.length === 0 && !part.isBody)) return [];
    const total = (of: (face: FaceLoads) => number): number =>
      faces.reduce((sum, face) => sum + of(face), 0);
    const area = total((face) => face.area);
    const loads: SideLoads & SolidLoads = {
      ...weightedLoads(faces, (face) => face.area / area),
      force: [total(({ force }) => force[0]), total(({ force }) => force[1])],
      heat: total((face) => face.area * face.heatFlux),
      massFlow: total((face) => face.area * face.massFlux),
      torque: total((face) => face.torque),
      area,
    };
    // Round a whole ring, the pushes along the radius cancel.
    if (mesh.revolution) loads.force[1] = 0;
    // The faces of a solid have no one direction, so its shear goes round it as on a curve.
    if (part.isBody)
      loads.shear =
        total(({ normalX, normalY, force }) => normalX * force[1] - normalY * force[0]) /
        (area || 1);
    return [[part.name, loads]];
  });
  return Object.fromEntries(entries) as Summary['boundaries'];
}

const isClosed = (type: string | undefined): boolean => type === 'wall' || type === 'symmetry';

/** RT of the opening with the highest pressure at the start, or else of the gas. */
function supplyTemperature({ boundaries, mesh, gas, regime }: Problem): number {
  let supply = { pressure: 0, temperature: gas.constant * regime.temperature };
  boundaries.forEachState(0, ({ density, temperature }, face) => {
    const pressure = density * temperature;
    const type = boundaries.parts[mesh.boundaryFaces[face].owner]?.settings.type;
    if (!isClosed(type) && pressure > supply.pressure) supply = { pressure, temperature };
  });
  return supply.temperature;
}

/** Gives each opening of a round flow in SI units its mass flow, or that flow's error bar, as pV per time. */
export function withThroughputs(
  problem: Problem,
  loads: Summary['boundaries'],
): Summary['boundaries'] {
  const { settings, boundaries } = problem;
  if (!settings.mesh.axisymmetric || !settings.gas.species) return loads;
  const temperature = supplyTemperature(problem);
  const entries = Object.entries(loads).map(([name, each]) => {
    const type = boundaries.parts.find((part) => part?.name === name)?.settings.type;
    const throughput = (each.massFlow ?? 0) * temperature;
    return [name, isClosed(type) ? each : { ...each, throughput }];
  });
  return Object.fromEntries(entries) as Summary['boundaries'];
}
