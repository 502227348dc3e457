// Gas that has to fall into place under a force heats up on the way, and a dense gas sheds that heat slowly.
// So in a closed region the iteration starts from the pressure that would hold the gas at rest.
import { CONSERVED, primitiveOf } from '../gas/variables.js';
import type { Problem } from '../problem/problem.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { owns } from '../state/unknowns.js';

/** Sets the pressures of the first point. It keeps each region's mass, and the temperatures. */
export function balanceForce(problem: Problem, layout: SweepLayout): void {
  const { mesh, math, initial, typical } = problem;
  const forces = problem.force?.values;
  const next = layout.anderson.next.values;
  if (!forces) return;
  for (const [region, [mass = NaN]] of layout.closedTotals.entries()) {
    const nodes = [...mesh.gasCells].flatMap((cell) =>
      layout.regions.values[cell] !== region
        ? []
        : mesh.weightsOf(cell).map((weight, node) => ({
            index: cell * mesh.nodes + node,
            cell,
            unknown: CONSERVED * (layout.unknowns.ordinals[cell] * mesh.nodes + node),
            volume: weight * mesh.volume(cell),
            place: mesh.nodePosition(cell, node),
            temperature: primitiveOf(problem.gas, initial, CONSERVED * (cell * mesh.nodes + node))
              .temperature,
          })),
    );
    const integral = (of: (node: (typeof nodes)[number], at: number) => number): number =>
      nodes.reduce((sum, node, at) => sum + node.volume * of(node, at), 0);
    // No pressure can hold a force along a periodic axis.
    const [slopeX, slopeY] = [0, 1].map((axis) =>
      axis < mesh.dimensions && !mesh.axes[axis].isPeriodic
        ? integral(({ index, temperature }) => forces[2 * index + axis] / temperature) /
          integral(() => 1)
        : 0,
    );
    if (slopeX === 0 && slopeY === 0) continue;
    const logs = nodes.map(({ place }) => slopeX * place.x + slopeY * place.y);
    const highest = logs.reduce((most, log) => Math.max(most, log));
    const found = integral(({ temperature }, at) => math.exp(logs[at] - highest) / temperature);
    const level =
      math.log(mass / (found * typical.density * layout.struct.speed * layout.struct.speed)) -
      highest;
    for (const [at, { cell, unknown }] of nodes.entries())
      if (owns(layout.unknowns, cell)) next[unknown] = logs[at] + level;
  }
}
