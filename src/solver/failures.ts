// Puts into words why a kernel stopped.
import type { Primitive } from '../case/fields.js';
import type { Gas } from '../case/gas.js';
import { brief } from '../errors.js';
import { Failure } from '../generated/layouts.js';

export function explainFailure(failure: number, state: Primitive, { constant }: Gas): string {
  const { density, ux, uy } = state;
  const temperature = state.temperature / constant;
  if (failure === Failure.NoMaxwellian) {
    const gas = `temperature ${brief(temperature)} and velocity (${brief(ux)}, ${brief(uy)})`;
    return `the velocity grid cannot hold gas of ${gas}; give it more points or a larger cutoff`;
  }
  const [name, value] =
    density > 0 && density < Infinity ? ['temperature', temperature] : ['density', density];
  const became = Number.isFinite(value) ? `became ${brief(value)}` : 'is no longer finite';
  return `the ${name} ${became}; try a shorter step, a finer mesh or a lower degree`;
}
