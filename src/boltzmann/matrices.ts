// The fixed matrices of the box. An entry has four lanes, which assembly/boltzmann/box.ts describes.
import { bessel, besselZeros } from '../math/bessel.js';
import type { Elementary } from '../math/elementary.js';
import { sizeOfBox, trustAt } from './resolution.js';
import type { Term } from './terms.js';

/** [row][column][lane] */
export type Matrix = number[][][];

const LANES = [0, 1, 2, 3];

const isOddAlong = (axis: number, lane: number): boolean => [lane >> 1, lane & 1, 0][axis] === 1;

function matrixOf(
  rows: number,
  columns: number,
  entry: (row: number, column: number, lane: number) => number,
): Matrix {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => LANES.map((lane) => entry(row, column, lane))),
  );
}

/** As an angle: the midpoints of the first quarter of the period, and then those half a period on. */
function angleOf(node: number, count: number): number {
  return (Math.PI * (node + 0.5)) / count + (2 * node < count ? 0 : Math.PI / 2);
}

/** To the first half of the nodes. A part that is odd along the axis turns each wave by a quarter. */
export function synthesis(term: Term, axis: number, count: number, math: Elementary): Matrix {
  return matrixOf(count / 2, count, (node, wave, lane) => {
    const phase = wave * angleOf(node, count);
    const isTurned = term[lane & 1].parity[axis] === 1;
    // The odd lanes of a grid with one axis hold cosines, as the even ones do.
    if (!isOddAlong(axis, lane) || (axis === 1 && term[0] !== term[1]))
      return isTurned ? math.sin(phase) : math.cos(phase);
    return isTurned ? -math.cos(phase) : math.sin(phase);
  });
}

/** From sums over mirror images. Those along z are alike, and are not stored. */
export function analysis(axis: number, count: number, math: Elementary): Matrix {
  return matrixOf(count, count, (wave, node, lane) => {
    const value = math[isOddAlong(axis, lane) ? 'sin' : 'cos'](wave * angleOf(node, count));
    return (value * (wave === 0 ? 0.5 : 1) * (axis === 2 ? 2 : 1)) / count;
  });
}

/** The zeros of J₀, and J₁ there. */
const wavesOfRings = (count: number) =>
  besselZeros(count).map((zero) => ({ zero, descent: bessel(zero)[1] }));

/** From the nodes in y and z to the Fourier-Bessel series of their mean round the x axis. */
export function ringAnalysis(count: number): Matrix {
  const zeros = wavesOfRings(count);
  const place = (node: number): number => 1 - Math.abs(1 - angleOf(node, count) / Math.PI);
  return matrixOf(count, count * count, (wave, node, lane) => {
    const [y, z] = [place(node % count), place(Math.floor(node / count))];
    const [radius, { zero, descent }] = [Math.sqrt(y * y + z * z), zeros[wave]];
    if (radius > 1 || isOddAlong(1, lane)) return 0;
    return (2 * bessel(zero * radius)[0]) / (Math.PI * count * count * descent * descent);
  });
}

/** From the Hankel transform at the waves of that series to the Fourier transform in y and z, by Lommel's integral. */
export function ringsToPlane(count: number): Matrix {
  const zeros = wavesOfRings(count);
  return matrixOf(count * count, count, (at, wave) => {
    const [y, z, { zero, descent }] = [at % count, Math.floor(at / count), zeros[wave]];
    const length = Math.PI * Math.sqrt(y * y + z * z);
    return (2 * zero * bessel(length)[0]) / (descent * (zero * zero - length * length));
  });
}

/** [z][y][x][lane]: the velocity at each node. */
function nodesOf(modes: number): number[][] {
  const count = modes / 2;
  const { halfWidth } = sizeOfBox(modes);
  return Array.from({ length: 4 * count * count * count }, (_, at) =>
    [4, 4 * count, 4 * count * count].map((stride, axis) => {
      const turn = angleOf(Math.floor(at / stride) % count, count) / Math.PI;
      return (isOddAlong(axis, at & 3) ? -halfWidth : halfWidth) * (turn < 1 ? turn : turn - 2);
    }),
  );
}

/** [moment][node]: of the three stresses and two heat fluxes, in the order of a `Gas`. On one axis, of their means round it. */
export function momentWeights(modes: number, isPlanar: boolean): number[] {
  const { halfWidth } = sizeOfBox(modes);
  const spacing = (2 * halfWidth) / modes;
  const byNode = nodesOf(modes).map(([x, y, z]) => {
    const square = x * x + y * y + z * z;
    const [stress, heat] = [x * x - square / 3, (square - 5) / 2];
    const volume = 2 * spacing * spacing * spacing * trustAt(Math.sqrt(square), modes);
    const weights = isPlanar
      ? [stress, x * y, y * y - square / 3, x * heat, y * heat]
      : [stress, 0, -stress / 2, x * heat, 0];
    return weights.map((weight) => volume * weight);
  });
  return byNode[0].flatMap((_, moment) => byNode.map((weights) => weights[moment]));
}
