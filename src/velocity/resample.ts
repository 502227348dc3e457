// Carries a departure from equilibrium to another velocity grid. It has either sign, so unlike in
// remap.ts there is no logarithm to interpolate, and it is small, so a cubic is close enough.
import { basisAt } from '../math/lagrange.js';
import type { Rule } from '../math/quadrature.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import type { VelocityAxis, VelocityGrid } from './grid.js';
import { halfAxesOf, quadrantBytes } from './layout.js';
import { settingsOf } from './sizing.js';

const STENCIL = 4;

interface Stencil {
  first: number;
  weights: number[];
}

/** [new node of the positive half], for values that include their quadrature weights. */
function stencilsOf(from: VelocityAxis | undefined, to: Rule): Stencil[] {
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

/** Takes any run of whole quadrants, in the kernels' layout, to the other grid and times a factor. */
export function createResampler(
  from: VelocityGrid,
  to: VelocityGrid,
  factor: number,
): (values: Float64Array) => Float64Array {
  const isSame = JSON.stringify(settingsOf(from.axes)) === JSON.stringify(settingsOf(to.axes));
  if (isSame) return (values) => values;
  const [alongX, alongY] = halfAxesOf(to).map((rule, axis) => stencilsOf(from.axes.at(axis), rule));
  const rowLength = 2 * halfAxesOf(from)[0].nodes.length;
  const [oldLength, newLength] = [from, to].map((grid) => quadrantBytes(grid) / DOUBLE_BYTES);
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
