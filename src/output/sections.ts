// What crosses a section, from the scheme's own fluxes, and the fields along it.
import type { Observation } from '../engine/observe.js';
import { CONSERVED, degreesOfFreedom } from '../gas/variables.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { distance } from '../mesh/plane.js';
import { findPoint, weightsAt } from '../mesh/points.js';
import { isAlongMesh, overlapOf, type Section } from '../problem/instruments.js';
import type { Problem } from '../problem/problem.js';
import { fieldOf, mapFields } from './fields.js';
import { sampleCell, type Nodal } from './sample.js';
import type { Profile, SectionFlows, Summary } from './types.js';

const SAMPLES_IN_A_CELL = 2;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [101, 2001];

/** By Gauss's rule, from the fields. */
function flowsAlongY({ mesh, gas }: Problem, nodal: Nodal, section: Section): SectionFlows {
  const { nodes, weights } = mesh.axes[0].basis;
  const flows = { massFlow: 0, energyFlow: 0 };
  for (const cell of section.cells) {
    const { start, length } = overlapOf(mesh, cell, section);
    for (const [node, offset] of nodes.entries()) {
      const { density, ux, uy, pressure, pxy, pyy, qy } = sampleCell(
        gas,
        nodal,
        cell,
        weightsAt(mesh, [start + (offset + 0.5) * length, 0]),
      );
      const width =
        Math.sign(section.from.x - section.to.x) * weights[node] * length * mesh.width(cell, 0);
      const energy = (density * (ux * ux + uy * uy) + degreesOfFreedom(gas) * pressure) / 2;
      flows.massFlow += width * density * uy;
      flows.energyFlow += width * ((energy + pyy) * uy + pxy * ux + qy);
    }
  }
  return flows;
}

export function sectionFlows(problem: Problem, observation: Observation): Summary['sections'] {
  const [{ mesh, sections }, { halfFluxes, outflows }] = [problem, observation];
  let first = 0;
  const entries = sections.map((section) => {
    const { name, terms, cells } = section;
    const starts = new Map(cells.map((cell) => [cell, 2 * SIDES * mesh.facePoints * first++]));
    if (isAlongMesh(mesh, section))
      return [name, flowsAlongY(problem, observation, section)] as const;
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
  { from, to, cells }: Section,
): Profile {
  const count = Math.min(
    MOST_SAMPLES,
    Math.max(FEWEST_SAMPLES, SAMPLES_IN_A_CELL * cells.length + 1),
  );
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
