// The cells of a hybrid that are always kinetic.
import { freePathOf } from '../gas/transport.js';
import { CONSERVED, primitiveOf } from '../gas/variables.js';
import { isDiscontinuous } from '../problem/boundaries.js';
import { TimeAwarePoint } from '../problem/fields.js';
import type { Problem } from '../problem/problem.js';

const LAYER_FREE_PATHS = 10;

function initialFreePath({ gas, initial, mesh, math }: Problem, cell: number): number {
  return freePathOf(gas, primitiveOf(gas, initial, cell * mesh.nodes * CONSERVED), math);
}

/** Walks in from each wall, and under a tolerance from each opening, until it has crossed the Knudsen layer. */
function markLayers(problem: Problem, isForced: Uint8Array): void {
  const { mesh, boundaries } = problem;
  const isRelative = problem.settings.hybrid?.indicator === 'relative';
  const faces = mesh.boundaryFaces.filter((_, face) =>
    isRelative ? isDiscontinuous(boundaries.rules[face]) : boundaries.rules[face].hasLayer,
  );
  for (const cell of mesh.cellsNear(
    faces,
    (each, length) => length / initialFreePath(problem, each) / LAYER_FREE_PATHS,
  ))
    isForced[cell] = 1;
}

export class ForcedZone {
  readonly isForced: Uint8Array;
  private readonly point = new TimeAwarePoint();

  constructor(private readonly problem: Problem) {
    this.isForced = new Uint8Array(problem.mesh.cells);
    if (problem.kineticWhere) this.moveTo(0);
    else markLayers(problem, this.isForced);
  }

  get moves(): boolean {
    return this.point.wasAskedTime;
  }

  moveTo(time: number, cells = this.problem.mesh.gasCells): void {
    const { mesh, kineticWhere } = this.problem;
    this.point.time = time;
    if (!kineticWhere) return;
    for (const cell of cells) {
      this.isForced[cell] = Number(kineticWhere(Object.assign(this.point, mesh.centre(cell))));
    }
  }
}
