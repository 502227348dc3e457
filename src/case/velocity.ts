// Chooses the velocity grid, as far as the case leaves it open.
import { describeValue, refuse } from '../errors.js';
import { createVelocityGrid, type VelocityGrid } from '../grid/velocity.js';
import type { Primitive } from './fields.js';
import { bothAxes, isList } from './shapes.js';
import type { VelocitySettings } from './types.js';

const THERMAL_SPEEDS = 7;

export function chooseVelocityGrid(
  given: VelocitySettings,
  axisCount: number,
  states: readonly Primitive[],
): VelocityGrid {
  for (const name of ['cutoff', 'points'] as const) {
    if (axisCount === 1 && isList(given[name])) {
      refuse(
        `velocity.${name}`,
        `expected one number, because nothing moves along y, got ${describeValue(given[name])}`,
      );
    }
  }
  let [reach, coldest] = [0, Infinity];
  for (const { ux, uy, temperature } of states) {
    reach = Math.max(reach, Math.sqrt(ux * ux + uy * uy) + THERMAL_SPEEDS * Math.sqrt(temperature));
    coldest = Math.min(coldest, temperature);
  }
  const axes = [0, 1].slice(0, axisCount).map((axis) => {
    const cutoff = bothAxes(given.cutoff ?? reach)[axis];
    return {
      cutoff,
      points: bothAxes(given.points ?? 2 * Math.ceil(cutoff / (0.6 * Math.sqrt(coldest))))[axis],
    };
  });
  return createVelocityGrid('uniform', axes);
}

export function settingsOf({ rule, axes }: VelocityGrid): Required<VelocitySettings> {
  const [x, y = x] = axes;
  const perAxis = (name: 'cutoff' | 'points') =>
    x[name] === y[name] ? x[name] : ([x[name], y[name]] as const);
  return { rule, cutoff: perAxis('cutoff'), points: perAxis('points') };
}
