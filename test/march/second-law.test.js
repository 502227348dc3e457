import fc from 'fast-check';
import { createSimulation, simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { gaussRule } from '../../src/math/quadrature.js';
import { unit } from '../support/cases.js';
import { math } from '../support/internals.js';
import { largest, largestGap, sum } from '../support/measures.js';
import { between, holds } from '../support/properties.js';

const NUMERICS = {
  model: fc.constantFrom('hybrid', 'kinetic', 'navier-stokes', 'euler'),
  limiter: fc.constantFrom('none', 'positivity', 'shock'),
  degree: fc.constantFrom(0, 1, 1, 2, 3),
  knudsen: between(-6, -3.5).map((power) => 10 ** power),
  speed: between(0.05, 1),
};

/** ∫ (E − ρ s) for walls at unit temperature, by the rule whose points are the nodes. */
function freeEnergy(result, degree) {
  const { nodes, weights } = gaussRule(degree + 1, math);
  const pointsOf = (edges) =>
    Array.from(edges.slice(1)).flatMap((high, cell) => {
      const width = high - edges[cell];
      return nodes.map((node, at) => [high + (node - 0.5) * width, weights[at] * width]);
    });
  const rows = result.y.length > 0 ? pointsOf(result.edges.y) : [[0, 1]];
  return sum(
    rows.flatMap(([y, height]) =>
      pointsOf(result.edges.x).map(([x, width]) => {
        const { density, ux, uy, temperature } = result.sample(x, y);
        const entropy = 1.5 * Math.log(temperature) - Math.log(density);
        return (
          width * height * density * ((ux * ux + uy * uy) / 2 + 1.5 * (temperature - 1) - entropy)
        );
      }),
    ),
  );
}

async function expectFall(input, degree, looks, interval, allowed = 1e-4) {
  const simulation = await createSimulation(input, { threads: 1 });
  const energies = [];
  for (let look = 0; look <= looks; look++) {
    await simulation.advanceTo(look * interval);
    energies.push(freeEnergy(simulation.snapshot(), degree));
  }
  const { mass } = simulation.snapshot().summary.totals.final;
  simulation.dispose();
  const rises = energies.slice(1).map((energy, look) => energy - energies[look]);
  // Relative to all that can be lost: the gas ends at rest, with its mean density at the walls' temperature.
  expect(largest(rises) / (energies[0] - mass * Math.log(mass))).toBeLessThan(allowed);
}

const wall = { type: 'wall', temperature: 1 };

// Where a thermal layer is thinner than its cell, sound that crosses it makes the sum over the nodes waver.
test.each([
  [0, 1e-4],
  [0.2, 2e-3],
])(
  'between resting walls the free energy does not rise, for gas up to %f off their temperature',
  (most, allowed) =>
    holds(
      24,
      { ...NUMERICS, warmth: between(-most, most), slosh: fc.constantFrom(0, 0, 0.1) },
      ({ model, limiter, degree, knudsen, speed, warmth, slosh }) =>
        expectFall(
          {
            gas: { knudsen },
            model,
            limiter,
            mesh: { x: unit(6), degree },
            initial: {
              pressure: 1,
              temperature: 1 + warmth,
              velocity: [`${slosh}*sin(pi*x)`, speed],
            },
            boundaries: { x: wall },
          },
          degree,
          20,
          0.2,
          allowed,
        ),
    ),
);

test('nor in a closed box with a vortex', () =>
  holds(
    10,
    { ...NUMERICS, degree: fc.constantFrom(1, 2) },
    ({ model, limiter, degree, knudsen, speed }) =>
      expectFall(
        {
          gas: { knudsen },
          model,
          limiter,
          mesh: { x: unit(3), y: unit(3), degree },
          initial: {
            density: 1,
            temperature: 1,
            velocity: [`${speed}*sin(pi*x)*cos(pi*y)`, `-${speed}*cos(pi*x)*sin(pi*y)`],
          },
          boundaries: { x: wall, y: wall },
        },
        degree,
        10,
        0.2,
      ),
  ));

test('it is the same whether the gas slides or the walls do', () =>
  holds(8, NUMERICS, async ({ model, limiter, degree, knudsen, speed }) => {
    const [gasSlides, wallsSlide] = await Promise.all(
      [speed, 0].map((uy) =>
        simulate({
          gas: { knudsen },
          model,
          limiter,
          mesh: { x: unit(8), degree },
          ...(['hybrid', 'kinetic'].includes(model) && {
            velocity: { cutoff: [6, 8], points: [20, 22] },
          }),
          initial: { density: 1, temperature: 1, velocity: [0, uy] },
          boundaries: { x: { ...wall, velocity: [0, uy - speed] } },
          time: { end: 0.5, step: 1e-3 },
        }),
      ),
    );
    expect(
      largestGap(
        gasSlides.fields.uy,
        wallsSlide.fields.uy.map((uy) => uy + speed),
      ),
    ).toBeLessThan(1e-4 * speed);
    expect(largestGap(gasSlides.fields.temperature, wallsSlide.fields.temperature)).toBeLessThan(
      1e-4,
    );
  }));
