// The points and lines at which a case asks for output, found in its mesh.
import type { FullCase } from '../case/defaults.js';
import type { SectionSettings } from '../case/types.js';
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import { distance, type Position } from '../mesh/plane.js';
import { findPoint } from '../mesh/points.js';
import { termsOfSection, type FaceTerm } from '../mesh/section.js';
import { messageOf, refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';

export interface PlacedProbe {
  name: string;
  cell: number;
  /** Of the cell's nodes. */
  weights: number[];
}

export interface Section {
  name: string;
  from: Position;
  to: Position;
  terms: FaceTerm[];
  /** Those that its flows depend on. */
  cells: number[];
}

function locate(key: string, mesh: Mesh, point: readonly number[]): Omit<PlacedProbe, 'name'> {
  if (point.length > 2 || (mesh.dimensions === 1 && point[1]))
    refuse(
      key,
      `expected ${mesh.dimensions === 1 ? '[x]' : '[x, y]'}, got ${describeValue(point)}`,
    );
  try {
    return findPoint(mesh, point);
  } catch (error) {
    refuse(key, messageOf(error));
  }
}

type Line = Pick<Section, 'from' | 'to'>;

/** No face of a 1D mesh carries what crosses such a line. */
export const isAlongMesh = ({ dimensions }: Mesh, { from, to }: Line): boolean =>
  dimensions === 1 && from.y === to.y;

/** The part of a 1D cell that a line along x covers. `start` is from −1/2 to 1/2, and `length` is a share of the cell. */
export function overlapOf(
  mesh: Mesh,
  cell: number,
  { from, to }: Line,
): { start: number; length: number } {
  const [start, end] = [Math.min(from.x, to.x), Math.max(from.x, to.x)].map((x) =>
    Math.max(-0.5, Math.min(0.5, (x - mesh.centre(cell).x) / mesh.width(cell, 0))),
  );
  return { start, length: end - start };
}

/** Roughly, as a scale for its flows. */
export function areaOfSection(mesh: Mesh, section: Section): number {
  const parts = isAlongMesh(mesh, section)
    ? section.cells.map((cell) => overlapOf(mesh, cell, section).length * mesh.width(cell, 0))
    : section.terms.map((term) => Math.abs(term.weight) * mesh.faceArea(term));
  return parts.reduce((sum, part) => sum + part, 0);
}

/** A 1D mesh has one row of unit height, so there any line across x spans it. */
function placeSection(
  key: string,
  mesh: Mesh,
  { name, from: start, to: end }: SectionSettings,
): Section {
  const [from, to] = [start, end].map(([x, y]) => ({ x, y }));
  const given = `${describeValue(start)} to ${describeValue(end)}`;
  if (distance(from, to) === 0) refuse(key, `expected two different ends, got ${given}`);
  const upwards = Math.sign(to.y - from.y);
  if (mesh.dimensions === 1 && upwards !== 0 && from.x !== to.x)
    refuse(key, `expected a line along x or across it on a 1D mesh, got ${given}`);
  if (mesh.revolution && Math.min(from.y, to.y) < 0)
    refuse(key, `expected a line above the axis, because y is the radius, got ${given}`);
  const terms =
    mesh.dimensions === 1
      ? termsOfSection(mesh, { x: from.x, y: -upwards }, { x: to.x, y: upwards })
      : termsOfSection(mesh, from, to);
  const cells = isAlongMesh(mesh, { from, to })
    ? Array.from(mesh.gasCells).filter((cell) => overlapOf(mesh, cell, { from, to }).length > 0)
    : terms.flatMap(({ cell, side }) => [cell, mesh.neighbours[cell * SIDES + side]]);
  if (cells.length === 0) refuse(key, `expected a line through the gas, got ${given}`);
  return {
    name,
    from,
    to,
    terms,
    cells: [...new Set(cells)].filter((cell) => cell !== NO_NEIGHBOUR),
  };
}

export function placeInstruments(
  { output = {}, velocity, model }: FullCase,
  mesh: Mesh,
): { probes: PlacedProbe[]; sections: Section[] } {
  const { distributionAt = [], probes = [], sections = [] } = output;
  for (const [index, point] of distributionAt.entries()) {
    const key = `output.distributionAt.${index}`;
    if (!velocity) refuse(key, `expected a model with a distribution, got ${model}`);
    locate(key, mesh, point);
  }
  return {
    probes: probes.map(({ name, at }, index) => ({
      name,
      ...locate(`output.probes.${index}.at`, mesh, at),
    })),
    sections: sections.map((section, index) =>
      placeSection(`output.sections.${index}`, mesh, section),
    ),
  };
}
