// A mesh as the section of a body of revolution about the x axis. assembly/mesh.ts describes the tables.
import { basisAt } from '../math/lagrange.js';
import type { Basis } from './basis.js';
import { MappedMesh } from './mapped-mesh.js';
import { SIDES, type Mesh, type Revolved } from './mesh.js';

/** [l][m]: ∫ φ_m from the low end to node l. */
function integralsOf({ nodes, weights }: Basis): number[][] {
  return nodes.map((end) => {
    const values = nodes.map((node) => basisAt(nodes, (end + 0.5) * (node + 0.5) - 0.5));
    return nodes.map(
      (_, m) => (end + 0.5) * weights.reduce((sum, weight, at) => sum + weight * values[at][m], 0),
    );
  });
}

export class Revolution implements Revolved {
  readonly radius: number;
  readonly girths: Float64Array;
  readonly faceGirths: Float64Array;
  readonly meanGirths: Float64Array;
  readonly curvatures: Float64Array;
  readonly weights: number[][] = [];
  readonly mapped: Revolved['mapped'];

  constructor(private readonly mesh: Mesh) {
    const { cells, nodes, facePoints } = mesh;
    this.girths = new Float64Array(cells * nodes).map(
      (_, at) => 2 * Math.PI * mesh.nodePosition(Math.floor(at / nodes), at % nodes).y,
    );
    this.curvatures = this.girths.map((girth) => (2 * Math.PI) / girth);
    this.faceGirths = new Float64Array(cells * SIDES * facePoints);
    this.meanGirths = new Float64Array(cells);
    for (let cell = 0; cell < cells; cell++) {
      const parts = mesh
        .areaWeightsOf(cell)
        .map((weight, node) => weight * this.girths[cell * nodes + node]);
      const mean = (this.meanGirths[cell] = parts.reduce((sum, part) => sum + part));
      this.weights.push(parts.map((part) => part / mean));
      for (let side = 0; side < SIDES; side++)
        for (const point of mesh.faceBasis(side).nodes.keys())
          this.faceGirths[(cell * SIDES + side) * facePoints + point] =
            2 * Math.PI * this.radiusOnFace(cell, side, point);
    }
    this.radius = this.faceGirths.reduce((most, girth) => Math.max(most, girth)) / (2 * Math.PI);
    this.mapped = mesh instanceof MappedMesh ? this.weigh(mesh) : undefined;
  }

  /** Exactly 0 on the axis. A side with one point takes the middle of its chord, so that a cell's sides still close. */
  private radiusOnFace(cell: number, side: number, point: number): number {
    const { mesh } = this;
    const radiusAt = (along?: number): number =>
      mesh.position(cell, ...mesh.faceOffsets(side, point, along)).y;
    const radius =
      mesh.faceBasis(side).nodes.length > 1 ? radiusAt() : (radiusAt(-0.5) + radiusAt(0.5)) / 2;
    return radius > 1e-12 * mesh.longestSide ? radius : 0;
  }

  /**
   * A mapped mesh's metrics and normals, times the girth. In a curved cell Gauss's rule is not exact for those. So their
   * divergence along y defines the curvature, and the metrics are mended until that along x is 0. A uniform flow then stays uniform.
   */
  private weigh({ metrics, normals, jacobians }: MappedMesh) {
    const { mesh, girths, faceGirths } = this;
    const { basis } = mesh.axes[0];
    const [count, integrals] = [basis.nodes.length, integralsOf(basis)];
    const fluxMetrics = metrics.map((value, at) => value * girths[at >> 2]);
    const fluxNormals = normals.map((value, at) => value * faceGirths[at >> 1]);
    const inverseMeasures = jacobians.map((jacobian, at) => 1 / (jacobian * girths[at]));
    const indices = [...basis.nodes.keys()];
    const sumOver = (of: (index: number) => number): number =>
      indices.reduce((sum, index) => sum + of(index), 0);
    for (let cell = 0; cell < mesh.cells; cell++) {
      const nodeAt = (column: number, row: number): number =>
        cell * mesh.nodes + row * count + column;
      const normalAt = (side: number, point: number): number =>
        2 * ((cell * SIDES + side) * count + point);
      const inflowAt = (column: number, row: number, part: number): number =>
        sumOver(
          (l) =>
            basis.volume[column][l] * fluxMetrics[4 * nodeAt(l, row) + part] +
            basis.volume[row][l] * fluxMetrics[4 * nodeAt(column, l) + 2 + part],
        ) +
        [0, 1].reduce(
          (sum, end) =>
            sum +
            basis.lift[end][column] * fluxNormals[normalAt(end, row) + part] +
            basis.lift[end][row] * fluxNormals[normalAt(2 + end, column) + part],
          0,
        );
      const misses = indices.map((row) => indices.map((column) => inflowAt(column, row, 0)));
      const means = misses.map((line) => sumOver((column) => basis.weights[column] * line[column]));
      for (const row of indices) {
        for (const column of indices) {
          const node = nodeAt(column, row);
          this.curvatures[node] = -inflowAt(column, row, 1) * inverseMeasures[node];
          fluxMetrics[4 * node] += sumOver(
            (m) => integrals[column][m] * (misses[row][m] - means[row]),
          );
          fluxMetrics[4 * node + 2] += sumOver((m) => integrals[row][m] * means[m]);
        }
      }
    }
    return { fluxMetrics, fluxNormals, inverseMeasures };
  }
}
