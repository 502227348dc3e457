// Carries a distribution from one velocity grid to another, keeping mass, momentum and energy.
import { degreesOfFreedom, primitiveOf, type Molecules } from '../gas/variables.js';
import { solveDense } from '../math/dense.js';
import type { Elementary } from '../math/elementary.js';
import { basisAt } from '../math/lagrange.js';
import type { VelocityGrid } from './grid.js';
import { DistributionTable } from './table.js';

// A Gaussian that a grid holds peaks no higher than this over its largest node.
const MOST_OVERSHOOT = 1.5;

/** Three old nodes from `first` on, and their weights. None beyond the old cutoff. */
type Source = { first: number; nearest: number; weights: number[] } | undefined;

function findSources(
  from: readonly number[],
  to: readonly number[],
  cutoff: number,
  hasJump: boolean,
): Source[] {
  const half = from.length / 2;
  return to.map((speed) => {
    if (Math.abs(speed) > cutoff) return undefined;
    const nearest = from.reduce(
      (best, node, index) => (Math.abs(node - speed) < Math.abs(from[best] - speed) ? index : best),
      0,
    );
    const [start, end] = !hasJump ? [0, from.length] : speed < 0 ? [0, half] : [half, from.length];
    const first = Math.min(Math.max(nearest - 1, start), end - 3);
    return { first, nearest, weights: basisAt(from.slice(first, first + 3), speed) };
  });
}

/** A parabola through the logarithms is exact for a Maxwellian, and keeps the tails positive. */
function interpolate(
  values: Float64Array,
  start: number,
  stride: number,
  source: Source,
  math: Elementary,
): number {
  if (!source) return 0;
  const three = source.weights.map((_, index) => values[start + (source.first + index) * stride]);
  if (Math.min(...three) <= 0) return values[start + source.nearest * stride];
  const logarithm = three.reduce(
    (sum, value, index) => sum + source.weights[index] * math.log(value),
    0,
  );
  return Math.min(math.exp(logarithm), MOST_OVERSHOOT * Math.max(...three));
}

export class Remap {
  private readonly from: DistributionTable;
  private readonly to: DistributionTable;
  private readonly sources: Source[][];
  private readonly transverseSources: Source[];

  constructor(
    from: VelocityGrid,
    to: VelocityGrid,
    private readonly gas: Molecules,
    private readonly math: Elementary,
  ) {
    this.from = new DistributionTable(from);
    this.to = new DistributionTable(to);
    this.sources = from.axes.map(({ cutoff, rule, points }, axis) =>
      findSources(
        this.from.axes[axis].nodes,
        this.to.axes[axis].nodes,
        cutoff,
        rule === 'half-range' && points >= 6,
      ),
    );
    const { nodes = [], cutoff = 0 } = from.transverse ?? {};
    this.transverseSources = findSources(nodes, to.transverse?.nodes ?? [], cutoff, false);
  }

  private resample(values: Float64Array): Float64Array {
    const [oldColumns, rows] = this.from.axes.map(({ nodes }) => nodes.length);
    const [alongX, alongY] = this.sources;
    const columns = alongX.length;
    const widened = new Float64Array(columns * rows).map((_, entry) =>
      interpolate(
        values,
        Math.floor(entry / columns) * oldColumns,
        1,
        alongX[entry % columns],
        this.math,
      ),
    );
    if (this.sources.length === 1) return widened;
    return this.to.weights.map((_, entry) =>
      interpolate(
        widened,
        entry % columns,
        columns,
        alongY[Math.floor(entry / columns)],
        this.math,
      ),
    );
  }

  /** From f at each old transverse node to f at each new one. */
  private resampleAcross(planes: readonly Float64Array[]): Float64Array[] {
    const { length } = this.to.weights;
    const values = new Float64Array(planes.length * length);
    for (const [node, plane] of planes.entries()) values.set(plane, node * length);
    return this.transverseSources.map((source) =>
      this.to.weights.map((_, entry) => interpolate(values, entry, length, source, this.math)),
    );
  }

  /** Adds |g1| times a polynomial, so that its moments about the gas's velocity are those wanted. */
  private correct(g1: Float64Array, conserved: Float64Array, hiddenEnergy: number): void {
    const { density, ux, uy, temperature } = primitiveOf(this.gas, conserved);
    const [x, y] = this.to.axes.map(({ nodes }, axis) =>
      nodes.map((node) => (node - [ux, uy][axis]) / Math.sqrt(temperature)),
    );
    const size = 2 + this.sources.length;
    const polynomials = (entry: number): number[] => {
      const [a, b] = [x[entry % x.length], y[Math.floor(entry / x.length)]];
      return [1, a * a + b * b, a, b];
    };
    const missing = [
      density,
      degreesOfFreedom(this.gas) * density - (2 * hiddenEnergy) / temperature,
      0,
      0,
    ].slice(0, size);
    const matrix = missing.map(() => missing.map(() => 0));
    for (const [entry, weight] of this.to.weights.entries()) {
      const terms = polynomials(entry);
      for (let row = 0; row < size; row++) {
        missing[row] -= weight * g1[entry] * terms[row];
        for (let column = 0; column < size; column++)
          matrix[row][column] += weight * Math.abs(g1[entry]) * terms[row] * terms[column];
      }
    }
    const factors = solveDense(matrix, missing);
    for (const entry of g1.keys()) {
      const terms = polynomials(entry);
      g1[entry] +=
        Math.abs(g1[entry]) *
        factors.reduce((sum, factor, index) => sum + factor * terms[index], 0);
    }
  }

  apply(target: Float64Array, source: Float64Array, conserved: Float64Array): void {
    const old = this.from.read(source);
    const [g1, g2, ...planes] = old.map((values) => this.resample(values));
    const integrate = ({ weights }: DistributionTable, values: Float64Array): number =>
      weights.reduce((sum, weight, entry) => sum + weight * values[entry], 0);
    const withEnergyOf = (before: Float64Array, after: Float64Array): Float64Array => {
      const scale = integrate(this.from, before) / integrate(this.to, after);
      return after.map((value) => scale * value);
    };
    const later =
      this.gas.internalDegrees > 0
        ? [withEnergyOf(old[2], planes[0])]
        : this.resampleAcross(planes);
    this.correct(g1, conserved, integrate(this.from, old[1]));
    this.to.write(target, [g1, withEnergyOf(old[1], g2), ...later]);
  }
}
