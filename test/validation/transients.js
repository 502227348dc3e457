// Implicit steps, and walls that vibrate or are given their heat.
import { simulate } from 'knudsen';
import {
  TRANSIENTS,
  explicitly,
  gapBetween,
  gapsOfSteps,
  implicitly,
} from '../support/implicit.js';
import { orderOf } from '../support/measures.js';
import {
  adiabaticMiss,
  cylinderMiss,
  pistonMiss,
  soundMiss,
  squeezeFilmMiss,
} from '../support/walls.js';
import { atMost, near } from './checks.js';

export async function* slowTransients() {
  yield near(
    'Order of implicit steps',
    orderOf(await gapsOfSteps(TRANSIENTS['a wave'], [40, 80])),
    2,
    0.02,
  );
  for (const [name, input] of Object.entries(TRANSIENTS)) {
    const gap = gapBetween(await simulate(implicitly(input)), await simulate(explicitly(input)));
    yield atMost(`Gap over the tolerance: ${name}`, gap / 2e-3, 1);
  }
  yield atMost(
    'Adiabatic wall in Couette flow: miss of the rise',
    Math.abs(await adiabaticMiss(2e-4)),
    2e-3,
  );
  yield atMost('Sound from a piston, explicit: miss of the amplitude', await soundMiss({}), 5e-3);
  yield atMost('The same, implicit', await soundMiss({ time: { method: 'implicit' } }), 5e-3);
  yield atMost('Piston in free flight: miss of the force', await pistonMiss(1, 'implicit'), 2e-4);
  yield atMost('Cylinder in free flight: the same', await cylinderMiss(0.5), 2e-3);
  yield atMost("Squeeze film: miss of Reynolds's force", await squeezeFilmMiss(), 0.01);
}
