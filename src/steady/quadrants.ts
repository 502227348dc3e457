// Among ranks, each sweeps some of the quadrants over the whole mesh, and all do the rest alike.
import { PARTIAL_BYTES } from '../problem/size.js';
import type { FlowState } from '../state/flow-state.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { rankOfQuadrant } from '../state/sweep-order.js';
import { distributionBytes, quadrantBytes } from '../velocity/layout.js';

/** All that the sweep of one quadrant has written. */
function findingsOf(
  flow: FlowState,
  { cuts, partials, struct: { groups } }: SweepLayout,
  quadrant: number,
  quadrants: number,
): Float64Array[] {
  const { mesh, grid } = flow.problem;
  const { plan, distributions } = flow.storage;
  const within = (distribution: number, index: number): Float64Array =>
    plan.doublesAt(
      distribution + index * distributionBytes(grid) + quadrant * quadrantBytes(grid),
      quadrantBytes(grid),
    );
  const partialBytes = (groups / quadrants) * PARTIAL_BYTES;
  // On rings, a mapped cell's groups go by the wind along x, which is the low bit of a quadrant.
  const share =
    mesh.revolution && mesh.geometry.tessellation ? 2 * (quadrant & 1) + (quadrant >> 1) : quadrant;
  const findings = cuts.flatMap(({ face, side }) =>
    mesh.faceBasis(side).nodes.map((_, point) => within(face, point)),
  );
  for (const [ordinal, cell] of mesh.gasCells.entries()) {
    for (let node = 0; node < mesh.nodes; node++) {
      findings.push(
        plan.doublesAt(
          partials + ((ordinal * mesh.nodes + node) * quadrants + share) * partialBytes,
          partialBytes,
        ),
      );
      if (flow.isKinetic(cell)) findings.push(within(distributions.values[cell], node));
    }
  }
  return findings;
}

export function shareQuadrants(flow: FlowState, layout: SweepLayout): void {
  const { size, rank: own } = flow.ranks;
  if (size === 1) return;
  const count = 2 * (flow.problem.grid?.axes.length ?? 0);
  const findings = Array.from({ length: size }, (_, rank) =>
    [0, 1, 2, 3]
      .filter(
        (quadrant) =>
          quadrant < count && rankOfQuadrant(flow.problem.mesh, quadrant, flow.ranks) === rank,
      )
      .flatMap((quadrant) => findingsOf(flow, layout, quadrant, count)),
  );
  const packed = findings.map((parts, rank) => ({
    rank,
    data: new Float64Array(parts.reduce((length, part) => length + part.length, 0)),
  }));
  let at = 0;
  for (const part of findings[own]) {
    packed[own].data.set(part, at);
    at += part.length;
  }
  const others = packed.filter(({ rank }) => rank !== own);
  flow.ranks.exchange(
    others.map(({ rank }) => ({ rank, data: packed[own].data })),
    others,
  );
  for (const { rank, data } of others) {
    at = 0;
    for (const part of findings[rank]) part.set(data.subarray(at, (at += part.length)));
  }
}
