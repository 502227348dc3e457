// Checkpoints of format 1 hold the unknowns of a sweep in other units, and in another order: the state
// over that of a frame, the target's moments, every cut's memory with the outflows', and f − M under a force.
import type { EngineState } from '../checkpoint/schema.js';
import { CONSERVED } from '../gas/variables.js';
import { BoundaryKind, Memory } from '../generated/layouts.js';
import { SIDES } from '../mesh/mesh.js';
import { weightsAt } from '../mesh/points.js';
import type { Problem } from '../problem/problem.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { countTargetMoments } from '../state/unknowns.js';
import { countVelocities } from '../velocity/grid.js';
import { distributionBytes } from '../velocity/layout.js';

/** How that format lays out the scales of a node. */
const SCALES = { length: 9, density: 0, temperature: 3 };

type Saved = NonNullable<EngineState['iteration']>;

/** The point of the saved run's last sweep, for the whole mesh. None if it had none on its grid. */
export function convertFormat1(
  problem: Problem,
  layout: SweepLayout,
  { last, frame }: Saved,
): Float64Array | undefined {
  if (!last || !frame) return undefined;
  const { mesh, grid, gas, boundaries, force, math } = problem;
  const {
    whole: { sections, cutStarts, ordinals, length: count },
    cuts,
    struct: { density: unitDensity, speed },
  } = layout;
  const next = new Float64Array(count);
  const moments = countTargetMoments(gas);
  const values = distributionBytes(grid) / DOUBLE_BYTES;
  const scaleOf = (node: number, name: 'density' | 'temperature'): number =>
    frame.scales[node * SCALES.length + SCALES[name]];
  const nodes = Array.from(mesh.gasCells).flatMap((cell) =>
    mesh.weightsOf(0).map((_, node) => cell * mesh.nodes + node),
  );

  for (const [index, node] of nodes.entries()) {
    const [pressure, ux, uy, temperature] = last.subarray(CONSERVED * index);
    const [density, thermal] = [
      scaleOf(node, 'density') / unitDensity,
      Math.sqrt(scaleOf(node, 'temperature')) / speed,
    ];
    const heat = thermal * thermal;
    next.set(
      [
        math.log(pressure * density * heat),
        ux * thermal,
        uy * thermal,
        math.log(temperature * heat),
      ],
      CONSERVED * index,
    );
    const unit = pressure * (gas.collision === 'shakhov' ? Math.sqrt(temperature) : 1);
    for (
      let at = sections.moments.start + moments * index;
      at < sections.moments.start + moments * (index + 1);
      at++
    )
      next[at] = last[at] / unit;
  }

  let from = sections.moments.start + moments * nodes.length;
  const padding = Math.sqrt(values / 2 / (grid ? countVelocities(grid) : 1));
  /** Distributions were scaled by the frame at a cell's first node, and now are by the gas where they are. */
  const copyDistribution = (
    to: number,
    length: number,
    cell: number,
    weights: readonly number[],
  ): void => {
    const start = CONSERVED * mesh.nodes * ordinals[cell];
    const logOf = (part: number): number =>
      weights.reduce(
        (sum, weight, node) => sum + weight * next[start + CONSERVED * node + part],
        0,
      );
    const density =
      (padding * scaleOf(cell * mesh.nodes, 'density')) /
      (unitDensity * math.exp(logOf(0) - logOf(3)));
    const heat = scaleOf(cell * mesh.nodes, 'temperature') / (speed * speed * math.exp(logOf(3)));
    for (let at = 0; at < length; at++)
      next[to + at] = last[from++] * density * (at & 1 ? heat : 1);
  };

  for (const [index, { cell, side, memory, length }] of cuts.entries()) {
    const start = cutStarts[index];
    const points = mesh.faceBasis(side).nodes.length;
    if (boundaries.rules.at(mesh.faces[cell * SIDES + side])?.kind === BoundaryKind.Outflow)
      from += (points * values) / 2;
    else if (memory === Memory.Mass) next.set(last.subarray(from, (from += length)), start);
    for (let point = 0; memory === Memory.Distribution && point < points; point++)
      copyDistribution(
        start + (point * values) / 2,
        values / 2,
        cell,
        weightsAt(mesh, mesh.faceOffsets(side, point)),
      );
  }
  for (const [index, node] of force ? nodes.entries() : []) {
    const weights = mesh.weightsOf(0).map((_, other) => Number(other === node % mesh.nodes));
    copyDistribution(
      sections.departures.start + index * values,
      values,
      Math.floor(node / mesh.nodes),
      weights,
    );
  }
  if (from !== last.length) throw new Error('the iteration has another size than its case');
  return next;
}
