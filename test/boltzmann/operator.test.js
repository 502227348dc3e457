import { describe, expect, test } from 'vitest';
import { DIRECTION_COUNTS, sphereDirections } from '../../src/boltzmann/directions.js';
import { bessel, besselZeros } from '../../src/math/bessel.js';
import { gaussRule } from '../../src/math/quadrature.js';
import { math } from '../support/internals.js';
import { largest, largestGap, sum } from '../support/measures.js';
import { SPHERES } from '../support/published.js';
import { INVARIANTS, maxwellian, squareOf, uniformGas } from '../support/uniform-gas.js';

const gridOf = (cutoff, points, more) => ({
  cutoff,
  points,
  transverse: { cutoff, points },
  ...more,
});

/** Two unlike Maxwellians, with a density and a temperature of 1 together. */
function mixture(axes) {
  const drift = axes === 2 ? { ux: 0.48, uy: -0.36 } : { ux: 0.6, uy: 0 };
  const [one, other] = [
    { ...drift, temperature: 0.73 },
    { ux: -drift.ux, uy: -drift.uy, temperature: 1.03 },
  ];
  return (v) => (maxwellian(v, one) + maxwellian(v, other)) / 2;
}

/** ∫∫ B (f′ f*′ − f f*) as Boltzmann wrote it: over the relative velocity, and then the deflection. */
function directSum(f, v, power, strength) {
  const ruleOf = (count, from, to) => {
    const { nodes, weights } = gaussRule(count, math);
    return nodes.map((node, at) => [from + (node + 0.5) * (to - from), weights[at] * (to - from)]);
  };
  const turns = (count) =>
    Array.from({ length: count }, (_, at) => (2 * Math.PI * (at + 0.5)) / count);
  const along = (g, [x, y, z], [a, b, c]) => ({
    x: v.x + g * (x + a),
    y: v.y + g * (y + b),
    z: v.z + g * (z + c),
  });
  const [speeds, deflections] = [ruleOf(14, 0, 8), ruleOf(6, 0, 1)];
  let total = 0;
  for (const [cos, polarWeight] of ruleOf(10, -1, 1)) {
    for (const turn of turns(14)) {
      const sin = Math.sqrt(1 - cos * cos);
      const e = [cos, sin * Math.cos(turn), sin * Math.sin(turn)];
      const [p, q] = [
        [-sin, cos * Math.cos(turn), cos * Math.sin(turn)],
        [0, -Math.sin(turn), Math.cos(turn)],
      ];
      const half = e.map((each) => each / 2);
      for (const [s, deflectionWeight] of deflections) {
        for (const plane of turns(8)) {
          const [keep, aside] = [0.5 - s * s, s * Math.sqrt(1 - s * s)];
          const after = e.map(
            (each, at) => keep * each + aside * (Math.cos(plane) * p[at] + Math.sin(plane) * q[at]),
          );
          const opposite = after.map((each) => -each);
          const weight =
            polarWeight * deflectionWeight * 4 * s ** power * ((4 * Math.PI ** 2) / (14 * 8));
          for (const [g, speedWeight] of speeds) {
            const change =
              f(along(g, half, after)) * f(along(g, half, opposite)) -
              f(v) * f(along(g, half, half));
            total += weight * speedWeight * g ** (2 + power) * change;
          }
        }
      }
    }
  }
  return strength * total;
}

/** Bobylev's, and Krook and Wu's, exact solution for Maxwell molecules. */
function exactRelaxation(time) {
  const share = 1 - 0.3 * Math.exp(-time / 3);
  return (v) =>
    (maxwellian(v, { temperature: share }) *
      (5 * share - 3 + ((1 - share) * squareOf(v)) / share)) /
    (2 * share);
}

describe.each([1, 2])('on %i axes', (axes) => {
  // B = strength × g^α sin^(α−1)(θ/2), such that p/μ = 1. For spheres that is d²/4, with Sone's viscosity.
  test.each([
    [0.5, (5 * SPHERES.perRarefaction) / (80 * Math.sqrt(Math.PI))],
    [1, 5 / (16 * Math.PI)],
  ])('the operator agrees with a direct sum at ω = %s', async (viscosityExponent, strength) => {
    const gas = await uniformGas({
      axes,
      viscosityExponent,
      velocity: gridOf(5.6, 20, { modes: 28 }),
    });
    const found = await gas.collisionsOf(mixture(axes));
    const near = [...found.keys()].filter((at) => squareOf(gas.velocities[at]) < 6);
    const picked = near.filter((_, index) => index % Math.ceil(near.length / 4) === 1);
    const direct = picked.map((at) =>
      directSum(mixture(axes), gas.velocities[at], 2 - 2 * viscosityExponent, strength),
    );
    const scale = largest(found.map(Math.abs));
    expect(largest(direct.map(Math.abs))).toBeGreaterThan(0.2 * scale);
    expect(
      largestGap(
        picked.map((at) => found[at]),
        direct,
      ),
    ).toBeLessThan(0.01 * scale);
  });

  test('it converges spectrally to the exact relaxation', async () => {
    const errors = [];
    for (const modes of [12, 20, 28, 36]) {
      const gas = await uniformGas({
        axes,
        viscosityExponent: 1,
        velocity: gridOf(6.4, 32, { modes }),
      });
      const found = await gas.collisionsOf(exactRelaxation(0));
      const exact = gas.velocities.map(
        (v) => (exactRelaxation(1e-5)(v) - exactRelaxation(-1e-5)(v)) / 2e-5,
      );
      errors.push(largestGap(found, exact) / largest(exact.map(Math.abs)));
    }
    const orders = [
      [12, 20],
      [20, 28],
      [28, 36],
    ].map(([few, more], at) => Math.log(errors[at] / errors[at + 1]) / Math.log(more / few));
    expect(orders[0]).toBeGreaterThan(2);
    expect(orders[1]).toBeGreaterThan(orders[0] + 2);
    expect(orders[2]).toBeGreaterThan(orders[1] + 2);
    expect(errors[3]).toBeLessThan(3e-4);
  });

  test('marching follows that relaxation at the default modes', async () => {
    const gas = await uniformGas({
      axes,
      viscosityExponent: 1,
      velocity: gridOf(6, 20),
      time: { step: 0.1, order: 2 },
    });
    const first = gas.write(exactRelaxation(0));
    for (let step = 0; step < 20; step++) await gas.step();
    const exact = gas.velocities.map(exactRelaxation(2));
    expect(largestGap(gas.read(), exact)).toBeLessThan(0.005 * largestGap(first, exact));
  });

  test.each([
    [0.1, 2],
    [1, 2],
    [1, 3],
    [3, 3],
    [10, 3],
    [100, 1],
    [100, 2],
    [100, 3],
  ])('steps of %s μ/p and order %i conserve, and never lower the entropy', async (step, order) => {
    const gas = await uniformGas({ axes, velocity: gridOf(6, 16), time: { step, order } });
    const totalsOf = (f) => INVARIANTS.slice(0, 4).map((invariant) => gas.integral(f, invariant));
    const entropyOf = (f) => gas.integral(f, (_, at) => -Math.log(Math.max(f[at], 1e-30)));
    const first = gas.write(mixture(axes));
    const entropies = [entropyOf(first)];
    for (let count = 0; count < 25; count++) {
      await gas.step();
      entropies.push(entropyOf(gas.read()));
    }
    expect(largestGap(totalsOf(gas.read()), totalsOf(first))).toBeLessThan(1e-12);
    expect(entropies.at(-1) - entropies[0]).toBeGreaterThan(0.02);
    for (const [at, entropy] of entropies.slice(1).entries())
      expect(entropy).toBeGreaterThan(entropies[at] - 1e-12);
  });

  test('it leaves a moving Maxwellian alone', async () => {
    const gas = await uniformGas({ axes, velocity: gridOf(11, 40), time: { step: 1, order: 2 } });
    const before = gas.write((v) =>
      maxwellian(v, { ux: 1.3, uy: axes === 2 ? -0.7 : 0, temperature: 1.2 }),
    );
    await gas.step();
    expect(largestGap(gas.read(), before)).toBeLessThan(1e-13);
  });
});

test("Maxwell molecules lose a strong shock's stress and heat flux at their exact rates", async () => {
  const gas = await uniformGas({ axes: 1, viscosityExponent: 1, velocity: gridOf(28, 64) });
  const beams = (v) =>
    (maxwellian(v, { ux: 3.8 }) + maxwellian(v, { ux: -3.8, temperature: 21 })) / 2;
  const [f, change] = [gas.velocities.map(beams), await gas.collisionsOf(beams)];
  const rateOf = (moment) => -gas.integral(change, moment) / gas.integral(f, moment);
  expect(rateOf((v) => 3 * v.x * v.x - squareOf(v))).toBeCloseTo(1, 1);
  expect(rateOf((v) => v.x * squareOf(v))).toBeCloseTo(2 / 3, 1);
});

test.each(DIRECTION_COUNTS.map((count, at) => [count, [4, 6, 10, 14, 16, 22][at]]))(
  '%i directions are exact to degree %i',
  (count, degree) => {
    const directions = sphereDirections(count);
    const meanOf = (of) => sum(directions.map(({ unit, weight }) => weight * of(unit)));
    expect(sum(directions.map(({ unit }) => 2 ** (unit.filter(Boolean).length - 1)))).toBe(count);
    for (const axis of [0, 1, 2])
      expect(meanOf((unit) => unit[axis] ** degree)).toBeCloseTo(1 / (degree + 1), 13);
    expect(meanOf(([x, y]) => x ** (degree - 2) * y * y)).toBeCloseTo(
      1 / (degree * degree - 1),
      13,
    );
  },
);

test("Bessel's functions agree with his integral", () => {
  const integral = (order, x) =>
    sum(
      Array.from({ length: 400 }, (_, at) => (Math.PI * (at + 0.5)) / 400).map((t) =>
        Math.cos(order * t - x * Math.sin(t)),
      ),
    ) / 400;
  for (const x of [0, 5e-5, 2e-4, 0.3, 7, 55, 180])
    expect(largestGap(bessel(x), [integral(0, x), integral(1, x)])).toBeLessThan(1e-11);
  for (const zero of besselZeros(40)) expect(integral(0, zero)).toBeCloseTo(0, 11);
});
