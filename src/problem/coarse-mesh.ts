// A stand-in for a large mesh, on which a case can be sampled in no time.
import type { MeshAxis } from '../mesh/mesh.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';

export const COARSE_CELLS = 1024;

export class CoarseMesh extends TensorMesh {
  private readonly fineEdges: Float64Array[];

  constructor(dimensions: number, fine: readonly MeshAxis[], solids: Int32Array) {
    const counts = fine.map(({ edges }) => edges.length - 1);
    const most = dimensions === 2 ? Math.sqrt(COARSE_CELLS) : COARSE_CELLS;
    const [columns, rows] = counts.map((count) => {
      const kept = Math.min(count, most);
      return Array.from({ length: kept + 1 }, (_, edge) => Math.round((edge * count) / kept));
    });
    const [alongX, alongY] = [columns, rows].map((kept, axis) => ({
      ...fine[axis],
      edges: Float64Array.from(kept, (edge) => fine[axis].edges[edge]),
    }));
    const middles = (kept: number[]) => kept.slice(1).map((edge, at) => (kept[at] + edge) >> 1);
    const marks = middles(rows).flatMap((row) =>
      middles(columns).map((column) => solids[row * counts[0] + column]),
    );
    super(dimensions, [alongX, alongY], Int32Array.from(marks));
    this.fineEdges = fine.map(({ edges }) => edges);
  }

  /** Of the real mesh, because the velocity grid for free flight depends on it. */
  override narrowest(axis: number): number {
    const edges = this.fineEdges[axis];
    let least = Infinity;
    for (let at = 1; at < edges.length; at++) least = Math.min(least, edges[at] - edges[at - 1]);
    return least;
  }
}
