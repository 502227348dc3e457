import type { Elementary } from './elementary.js';

export interface Rule {
  nodes: number[];
  weights: number[];
}

/** The Legendre polynomial and its derivative, on (−1, 1). */
function legendre(degree: number, x: number): { value: number; slope: number } {
  let [before, value] = [0, 1];
  for (let n = 1; n <= degree; n++)
    [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
  return { value, slope: (degree * (before - x * value)) / (1 - x * x) };
}

/** Gauss-Legendre on (−1/2, 1/2), exactly symmetric. */
export function gaussRule(count: number, math: Elementary): Rule {
  const nodes = new Array<number>(count);
  const weights = new Array<number>(count);
  for (let index = 0; 2 * index < count; index++) {
    let x = 2 * index + 1 === count ? 0 : math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let iteration = 0; iteration < 8; iteration++) {
      const { value, slope } = legendre(count, x);
      x -= value / slope;
    }
    const { slope } = legendre(count, x);
    nodes[index] = -x / 2;
    nodes[count - 1 - index] = x / 2;
    weights[index] = weights[count - 1 - index] = 1 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}
