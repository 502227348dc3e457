// Carries a departure from equilibrium to another velocity grid. It has either sign, so unlike in
// remap.ts there is no logarithm to interpolate, and it is small, so a cubic is close enough.
import { basisAt } from '../math/lagrange.js';
import type { Rule } from '../math/quadrature.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import { isSameGrid, type VelocityGrid } from './grid.js';
import { countLayers, halfAxesOf, layerBytes } from './layout.js';
import type { Rings } from './rings.js';

const STENCIL = 4;

interface Stencil {
  first: number;
  weights: number[];
}

/** [new node of the positive half], for values that include their quadrature weights. */
function stencilsOf(from: (Rule & { cutoff: number }) | undefined, to: Rule): Stencil[] {
  if (!from) return [{ first: 0, weights: [1] }];
  const count = Math.min(STENCIL, from.nodes.length);
  return to.nodes.map((speed, node) => {
    if (speed > from.cutoff) return { first: 0, weights: [] };
    const below = from.nodes.filter((old) => old < speed).length;
    const first = Math.max(0, Math.min(from.nodes.length - count, below - STENCIL / 2));
    const weights = basisAt(from.nodes.slice(first, first + count), speed);
    return {
      first,
      weights: weights.map((weight, at) => (weight * to.weights[node]) / from.weights[first + at]),
    };
  });
}

/** [new row], along the speeds of the nearest old angle. */
function ringStencils(from: Rings, to: Rings, cutoff: number): Stencil[] {
  const bySpeed = stencilsOf({ ...from.speeds, cutoff }, to.speeds);
  return to.levels.slice(to.levels.length / 2).flatMap(({ cosine, perAngle }) => {
    const old = from.levels.reduce((best, level) =>
      Math.abs(level.cosine - cosine) < Math.abs(best.cosine - cosine) ? level : best,
    );
    return bySpeed.map(({ first, weights }) => ({
      first: old.firstRow + first,
      weights: weights.map((weight) => (weight * old.perAngle) / perAngle),
    }));
  });
}

export type Resample = (values: Float64Array) => Float64Array;

/** Any run of whole layers. */
function withinLayers(from: VelocityGrid, to: VelocityGrid, factor: number): Resample {
  const [alongX, alongY] = halfAxesOf(to).map((rule, axis) =>
    axis === 1 && from.rings && to.rings
      ? ringStencils(from.rings, to.rings, from.axes[1].cutoff)
      : stencilsOf(from.axes.at(axis), rule),
  );
  const rowLength = 2 * halfAxesOf(from)[0].nodes.length;
  const [oldLength, newLength] = [from, to].map((grid) => layerBytes(grid) / DOUBLE_BYTES);
  return (values) => {
    const out = new Float64Array((values.length / oldLength) * newLength);
    for (let start = 0, at = 0; start < values.length; start += oldLength) {
      for (const y of alongY) {
        for (const x of alongX) {
          for (let row = 0; row < y.weights.length; row++) {
            for (let column = 0; column < x.weights.length; column++) {
              const old = start + (y.first + row) * rowLength + 2 * (x.first + column);
              const weight = factor * y.weights[row] * x.weights[column];
              out[at] += weight * values[old];
              out[at + 1] += weight * values[old + 1];
            }
          }
          at += 2;
        }
      }
    }
    return out;
  };
}

/** Any run of whole quadrants, whose layers have the new rows already. */
function acrossLayers(
  from: VelocityGrid,
  to: VelocityGrid,
  stencils: readonly Stencil[],
): Resample {
  const layer = layerBytes(to) / DOUBLE_BYTES;
  const [oldLength, newLength] = [from, to].map((grid) => countLayers(grid) * layer);
  const placeOf = (node: number): number => (1 + (node >> 1)) * layer + (node & 1);
  return (values) => {
    const out = new Float64Array((values.length / oldLength) * newLength);
    for (let old = 0, start = 0; old < values.length; old += oldLength, start += newLength) {
      out.set(values.subarray(old, old + layer), start);
      for (const [node, { first, weights }] of stencils.entries()) {
        for (const [index, weight] of weights.entries()) {
          const [target, source] = [start + placeOf(node), old + placeOf(first + index)];
          for (let at = 0; at < layer; at += 2) out[target + at] += weight * values[source + at];
        }
      }
    }
    return out;
  };
}

/** Takes any run of whole quadrants, in the kernels' layout, to the other grid and times a factor. */
export function createResampler(from: VelocityGrid, to: VelocityGrid, factor: number): Resample {
  if (isSameGrid(from, to)) return (values) => values;
  const within = withinLayers(from, to, factor);
  if (!to.transverse) return within;
  const across = acrossLayers(from, to, stencilsOf(from.transverse, to.transverse));
  return (values) => across(within(values));
}
