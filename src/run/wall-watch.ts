// Watches for walls that are asked what they cannot do: to take more heat than arrives, or to move far.
import { forEachFoundWall } from '../engine/wall-temperatures.js';
import { BoundaryValue } from '../generated/layouts.js';
import { brief } from '../messages/phrases.js';
import type { Problem } from '../problem/problem.js';
import type { FlowState } from '../state/flow-state.js';

// Of the gap, and of the thermal speed. The errors are of about these sizes.
const MOST_DISPLACEMENT = 0.05;
const MOST_SPEED = 0.1;
const VIBRATION = 'The vibration of';

/** All ranks take part. */
export function checkWallHeat(flow: FlowState): void {
  const { mesh, boundaries } = flow.problem;
  if (boundaries.facesGivenHeat.length === 0) return;
  let first = mesh.cells;
  forEachFoundWall(flow, ({ temperature }, cell) => {
    if (temperature <= 0) first = Math.min(first, cell);
  });
  first = -flow.ranks.reduce(-first, 'largest');
  if (first < mesh.cells)
    throw flow.error(
      "a wall's heatFlux is more than the gas brings to it, even at zero temperature; lower it, or note that it counts out of the gas",
      first,
    );
}

export class VibrationWatch {
  /** [face of the boundary] */
  readonly displacements: Float64Array;
  private readonly gaps: number[] = [];

  constructor({ boundaries }: Problem) {
    this.displacements = new Float64Array(boundaries.dependOnTime ? boundaries.rules.length : 0);
  }

  /** After a step of that length. */
  follow({ problem, storage }: FlowState, step: number): void {
    const { mesh, boundaries, typical, warnings } = problem;
    for (const face of boundaries.vibratingFaces) {
      const { cell, side, owner } = mesh.boundaryFaces[face];
      const speed =
        storage.boundaryValues.values[
          face * mesh.facePoints * BoundaryValue.Count + BoundaryValue.Receding
        ];
      const gap = (this.gaps[face] ??= mesh
        .chordFrom(cell, side)
        .lengths.reduce((sum, length) => sum + length));
      const isFar = Math.abs((this.displacements[face] += speed * step)) > MOST_DISPLACEMENT * gap;
      const isFast = Math.abs(speed) > MOST_SPEED * Math.sqrt(typical.temperature);
      if (!(isFar || isFast) || warnings.some((each) => each.startsWith(VIBRATION))) continue;
      const excess = isFar
        ? `its displacement passes ${100 * MOST_DISPLACEMENT}% of the gap of ${brief(gap, 3)}`
        : `its speed passes ${100 * MOST_SPEED}% of the thermal speed`;
      warnings.push(
        `${VIBRATION} "${boundaries.parts[owner]?.name ?? ''}" is not small: ${excess}. The mesh does not move, so the result is right only to first order in that.`,
      );
    }
  }
}
