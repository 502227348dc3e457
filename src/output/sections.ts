// What crosses a section, from the scheme's own fluxes, and the fields along it.
import type { Observation } from '../engine/observe.js';
import { CONSERVED } from '../gas/variables.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { distance } from '../mesh/plane.js';
import { findPoint } from '../mesh/points.js';
import type { Section } from '../problem/instruments.js';
import type { Problem } from '../problem/problem.js';
import { fieldOf, mapFields } from './fields.js';
import { sampleCell, type Nodal } from './sample.js';
import type { Profile, Summary } from './types.js';

const SAMPLES_IN_A_CELL = 4;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [101, 2001];

export function sectionFlows(
  { mesh, sections }: Problem,
  { halfFluxes, outflows }: Observation,
): Summary['sections'] {
  let first = 0;
  const entries = sections.map(({ name, terms, cells }) => {
    const starts = new Map(cells.map((cell) => [cell, 2 * SIDES * mesh.facePoints * first++]));
    const flows = { massFlow: 0, energyFlow: 0 };
    const add = (
      cell: number,
      side: number,
      weight: number,
      fluxAt: (point: number, part: number) => number,
    ): void => {
      for (const [point, area] of mesh.pointAreas({ cell, side }).entries()) {
        flows.massFlow += weight * area * fluxAt(point, 0);
        flows.energyFlow += weight * area * fluxAt(point, 1);
      }
    };
    const addOutflow = (cell: number, side: number, weight: number): void => {
      const start = (starts.get(cell) ?? NaN) + 2 * side * mesh.facePoints;
      add(cell, side, weight, (point, part) => outflows[start + 2 * point + part]);
    };
    for (const { cell, side, weight } of terms) {
      const neighbour = mesh.neighbours[cell * SIDES + side];
      if (neighbour !== NO_NEIGHBOUR) {
        addOutflow(cell, side, weight);
        addOutflow(neighbour, mesh.facing(cell, side), -weight);
      } else
        add(cell, side, side & 1 ? weight : -weight, (point, part) => {
          const at =
            2 * (mesh.faces[cell * SIDES + side] * mesh.facePoints + point) * CONSERVED +
            part * (CONSERVED - 1);
          return halfFluxes[at] + halfFluxes[at + CONSERVED];
        });
    }
    return [name, flows] as const;
  });
  return Object.fromEntries(entries);
}

export function profileOf(
  { mesh, gas }: Problem,
  nodal: Nodal,
  { from, to, terms }: Section,
): Profile {
  const cells =
    mesh.dimensions === 1 && terms.length === 0
      ? mesh.cells
      : new Set(terms.map(({ cell }) => cell)).size;
  const count = Math.min(MOST_SAMPLES, Math.max(FEWEST_SAMPLES, SAMPLES_IN_A_CELL * cells + 1));
  const shares = new Float64Array(count).map((_, index) => index / (count - 1));
  const [x, y] = AXIS_NAMES.map((name) =>
    shares.map((share) => (share < 1 ? from[name] + share * (to[name] - from[name]) : to[name])),
  );
  const samples = Array.from(x, (_, index) => {
    try {
      const { cell, weights } = findPoint(mesh, [x[index], y[index]]);
      return sampleCell(gas, nodal, cell, weights);
    } catch {
      return undefined;
    }
  });
  return {
    distance: shares.map((share) => share * distance(from, to)),
    x,
    y,
    fields: mapFields(gas, (name) =>
      Float64Array.from(samples, (sample) => (sample ? fieldOf(sample, name) : NaN)),
    ),
  };
}
