// The difference formula by which a body force moves gas across the velocity grid.
import { both, plusProduct } from '../math/pair';
import { Span } from '../span';

/** A sparse matrix along one velocity axis, by byte offsets within a distribution. */
@unmanaged
export class VelocityDerivative {
  count: i32;
  targets: Span<usize>;
  sources: Span<usize>;
  weights: Span<f64>;
  /** The same two as nodes, counted from −cutoff, and the offset of each node. */
  targetNodes: Span<i32>;
  sourceNodes: Span<i32>;
  nodes: Span<usize>;
  /** [node of the positive half]: its weight in the value at the cutoff. */
  ends: Span<f64>;
  /** A bound on its eigenvalues. */
  norm: f64;
  /** The nodes of the other axis. */
  lineCount: i32;
  lines: Span<usize>;

  addTo(out: usize, from: usize, factor: f64): void {
    if (factor == 0) return;
    for (let entry = 0; entry < this.count; entry++) {
      const target = out + this.targets[entry];
      const source = from + this.sources[entry];
      const weight = both(factor * this.weights[entry]);
      for (let line = 0; line < this.lineCount; line++) {
        const at = this.lines[line];
        v128.store(
          target + at,
          plusProduct(v128.load(target + at), weight, v128.load(source + at)),
        );
      }
    }
  }
}
