// The steady equations leave open whatever a region of gas cannot exchange with its boundaries.
// Marching would keep those totals as they began, so the iteration is held to them.
import { isImplicit, isSwept } from '../case/defaults.js';
import { CONSERVED } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import type { Position } from '../mesh/plane.js';
import { refuse } from '../messages/errors.js';
import type { Problem } from './problem.js';

const OPEN = -1;

/** Mass, momentum and energy; undefined where the region can exchange it. */
export type KeptTotals = (number | undefined)[];

interface Body {
  cells: number[];
  /** Each of its boundary faces, with the mean accommodation and any pressure that is given there. */
  faces: {
    kind: BoundaryKind;
    side: number;
    normal: Position;
    accommodation: number;
    pressure: number;
    /** Whether it is a wall that draws the gas to its own temperature. */
    isThermostat: boolean;
    isMoving: boolean;
    /** Of a wall that is given a heat flux: the total. */
    heat: number;
    vibrates: boolean;
  }[];
}

/** Each connected body of gas. */
function bodiesOf({ mesh, boundaries }: Problem): Body[] {
  const faces = boundaries.rules.map(({ kind }, face) => ({
    kind,
    side: mesh.boundaryFaces[face].heading,
    normal: mesh.unitNormal(mesh.boundaryFaces[face]),
    accommodation: 0,
    pressure: 0,
    isThermostat: false,
    isMoving: false,
    heat: 0,
    vibrates: boundaries.vibratingFaces.has(face),
  }));
  boundaries.forEachState(
    0,
    ({ density, ux, uy, temperature }, index, point, { accommodation, heatFlux }) => {
      const [face, place] = [faces[index], mesh.boundaryFaces[index]];
      const weight = mesh.faceBasis(place.side).weights[point];
      // What changes with time may do anything later.
      const { hasFormulas, hasChangingAccommodation } = boundaries.rules[index];
      const mayChange = boundaries.dependOnTime && hasFormulas;
      const grip = mayChange && hasChangingAccommodation ? 1 : accommodation;
      face.accommodation += weight * grip;
      face.pressure += weight * density * temperature;
      face.isThermostat ||= grip > 0 && Number.isNaN(heatFlux);
      face.isMoving ||= grip > 0 && (ux !== 0 || uy !== 0 || mayChange === true);
      face.heat += mesh.pointAreas(place)[point] * (heatFlux || 0);
    },
  );
  const isSeen = new Uint8Array(mesh.cells);
  const bodies: Body[] = [];
  for (const first of mesh.gasCells) {
    if (isSeen[first]) continue;
    const body: Body = { cells: [first], faces: [] };
    isSeen[first] = 1;
    for (const cell of body.cells) {
      for (let at = cell * SIDES; at < cell * SIDES + 2 * mesh.dimensions; at++) {
        const neighbour = mesh.neighbours[at];
        if (neighbour === NO_NEIGHBOUR) body.faces.push(faces[mesh.faces[at]]);
        else if (!isSeen[neighbour]) isSeen[body.cells[body.cells.push(neighbour) - 1]] = 1;
      }
    }
    bodies.push(body);
  }
  return bodies;
}

export const isShut = (kind: BoundaryKind): boolean =>
  kind === BoundaryKind.Wall || kind === BoundaryKind.Symmetry;

/** Whether heat or work keeps coming into a closed region, or leaving it, whatever its temperature. */
function isDriven({ faces }: Body): boolean {
  const [net, gross] = [Number, Math.abs].map((of) =>
    faces.reduce((sum, { heat }) => sum + of(heat), 0),
  );
  return Math.abs(net) > 1e-9 * gross || faces.some(({ isMoving }) => isMoving);
}

/** Refuses the cases that plainly have no steady state. */
function checkSteadyState({ force, mesh }: Problem, body: Body): void {
  const { faces } = body;
  const openings = faces.filter(({ kind }) => !isShut(kind));
  const hasFriction = faces.some(
    ({ kind, accommodation }) => kind === BoundaryKind.Wall && accommodation > 0,
  );
  const hasOnly = (kind: BoundaryKind): boolean =>
    openings.length > 0 && openings.every((face) => face.kind === kind);
  const isInsulated = openings.length === 0 && !faces.some(({ isThermostat }) => isThermostat);
  if (isInsulated && isDriven(body))
    refuse(
      'steady',
      'expected a wall with a temperature, or an opening, to balance the heat and the work of the other walls, got none; march in time instead',
    );
  if (isInsulated && force?.largest.some((size) => size > 0))
    refuse(
      'steady',
      'expected a wall or an opening to set the temperature under a force, got none; march in time instead',
    );
  if (hasOnly(BoundaryKind.Vacuum))
    refuse(
      'steady',
      'expected something to feed the gas that leaves for the vacuum, got nothing; add an inflow, or march in time',
    );
  const isStraight =
    mesh.gasCells.length === mesh.cells &&
    faces.every(({ normal }) => Math.abs(normal.x * normal.y) < 1e-9) &&
    openings.every(({ side }) => side >> 1 === openings[0].side >> 1);
  const pressuresAt = (end: number): number[] =>
    openings.filter(({ side }) => (side & 1) === end).map(({ pressure }) => pressure);
  const exceeds = (high: number[], low: number[]): boolean =>
    high.length > 0 &&
    low.length > 0 &&
    high.every((one) => low.every((other) => one > other * (1 + 1e-12)));
  const [near, far] = [pressuresAt(0), pressuresAt(1)];
  if (
    hasOnly(BoundaryKind.Pressure) &&
    !hasFriction &&
    !force &&
    isStraight &&
    (exceeds(near, far) || exceeds(far, near))
  )
    refuse(
      'steady',
      'expected friction to balance the two pressures, got none, so the gas would speed up for ever; between two vessels, use type: inflow',
    );
}

/** The bodies of gas that keep their mass, and each cell's among them. Implicit steps balance the open ones too. */
export function closedRegions(problem: Problem): { ofCell: Int32Array; totals: KeptTotals[] } {
  const { mesh, initial } = problem;
  const ofCell = new Int32Array(mesh.cells).fill(OPEN);
  const totals: KeptTotals[] = [];
  for (const body of bodiesOf(problem)) {
    if (isSwept(problem.settings)) checkSteadyState(problem, body);
    const isClosed = body.faces.every(({ kind, vibrates }) => isShut(kind) && !vibrates);
    if (!isClosed && !isImplicit(problem.settings)) continue;
    const sums = [0, 0, 0, 0];
    for (const cell of body.cells) {
      const [volume, weights] = [mesh.volume(cell), mesh.weightsOf(cell)];
      ofCell[cell] = totals.length;
      for (let node = 0, at = cell * mesh.nodes * CONSERVED; node < mesh.nodes; node++)
        for (let part = 0; part < CONSERVED; part++)
          sums[part] += volume * weights[node] * initial[at++];
    }
    const kept: KeptTotals = sums;
    if (!isClosed) kept.fill(undefined);
    if (problem.force && !isSwept(problem.settings)) kept.fill(undefined, 1);
    if (isDriven(body)) kept[3] = undefined;
    for (const { normal, accommodation, isThermostat } of body.faces) {
      if (accommodation > 0) kept.fill(undefined, 1, isThermostat ? CONSERVED : 3);
      for (const [axis, name] of AXIS_NAMES.entries())
        if (Math.abs(normal[name]) > 1e-9) kept[1 + axis] = undefined;
    }
    totals.push(kept);
  }
  return { ofCell, totals };
}
