// Ways to compare results, for the tests and the validation.

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export function largest(values) {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

export function smallest(values) {
  return values.reduce((least, value) => Math.min(least, value), Infinity);
}

export function largestGap(values, expected) {
  const at = typeof expected === 'number' ? () => expected : (index) => expected[index];
  return largest(Array.from(values, (value, index) => Math.abs(value - at(index))));
}

/** `weights` are the sizes of the cells, where those differ. */
export function relativeL1(values, expected, weights) {
  const weigh = (value, index) => Math.abs(value) * (weights?.[index] ?? 1);
  return (
    sum(Array.from(values, (value, index) => weigh(value - expected[index], index))) /
    sum(Array.from(expected, weigh))
  );
}

/** The widths of the cells with these centres, given the first edge. */
export function widthsOf(centres, edge = 0) {
  return Array.from(centres, (centre) => {
    const width = 2 * (centre - edge);
    edge += width;
    return width;
  });
}

/** The order of convergence between two errors, where the second has half the step or width. */
export function orderOf([coarse, fine]) {
  return Math.log2(coarse / fine);
}

/** The change in each total. Momentum may start at zero, so its scale is √(mass × energy). */
export function driftOf({ summary }) {
  const { initial, final } = summary.totals;
  return {
    mass: Math.abs(final.mass / initial.mass - 1),
    momentum:
      largestGap(final.momentum, initial.momentum) / Math.sqrt(initial.mass * initial.energy),
    energy: Math.abs(final.energy / initial.energy - 1),
  };
}

/** The means over blocks of two cells along each axis. */
function coarsen({ x, y }, values) {
  const rows = y.length > 0 ? 2 : 1;
  const coarse = new Float64Array(values.length / (2 * rows));
  values.forEach((value, cell) => {
    const [column, row] = [(cell % x.length) >> 1, Math.floor(cell / x.length / rows)];
    coarse[(row * x.length) / 2 + column] += value / (2 * rows);
  });
  return coarse;
}

/** For runs whose meshes double: the distance of each from the next. */
export function refinementGaps(results, field) {
  return results
    .slice(1)
    .map((fine, index) =>
      relativeL1(results[index].fields[field], coarsen(fine, fine.fields[field])),
    );
}
