// Pairs the stretches of a boundary that are periodic: each is another one moved, and run backwards.
import { distance, lengthOf, minus, plus, type Position } from './plane.js';
import { refuseAt } from './tessellation.js';

const TOLERANCE = 1e-6;

/** [stretch]: its twin. Where several would fit, the nearest is taken. */
export function pairStretches(stretches: readonly (readonly Position[])[]): number[] {
  return stretches.map((own, index) => {
    const slack = TOLERANCE * distance(own[0], own[own.length - 1]);
    let [twin, least] = [-1, Infinity];
    for (const [other, points] of stretches.entries()) {
      if (other === index || points.length !== own.length) continue;
      const shift = minus(points[points.length - 1], own[0]);
      const fits = own.every(
        (point, at) => distance(plus(point, shift), points[own.length - 1 - at]) <= slack,
      );
      if (fits && lengthOf(shift) < least) [twin, least] = [other, lengthOf(shift)];
    }
    if (twin < 0)
      refuseAt(
        own[own.length >> 1],
        'expected a boundary that the case or its mesh file calls periodic to have a twin that is only moved, not turned, with matching points, got none for the one',
        'boundaries',
      );
    return twin;
  });
}
