import type { Probe } from '../engine/probe.js';
import type { Problem } from '../problem/problem.js';
import type { Distribution, Sample } from './types.js';

/** Puts the Maxwellian of the gas at the point beside the distribution there. */
export function describeDistribution(
  { gas, math }: Problem,
  [x, y = 0]: readonly number[],
  sample: Sample,
  probe: Probe,
): Distribution {
  const variance = gas.constant * sample.temperature;
  const factor = (mean: number) => (speed: number) =>
    math.exp((-(speed - mean) * (speed - mean)) / (2 * variance)) /
    Math.sqrt(2 * Math.PI * variance);
  const alongX = probe.vx.map(factor(sample.ux));
  const alongY = probe.vy.length > 0 ? probe.vy.map(factor(sample.uy)) : [1];
  const maxwellian = probe.values.map(
    (_, entry) =>
      sample.density * alongX[entry % alongX.length] * alongY[Math.floor(entry / alongX.length)],
  );
  return { x, y, ...probe, maxwellian };
}
