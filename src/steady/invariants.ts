// The steady equations leave open whatever a region of gas cannot exchange with its boundaries.
// Marching would keep those totals as they began, so the iteration is held to them.
import { CONSERVED, conservedOf } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import { NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { refuse } from '../messages/errors.js';
import type { Problem } from '../problem/problem.js';
import type { Storage } from '../state/storage.js';
import { readGas, volumeOf, writeGas } from './gases.js';

export interface Region {
  nodes: number[];
  /** Mass, momentum and energy; undefined where the region can exchange it. */
  totals: (number | undefined)[];
}

/** [boundary face]: the mean over its points. */
export function accommodationsOf({ boundaries, mesh }: Problem): number[] {
  const means = boundaries.rules.map(() => 0);
  boundaries.forEachState(0, (_state, face, point, accommodation) => {
    means[face] += accommodation * mesh.faceBasis(mesh.boundaryFaces[face].side).weights[point];
  });
  return means;
}

/** Each connected body of gas that keeps its mass. */
export function closedRegions(problem: Problem): Region[] {
  const { mesh, boundaries, initial, force } = problem;
  const accommodations = accommodationsOf(problem);
  const isSeen = new Uint8Array(mesh.cells);
  const regions: Region[] = [];
  for (const first of mesh.gasCells) {
    if (isSeen[first]) continue;
    const cells = new Set([first]);
    const keeps = [true, true, true, true];
    for (const cell of cells) {
      isSeen[cell] = 1;
      for (let side = 0; side < 2 * mesh.dimensions; side++) {
        const [neighbour, face] = [
          mesh.neighbours[cell * SIDES + side],
          mesh.faces[cell * SIDES + side],
        ];
        if (neighbour !== NO_NEIGHBOUR) cells.add(neighbour);
        else if (
          ![BoundaryKind.Wall, BoundaryKind.Symmetry].some(
            (kind) => kind === boundaries.rules[face].kind,
          )
        )
          keeps.fill(false);
        else if (accommodations[face] > 0) keeps.fill(false, 1);
        else keeps[1 + (side >> 1)] = false;
      }
    }
    if (keeps[3] && force?.largest.some((size) => size > 0)) {
      refuse(
        'steady',
        'expected a wall or an opening to set the temperature under a force, got none; march in time instead',
      );
    }
    const nodes = [...cells]
      .sort((a, b) => a - b)
      .flatMap((cell) => mesh.nodeWeights.map((_, node) => cell * mesh.nodes + node));
    const total = (part: number): number =>
      nodes.reduce((sum, node) => sum + volumeOf(mesh, node) * initial[node * CONSERVED + part], 0);
    if (keeps[0])
      regions.push({
        nodes,
        totals: keeps.map((isKept, part) => (isKept ? total(part) : undefined)),
      });
  }
  return regions;
}

/** Scales the density, and shifts the velocity and temperature, by the same amount everywhere. */
export function restoreTotals(
  { mesh }: Problem,
  storage: Storage,
  { nodes, totals }: Region,
): void {
  const gases = storage.observations.values;
  const found = [0, 0, 0, 0];
  for (const node of nodes) {
    const conserved = conservedOf(readGas(gases, node));
    for (let part = 0; part < CONSERVED; part++)
      found[part] += volumeOf(mesh, node) * conserved[part];
  }
  const [mass = NaN] = totals;
  const scale = mass / found[0];
  const [, shiftX, shiftY, gain] = totals.map((wanted, part) =>
    wanted === undefined ? 0 : wanted / mass - found[part] / found[0],
  );
  // Shifting the velocity has brought energy too.
  const work =
    shiftX * (found[1] / found[0] + shiftX / 2) + shiftY * (found[2] / found[0] + shiftY / 2);
  const heat = totals[3] === undefined ? 0 : (gain - work) / 1.5;
  for (const node of nodes) {
    const state = readGas(gases, node);
    state.density *= scale;
    state.ux += shiftX;
    state.uy += shiftY;
    state.temperature += heat;
    writeGas(storage, node, state);
  }
}
