import { CaseError, simulate, toBoundariesCsv, toCsv } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { simulateEach, unit, vary } from '../support/cases.js';
import { driftOf, largestGap } from '../support/measures.js';

const REST = { density: 1, temperature: 1 };
const wall = (temperature, more) => ({ type: 'wall', temperature, ...more });
const span = (from, to, cells) => ({ from, to, cells });

function expectSameAt(points, one, other, tolerance) {
  for (const point of points) {
    const [a, b] = [one, other].map((result) => Object.values(result.sample(...point)));
    expect(largestGap(a, b)).toBeLessThan(tolerance);
  }
}

describe.each([
  ['kinetic', undefined],
  ['navier-stokes', undefined],
  ['hybrid', { kineticWhere: 'x > 0.7' }],
])('%s', (model, hybrid) => {
  const base = {
    gas: { epsilon: 0.003, collision: 'shakhov' },
    model,
    hybrid,
    initial: REST,
    time: { end: 0.1 },
  };

  test.each([0, 1, 2])(
    'uniform flow passes through every open boundary, degree %i',
    async (degree) => {
      const state = { density: 2, temperature: 1.1, velocity: [0.4, -0.3] };
      const pressure = { type: 'pressure', pressure: 2.2, temperature: 1.1 };
      const boundaries = {
        left: { type: 'inflow', ...state },
        right: pressure,
        bottom: 'outflow',
        top: pressure,
      };
      const velocity = { rule: 'uniform', cutoff: 9, points: 26 };
      const { fields, summary } = await simulate({
        ...base,
        mesh: { x: unit(3), y: unit(2), degree },
        velocity,
        initial: state,
        boundaries,
      });
      for (const [name, value] of Object.entries({
        density: 2,
        ux: 0.4,
        uy: -0.3,
        temperature: 1.1,
      })) {
        expect(largestGap(fields[name], value), name).toBeLessThan(1e-12);
      }
      expect(summary.boundaries.right).toMatchObject({
        massFlux: expect.closeTo(0.8, 11),
        pressure: expect.closeTo(2.2, 11),
        heatFlux: expect.closeTo(0, 11),
      });
    },
  );

  test.each([0, 1, 2])('a half with symmetry equals the whole, degree %i', async (degree) => {
    const whole = {
      ...base,
      mesh: { x: unit(5), y: span(-1, 1, 8), degree },
      velocity: { rule: 'uniform', cutoff: 6, points: 16 },
      initial: {
        density: '1 + (abs(y) < 0.25)*(x < 0.6)',
        temperature: 1,
        velocity: ['0.2*cos(y)', '-0.3*y'],
      },
      boundaries: { x: wall('1 + 0.2*y^2'), y: 'outflow' },
    };
    const half = vary(whole, {
      mesh: { y: span(0, 1, 4) },
      boundaries: { y: undefined, bottom: 'symmetry', top: 'outflow' },
    });
    expectSameAt(
      [
        [0.1, 0.01],
        [0.5, 0.3],
        [0.9, 0.1],
      ],
      ...(await simulateEach([whole, half])),
      1e-11,
    );
  });

  test('a box made of solids equals one made of sides', async () => {
    const walls = {
      left: wall(1.2, { accommodation: 0.6 }),
      right: 'symmetry',
      bottom: wall('1 + 0.1*x'),
      top: wall(1, { velocity: 0.2 }),
    };
    const box = { ...base, mesh: { x: unit(4), y: unit(4) }, boundaries: walls };
    const solids = [
      { name: 'west', x: [-0.25, 0], y: [0, 1], boundary: walls.left },
      { x: [1, 1.25], y: [0, 1], boundary: walls.right },
      { name: 'floor', x: [-0.25, 1.25], y: [-0.25, 0], boundary: walls.bottom },
      { name: 'lid', x: [-0.25, 1.25], y: [1, 1.25], boundary: walls.top },
    ];
    const padded = span(-0.25, 1.25, 6);
    const [sides, blocks] = await simulateEach([
      box,
      {
        ...base,
        mesh: { x: padded, y: padded, solids },
        boundaries: { x: 'periodic', y: 'outflow' },
      },
    ]);
    expectSameAt(
      [
        [0, 0],
        [0.4, 0.6],
        [1, 1],
      ],
      sides,
      blocks,
      1e-13,
    );
    const { top, left } = sides.summary.boundaries;
    expect(Object.keys(blocks.summary.boundaries)).toEqual(['west', 'solid-2', 'floor', 'lid']);
    expect(largestGap(blocks.summary.boundaries.lid.force, [top.shear, top.pressure])).toBeLessThan(
      1e-13,
    );
    expect(blocks.summary.boundaries.west).toMatchObject({
      force: [expect.closeTo(-left.pressure, 13), expect.any(Number)],
      heat: expect.closeTo(left.heatFlux, 13),
    });
    expect(driftOf(blocks).mass).toBeLessThan(1e-13);
    expect(toCsv(blocks).split('\n')).toHaveLength(18);
    expect(() => blocks.sample(-0.1, 0.5)).toThrow('in a solid');
  });

  test('a block takes the momentum and heat that the gas loses', async () => {
    const step = 1e-3;
    const input = {
      ...base,
      mesh: {
        x: unit(5),
        y: unit(5),
        solids: [{ name: 'block', x: [0.4, 0.8], y: [0.4, 0.6], boundary: wall(1.3) }],
      },
      initial: { ...REST, velocity: [0.3, 0.1] },
      boundaries: { x: 'periodic', y: 'periodic' },
      limiter: 'none',
    };
    const [before, after] = (
      await simulateEach(
        [5, 6].map((steps) => ({ ...input, time: { end: steps * step, step, order: 1 } })),
      )
    ).map(({ summary }) => summary);
    const { force, heat } = before.boundaries.block;
    const losses = [0, 1].map(
      (axis) => (before.totals.final.momentum[axis] - after.totals.final.momentum[axis]) / step,
    );
    expect(largestGap(force, losses)).toBeLessThan(1e-11);
    expect(heat).toBeCloseTo((before.totals.final.energy - after.totals.final.energy) / step, 10);
    expect(force[0]).toBeGreaterThan(0.1);
  });
});

test.each([1, 0.5])(
  'free-molecular Couette flow has the exact stress at accommodation %f',
  async (accommodation) => {
    const { summary } = await simulate({
      gas: { epsilon: 1e9 },
      mesh: { x: unit(1), degree: 0 },
      initial: REST,
      boundaries: {
        left: wall(1, { accommodation }),
        right: wall(1, { accommodation, velocity: [0, 0.1] }),
      },
      time: { end: 150 },
    });
    const exact = ((accommodation / (2 - accommodation)) * 0.1) / Math.sqrt(2 * Math.PI);
    expect(summary.boundaries.left.shear / exact).toBeCloseTo(1, 3);
  },
);

test("the loads along a wall keep a solid's name as text", async () => {
  const mesh = {
    x: unit(3),
    solids: [{ name: '=1+1, "hot"', x: [0.3333, 0.6667], boundary: wall(1) }],
  };
  const result = await simulate({
    gas: { knudsen: 1 },
    mesh,
    initial: REST,
    boundaries: { x: 'periodic' },
    time: { end: 0 },
  });
  const [header, first] = toBoundariesCsv(result).split('\n');
  expect(header).toBe('boundary,x,normalX,massFlux,heatFlux,energyFlux,pressure,shear');
  expect(first).toMatch(/^"'=1\+1, ""hot""",0.666+\d*,-1,/);
});

test.each([
  [{ gas: { prandtl: 0.7 } }, 'gas.prandtl: expected nothing, because bgk always has 1'],
  [{ gas: { collision: 'es-bgk', prandtl: 0.5 } }, 'gas.prandtl: expected 2/3 or more'],
  [{ gas: { knudsen: undefined, species: 'argn' } }, '(did you mean "argon"?)'],
  [
    { boundaries: { x: wall(1, { accommodation: '2*x' }) } },
    'boundaries.x.accommodation: expected a number from 0 to 1, got 2',
  ],
  [{ boundaries: { x: { type: 'inflow', density: 1 } } }, 'boundaries.x: expected exactly two of'],
  [
    { mesh: { solids: [{ x: [0.3, 0.5], boundary: wall(1) }] } },
    'mesh.solids.0.x: expected an edge of the mesh, such as 0.25 or 0.5, got 0.3',
  ],
  [{ mesh: { solids: [{ x: [0.5, 0.25], boundary: wall(1) }] } }, 'expected a rising range'],
  [{ mesh: { solids: [{ x: [0, 1], boundary: wall(1) }] } }, 'left for the gas'],
  [
    { mesh: { solids: [{ x: [0, 0.5], boundary: 'periodic' }] } },
    'mesh.solids.0.boundary: expected wall, symmetry or phase-change, got periodic',
  ],
  [
    { mesh: { solids: [{ name: 'left', x: [0, 0.5], boundary: wall(1) }] } },
    'expected a name that no side or other solid has',
  ],
  [
    { mesh: { solids: [{ x: [0, 0.5], y: [0, 1], boundary: wall(1) }] } },
    'expected nothing on a 1D mesh',
  ],
])('%j is refused', async (change, message) => {
  const run = simulate(
    vary(
      {
        gas: { knudsen: 1 },
        mesh: { x: unit(4) },
        initial: REST,
        boundaries: { x: 'outflow' },
        time: { end: 0 },
      },
      change,
    ),
  );
  await expect(run).rejects.toThrow(CaseError);
  await expect(run).rejects.toThrow(message);
});
