import { simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { solve } from '../support/benchmarks.js';
import { SOD, tube, unit, vary, withModel } from '../support/cases.js';
import { HARD_SPHERES, ohwadaMiss, ohwadaShock } from '../support/hard-spheres.js';
import { hybridError } from '../support/hybrid-flows.js';

const wall = (temperature, more) => ({ type: 'wall', temperature, ...more });

test("a shock at Mach 1.59 meets Ohwada's", async () => {
  expect(ohwadaMiss(await solve(ohwadaShock()))).toBeLessThan(0.01);
});

// The flux is that of a separate DSMC program for hard spheres, to 0.15%.
test('a wall a hundred times as hot gets a warning, and a bar that covers the truth', async () => {
  const { summary } = await simulate({
    gas: { rarefaction: 3, ...HARD_SPHERES },
    mesh: { x: unit(4, { stretch: 8 }), degree: 2 },
    initial: { density: 1, temperature: 1 },
    boundaries: { left: wall(1), right: wall(100) },
    steady: true,
  });
  expect(summary.warnings.join()).toMatch(/several percent high/);
  expect(Math.abs(summary.boundaries.left.heatFlux - 151.9)).toBeLessThan(
    summary.errors.boundaries.left.heatFlux,
  );
});

test('a hybrid shock tube is within its tolerance of the kinetic one', async () => {
  const input = vary(tube(SOD, { cells: 50, end: 0.06 }), { gas: HARD_SPHERES });
  const hybrid = await simulate(input);
  expect(hybrid.summary.kineticShare).toBeLessThan(0.6);
  expect(hybridError(hybrid, await simulate(withModel(input, 'kinetic')))).toBeLessThan(0.002);
});

test('gas that expands into a vacuum stays positive, and flows as a model does', async () => {
  const input = tube([SOD[0], { density: 1e-6, temperature: 1 }], {
    epsilon: 0.03,
    cells: 20,
    end: 0.1,
  });
  const [full, model] = [
    await simulate(vary(input, { gas: HARD_SPHERES })),
    await simulate(vary(input, { gas: { ...HARD_SPHERES, collision: 'shakhov' } })),
  ];
  expect(full.sample(0.6).density / model.sample(0.6).density).toBeCloseTo(1, 1);
});

// The operator moves these loads by a few percent from BGK's, and both meshes must show the same move.
test.each([
  ['sweeps', { steady: true }],
  ['marching', { time: { end: 0.6 }, model: 'kinetic' }],
])(
  '%s on tilted triangles, with a wall that partly mirrors, agree with a tensor mesh',
  async (_, how) => {
    const base = { initial: { density: 1, temperature: 1 }, accuracy: 'none', ...how };
    const sides = {
      left: wall(1, { accommodation: 0.5 }),
      right: wall(1.3),
      bottom: wall(1),
      top: wall(1),
    };
    const corners = { bottom: [0.8, 0.6], right: [0.2, 1.4], top: [-0.6, 0.8], left: [0, 0] };
    const path = Object.entries(corners).map(([name, to]) => ({ name, to }));
    const moveOn = async (mesh) => {
      const heats = [];
      for (const collision of ['boltzmann', 'bgk']) {
        const gas = { rarefaction: 2, viscosityExponent: 0.5, collision };
        heats.push(
          (await simulate({ ...base, gas, mesh, boundaries: sides })).summary.boundaries.right.heat,
        );
      }
      return heats[0] / heats[1] - 1;
    };
    const [tensor, tilted] = [
      await moveOn({ x: unit(3), y: unit(3) }),
      await moveOn({ outline: { path }, size: 0.6 }),
    ];
    expect(tensor).toBeGreaterThan(0.02);
    expect(Math.abs(tilted / tensor - 1)).toBeLessThan(0.1);
  },
);
