// Cuts the columns and rows of a mesh. Every old edge stays, so each new cell lies in one old one.
import { usesSweeps } from '../case/defaults.js';
import { isList } from '../case/long-forms.js';
import type { Axis, MeshSettings } from '../case/types.js';
import { freePathOf } from '../gas/transport.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import type { Problem } from '../problem/problem.js';
import { valuesOf } from './answer.js';

// A cell of more free paths than this would hide a wall's Knudsen layer from its halves too.
const MOST_PATHS_AT_A_WALL = 3;
const MOST_WALL_CUTS = 2;
// Points at which a boundary's formulas are tried, over one face and over all.
const MOST_SAMPLES = { face: 128, all: 20_000 };

type TensorProblem = Problem & { mesh: TensorMesh };

export const isTensor = (problem: Problem): problem is TensorProblem =>
  problem.mesh instanceof TensorMesh;

/** [axis][index along it]: into how many equal parts it is cut. */
export type Parts = readonly (readonly number[])[];

/** [index along the axis]: the shares of its width at which it is cut. */
function cutsAlong(
  { mesh, boundaries, settings, gas, typical, math }: TensorProblem,
  axis: number,
  parts: readonly number[],
): number[][] {
  const cuts = parts.map((count) => Array.from({ length: count }, (_, part) => part / count));
  // Thin cells would shorten an explicit step, but cost a sweep nothing.
  if (!usesSweeps(settings)) return cuts;
  const path = freePathOf(gas, typical, math);
  for (const [face, { cell, side }] of mesh.boundaryFaces.entries()) {
    const index = mesh.indexAlong(cell, axis);
    if (side >> 1 !== axis || !boundaries.rules[face].hasLayer || parts[index] === 1) continue;
    let share = 1 / parts[index];
    for (
      let count = 0;
      count < MOST_WALL_CUTS && share * mesh.width(cell, axis) > MOST_PATHS_AT_A_WALL * path;
      count++
    ) {
      share /= 4;
      const cut = side & 1 ? 1 - share : share;
      if (!cuts[index].includes(cut)) cuts[index].push(cut);
    }
  }
  return cuts.map((shares) => shares.sort((a, b) => a - b));
}

function cutAxis(
  problem: TensorProblem,
  axis: number,
  given: Axis,
  parts: readonly number[],
): Axis {
  if (parts.every((count) => count === 1)) return given;
  const { edges } = problem.mesh.axes[axis];
  const cuts = cutsAlong(problem, axis, parts);
  const segments = 'edges' in given ? [] : [given].flat();
  const isEven = cuts.every(({ length }, index) => length === parts[0] && length === parts[index]);
  if (
    isEven &&
    segments.length > 0 &&
    segments.every(({ stretch = 1, grow = 1 }) => stretch === 1 && grow === 1)
  ) {
    const finer = segments.map((segment) => ({ ...segment, cells: parts[0] * segment.cells }));
    return isList(given) ? finer : finer[0];
  }
  const inner = cuts.flatMap((shares, index) =>
    shares.map((share) => edges[index] + share * (edges[index + 1] - edges[index])),
  );
  return { edges: [...inner, edges[parts.length]] };
}

/** An axis without parts stays as it is. */
export function cutMesh(problem: TensorProblem, [alongX = [], alongY = []]: Parts): MeshSettings {
  const {
    mesh,
    settings: { mesh: given },
  } = problem;
  // A solid that was near enough to an edge of the old mesh need not be so on the new one.
  const snap = (axis: number, range: readonly [number, number]): [number, number] => {
    const [low, high] = range.map((end) =>
      mesh.axes[axis].edges.reduce((best, edge) =>
        Math.abs(edge - end) < Math.abs(best - end) ? edge : best,
      ),
    );
    return [low, high];
  };
  return {
    ...given,
    x: given.x && cutAxis(problem, 0, given.x, alongX),
    y: given.y && cutAxis(problem, 1, given.y, alongY),
    solids: given.solids?.map((solid) => ({
      ...solid,
      x: snap(0, solid.x),
      y: solid.y && snap(1, solid.y),
    })),
  };
}

/** The mean of what a boundary is set to over a face, as that many equal faces would see it. */
function meanOverFace(
  { mesh, boundaries, typical }: TensorProblem,
  face: number,
  parts: number,
  t: number,
): number[] {
  const { cell, side } = mesh.boundaryFaces[face];
  const { state, accommodation } = boundaries.rules[face];
  const { nodes, weights } = mesh.faceBasis(side);
  const thermal = Math.sqrt(typical.temperature);
  const units = [typical.density, thermal, thermal, typical.temperature, 1];
  const means = units.map(() => 0);
  for (let part = 0; state && part < parts; part++) {
    for (const [node, weight] of weights.entries()) {
      const { x, y } = mesh.position(
        cell,
        ...mesh.faceOffsets(side, node, (part + 0.5 + nodes[node]) / parts - 0.5),
      );
      const values = [...valuesOf(state({ x, y, t })), accommodation?.({ x, y, t }) ?? 1];
      values.forEach((value, at) => (means[at] += (weight * value) / (parts * units[at])));
    }
  }
  return means;
}

/** Two for each cell, or more where halves would miss a narrow feature of a boundary's formulas, as the whole did. */
export function partsToSee(problem: TensorProblem, axis: number, time: number): number[] {
  const { mesh, boundaries } = problem;
  const parts = new Array<number>(mesh.axes[axis].edges.length - 1).fill(2);
  const faces = [...mesh.boundaryFaces.entries()].filter(
    ([face, { side }]) => side >> 1 !== axis && boundaries.rules[face].hasFormulas,
  );
  const most = Math.min(MOST_SAMPLES.face, Math.floor(MOST_SAMPLES.all / faces.length));
  for (const [face, { cell }] of faces) {
    const exact = meanOverFace(problem, face, Math.max(1, most), time);
    const missOf = (count: number): number =>
      Math.max(
        ...meanOverFace(problem, face, count, time).map((mean, at) => Math.abs(mean - exact[at])),
      );
    const [index, enough] = [mesh.indexAlong(cell, axis), Math.max(1e-9, 0.6 * missOf(1))];
    while (8 * parts[index] <= most && missOf(parts[index]) > enough) parts[index] *= 2;
  }
  return parts;
}
