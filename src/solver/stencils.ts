// The transport kernel's stencils. assembly/kinetic/stencil.ts describes them.
import * as layouts from '../generated/layouts.js';
import type { Mesh } from '../grid/mesh.js';
import type { VelocityGrid } from '../grid/velocity.js';
import type { MemoryPlan } from '../runtime/memory.js';
import { distributionBytes, quadrantBytes } from './constants.js';

/** [quadrant][node] */
export function placeStencils(
  plan: MemoryPlan,
  mesh: Mesh,
  grid: VelocityGrid | undefined,
): number {
  const columns = mesh.axes[0].basis.nodes.length;

  function placeStencil(quadrant: number, node: number): number {
    const offsetOf = (index: number): number =>
      index * distributionBytes(grid) + quadrant * quadrantBytes(grid);
    const places = [node % columns, Math.floor(node / columns)];
    const [x, y] = mesh.axes.map(({ basis }, axis) => {
      const wind = (quadrant >> axis) & 1;
      const own = places[axis];
      const line = [own, ...[...basis.nodes.keys()].filter((other) => other !== own)];
      return plan.struct(layouts.Line, {
        count: axis < mesh.dimensions ? line.length : 0,
        side: 2 * axis + 1 - wind,
        trace: offsetOf(places[1 - axis]),
        offsets: plan.addresses(
          line.map((other) => offsetOf(node + (other - own) * (axis === 0 ? 1 : columns))),
        ).address,
        weights: plan.doubles(line.map((other) => basis.upwind[wind][own][other])).address,
        sign: 2 * wind - 1,
      }).address;
    });
    return plan.struct(layouts.Stencil, { node, offset: offsetOf(node), x, y }).address;
  }

  const count = 2 * (grid?.axes.length ?? 0) * mesh.nodes;
  const stencils = Array.from({ length: count }, (_, index) =>
    placeStencil(Math.floor(index / mesh.nodes), index % mesh.nodes),
  );
  return plan.addresses(stencils).address;
}
