// Quadrature over the directions of a collision, by the rules of Lebedev (1976). A direction and its
// opposite are one, so a rule has half as many directions as points.
import type { Elementary } from '../math/elementary.js';
import { gaussRule } from '../math/quadrature.js';

/** It stands for all its mirror images in the three axes. The weights sum to 1. */
export interface Direction {
  unit: readonly number[];
  weight: number;
}

/** Two components of a point, and the weight of each of the points that the cube's symmetries make of it. */
type Orbit = readonly [number, number, number];

const [EDGE, CORNER] = [Math.SQRT1_2, Math.sqrt(1 / 3)];
const twice = (component: number, weight: number): Orbit => [component, component, weight];

// prettier-ignore
const RULES: Record<number, { degree: number; orbits: Orbit[] }> = {
  7: { degree: 5, orbits: [twice(0, 1 / 15), twice(CORNER, 3 / 40)] },
  13: { degree: 7, orbits: [twice(0, 1 / 21), twice(EDGE, 4 / 105), twice(CORNER, 9 / 280)] },
  25: { degree: 11, orbits: [
    twice(0, 4 / 315), twice(EDGE, 64 / 2835), twice(CORNER, 27 / 1280), twice(Math.sqrt(1 / 11), 14641 / 725760),
  ] },
  43: { degree: 15, orbits: [
    twice(0, 0.01154401154401154), twice(CORNER, 0.01194390908585628),
    twice(0.3696028464541502, 0.0111105557106034), twice(0.6943540066026664, 0.01187650129453714),
    [0, 0.3742430390903412, 0.01181230374690448],
  ] },
  55: { degree: 17, orbits: [
    twice(0, 0.003828270494937162), twice(CORNER, 0.009793737512487513),
    twice(0.1851156353447362, 0.008211737283191111), twice(0.6904210483822922, 0.009942814891178103),
    twice(0.3956894730559419, 0.009595471336070962), [0, 0.4783690288121502, 0.009694996361663029],
  ] },
  97: { degree: 23, orbits: [
    twice(0, 0.001782340447244611), twice(EDGE, 0.005716905949977102), twice(CORNER, 0.005573383178848738),
    twice(0.6712973442695226, 0.005608704082587997), twice(0.2892465627575439, 0.005158237711805383),
    twice(0.4446933178717437, 0.005518771467273614), twice(0.1299335447650067, 0.004106777028169394),
    [0, 0.3457702197611283, 0.005051846064614808], [0.159041710538353, 0.8360360154824589, 0.005530248916233094],
  ] },
};

export const DIRECTION_COUNTS = Object.keys(RULES).map(Number);

// prettier-ignore
const PERMUTATIONS = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

function directionsOf([first, second, weight]: Orbit): Direction[] {
  const left = 1 - first * first - second * second;
  const point = [first, second, left > 1e-12 ? Math.sqrt(left) : 0];
  const images = point.reduce((count, component) => (component > 0 ? 2 * count : count), 1);
  const units = PERMUTATIONS.map((order) => order.map((axis) => point[axis]));
  const distinct = new Map(units.map((unit) => [unit.map((each) => each.toFixed(9)).join(), unit]));
  return [...distinct.values()].map((unit) => ({ unit, weight: images * weight }));
}

export function sphereDirections(count: number): Direction[] {
  return RULES[count].orbits.flatMap(directionsOf);
}

/** One more than the sphere's degree needs. */
const countPolarAngles = (count: number): number => Math.ceil((RULES[count].degree + 1) / 4) + 1;

/** Of the gain and the loss together. */
export function countTerms(count: number, axes: number): number {
  return 1 + (axes === 2 ? count : countPolarAngles(count));
}

/** For gas that is the same all round the x axis, only the angle from it matters, and takes Gauss's rule. */
export function polarDirections(count: number, math: Elementary): Direction[] {
  const half = countPolarAngles(count);
  const { nodes, weights } = gaussRule(2 * half, math);
  return nodes.slice(half).map((node, index) => ({
    unit: [2 * node, Math.sqrt(1 - 4 * node * node), 0],
    weight: 2 * weights[half + index],
  }));
}
