// Which keys go with explicit steps, and which with implicit ones.
import type { Problems } from './common-rules.js';
import { holdsDistributions, steadyMethodOf } from './defaults.js';
import type { Case } from './types.js';

export function* checkTime(input: Case): Problems {
  const { time: { method, cfl, tolerance, order = 2 } = {}, model = 'kinetic', steady } = input;
  if (method !== 'implicit') {
    if (tolerance !== undefined)
      yield {
        key: 'time.tolerance',
        message: `expected nothing, because only time.method: implicit has one, got ${tolerance}`,
      };
    return;
  }
  if (!holdsDistributions(model))
    yield {
      key: 'time.method',
      message: `expected explicit, because model: ${model} has no distribution to sweep, got implicit; leave model out`,
    };
  else if (steady && steadyMethodOf(input) === 'marching')
    yield {
      key: 'time.method',
      message:
        'expected explicit, because this steady case marches, got implicit; steady.method: sweeps is the implicit way to a steady state',
    };
  if (cfl !== undefined)
    yield {
      key: 'time.cfl',
      message: `expected nothing, because implicit steps take a tolerance or a step, got ${cfl}`,
    };
  if (order !== 2)
    yield { key: 'time.order', message: `expected 2, the order of implicit steps, got ${order}` };
}
