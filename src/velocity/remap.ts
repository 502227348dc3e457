// Carries a distribution from one velocity grid to another, keeping mass, momentum and energy.
import { degreesOfFreedom, primitiveOf, type Molecules } from '../gas/variables.js';
import { solveDense } from '../math/dense.js';
import type { Elementary } from '../math/elementary.js';
import type { VelocityGrid } from './grid.js';
import {
  acrossRings,
  findSources,
  interpolate,
  placesOnRings,
  type Source,
} from './interpolate.js';
import { DistributionTable } from './table.js';

export class Remap {
  private readonly from: DistributionTable;
  private readonly to: DistributionTable;
  private readonly sources: Source[][];
  private readonly transverseSources: Source[];
  private readonly acrossRings: ReturnType<typeof acrossRings> | undefined;
  /** [row of the new table]: vθ²/2, on rings. */
  private readonly swirls: number[];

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
    const places = to.rings ? placesOnRings(to.rings) : [];
    this.swirls = places.map(({ swirl }) => swirl);
    this.acrossRings = from.rings && acrossRings(from.rings, from.axes[1].cutoff, places, math);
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
    if (this.acrossRings) return this.acrossRings(widened, columns);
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
      const swirl = this.swirls.at(Math.floor(entry / x.length)) ?? 0;
      return [1, a * a + b * b + (2 * swirl) / temperature, a, b];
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
    // On rings, only the internal energy is hidden, and g2 follows from that and g1.
    const hidden = this.acrossRings ? old.at(2) : old[1];
    this.correct(g1, conserved, hidden ? integrate(this.from, hidden) : 0);
    const columns = this.to.axes[0].nodes.length;
    const energies = this.acrossRings
      ? g1.map(
          (value, entry) =>
            value * this.swirls[Math.floor(entry / columns)] + (later.at(0)?.[entry] ?? 0),
        )
      : withEnergyOf(old[1], g2);
    this.to.write(target, [g1, energies, ...later]);
  }
}
