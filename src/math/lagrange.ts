// Lagrange polynomials through a set of nodes.

/** Every basis function at x. */
export function basisAt(nodes: readonly number[], x: number): number[] {
  return nodes.map((own, k) =>
    nodes.reduce(
      (product, other, m) => (m === k ? product : (product * (x - other)) / (own - other)),
      1,
    ),
  );
}

/** φ_k'(x) */
export function slopeAt(nodes: readonly number[], k: number, x: number): number {
  return nodes.reduce((sum, skipped, m) => {
    if (m === k) return sum;
    const rest = basisAt(
      nodes.filter((_, index) => index !== m),
      x,
    )[k < m ? k : k - 1];
    return sum + rest / (nodes[k] - skipped);
  }, 0);
}

/** One factor for each node of a cell, x fastest, from one for each axis. */
export function tensorProduct(alongX: readonly number[], alongY: readonly number[]): number[] {
  return alongY.flatMap((y) => alongX.map((x) => x * y));
}
