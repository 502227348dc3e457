// What a user gets who leaves the numerical settings alone.
import { examples, simulate } from 'knudsen';
import { simulateEach, unit, vary, withModel } from '../support/cases.js';
import { driftOf, largest, refinementGaps, relativeL1, smallest } from '../support/measures.js';
import { atLeast, atMost } from './checks.js';

function riemannOn(cells, changes) {
  const axis = { from: -0.5, to: 0.5, cells };
  return vary(vary(examples['riemann-2d'], { mesh: { x: axis, y: axis } }), changes);
}

export async function* shocks() {
  for (const degree of [0, 1, 2]) {
    const changes = { mesh: { degree }, velocity: undefined, time: { end: 0.15, step: undefined } };
    const results = await simulateEach([10, 20, 40].map((cells) => riemannOn(cells, changes)));
    const ring = await simulate(
      riemannOn(16, { ...changes, boundaries: { x: 'periodic', y: 'periodic' } }),
    );
    const [coarse, fine] = refinementGaps(results, 'density');
    const name = `Riemann at the defaults, degree ${degree}`;
    yield atLeast(
      `${name}: lowest temperature`,
      smallest(results.map(({ fields }) => smallest(fields.temperature))),
      0.03,
    );
    yield atMost(`${name}: gap 20² to 40² over 10² to 20²`, fine / coarse, 0.95);
    yield atMost(`${name}: drift when periodic`, largest(Object.values(driftOf(ring))), 1e-12);
  }
}

/** The long examples, cut down so that a grid with five times the points stays affordable. */
const SHORTER = {
  'riemann-2d': riemannOn(32, {}),
  // Kinetic, because a wider grid has a shorter step, which moves a hybrid's switching. In so slow a
  // flow that alone changes the velocity by over 0.6%, however many points the grids have.
  'ghost-effect': vary(withModel(examples['ghost-effect'], 'kinetic'), {
    mesh: { x: unit(12), y: unit(12) },
    time: { end: 1 },
  }),
  cavity: vary(examples.cavity, { mesh: { x: unit(16), y: unit(16) } }),
  'evaporation-weak': vary(examples['evaporation-weak'], { time: { end: 3 } }),
  'evaporation-strong': vary(examples['evaporation-strong'], { time: { end: 3 } }),
};

function velocityGap(result, expected) {
  const both = ({ fields }) => [...fields.ux, ...fields.uy];
  return largest(both(expected).map(Math.abs)) > 1e-5
    ? relativeL1(both(result), both(expected))
    : 0;
}

export async function* grids() {
  for (const name of Object.keys(examples)) {
    const base = { ...(SHORTER[name] ?? examples[name]), velocity: undefined };
    if (base.time) base.time = { end: base.time.end };
    const automatic = await simulate(base);
    const { rule, cutoff, points } = automatic.summary.velocityGrid;
    const scale = (setting, change) =>
      Array.isArray(setting) ? setting.map(change) : change(setting);
    const velocity = {
      rule,
      cutoff: scale(cutoff, (speed) => 1.3 * speed),
      points: scale(points, (count) => 2 * Math.ceil(1.15 * count)),
    };
    const fine = await simulate({ ...base, velocity });
    const gaps = ['density', 'temperature'].map((field) =>
      relativeL1(automatic.fields[field], fine.fields[field]),
    );
    yield atMost(
      `${name}: automatic grid (${points} points), worst field, L1`,
      largest([...gaps, velocityGap(automatic, fine)]),
      0.005,
    );
  }
}
