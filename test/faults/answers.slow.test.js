// Ordinary cases at the default settings, each against its right value.
import { simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { simulateEach, vary, withModel } from '../support/cases.js';
import { faultCase } from '../support/faults.js';
import { hybridError } from '../support/hybrid-flows.js';
import { driftOf, largest, smallest, sum } from '../support/measures.js';

const run = (name, changes = {}) => simulate(vary(faultCase(name), changes));
const saying = (words) => expect.stringMatching(words);

test.each(['hybrid-creep', 'hybrid-weak-pulse'])('%s is within the tolerance', async (name) => {
  const input = faultCase(name);
  expect(hybridError(...(await simulateEach([input, withModel(input, 'kinetic')])))).toBeLessThan(
    2e-3,
  );
});

test('weak sound in thin gas is not damped away', async () => {
  const { x, fields } = await run('hybrid-damps-sound');
  expect(
    largest(fields.ux.filter((_, cell) => x[cell] > 0.3 && x[cell] < 0.55).map(Math.abs)) / 8.4e-6,
  ).toBeCloseTo(1, 1);
});

test('a burst of argon finishes, and keeps its mass', async () => {
  const result = await run('argon-burst-negative-t');
  expect(smallest(result.fields.temperature)).toBeGreaterThan(0);
  expect(driftOf(result).mass).toBeLessThan(1e-12);
});

test('effusion between two reservoirs', async () => {
  const { summary } = await run('effusion-flux-high');
  expect(summary.boundaries.right.massFlux / (0.01 / Math.sqrt(2 * Math.PI))).toBeCloseTo(1, 3);
});

test.each([{}, { boundaries: { right: 'vacuum', top: 'vacuum' } }])(
  'a free-molecular plume, %j',
  async (changes) => {
    const exact = (Math.atan(0.75 / 3.75) + Math.atan(0.25 / 3.75)) / (2 * Math.PI);
    expect((await run('plume-axis-low', changes)).sample(3.75, 0.25).density / exact).toBeCloseTo(
      1,
      2,
    );
  },
);

// The expected shear is from a solution in the frequency domain.
test('a wall that oscillates in thin gas', async () => {
  const { summary } = await run('oscillating-couette');
  expect(summary.boundaries.right.shear / 3.249e-4).toBeCloseTo(1, 2);
});

test('pressure boundaries on a short channel point to inflow, which gives Clausing’s flow', async () => {
  expect((await run('pressure-ends')).summary.warnings).toContainEqual(
    saying(/left.*vessel.*type: inflow/),
  );
  const [left, right] = [1, 0.5].map((pressure) => ({ type: 'inflow', pressure, temperature: 1 }));
  const { summary } = await run('pressure-ends', { boundaries: { left, right } });
  expect((-Math.sqrt(2 * Math.PI) * summary.boundaries.left.massFlux) / 0.3422).toBeCloseTo(1, 2);
  expect(summary.warnings).toEqual([]);
});

test('two pressures with no friction between them are refused', async () => {
  await expect(run('pressure-pair-mach-5')).rejects.toThrow('type: inflow');
});

test.each([
  [undefined, {}],
  [
    { type: 'wall', temperature: 'if(t > 0.1, 30, 1)' },
    { cutoff: 30, points: 240 },
  ],
  [
    { type: 'wall', temperature: 1, velocity: [0, 'if(t > 0.1, 5, 0)'] },
    { cutoff: 15, points: [64, 40] },
  ],
  [
    { type: 'inflow', density: 1, temperature: 'if(t > 0.1, 0.1, 1)' },
    { cutoff: 6, points: 120 },
  ],
])('the grid grows for a boundary that jumps: %j', async (left, velocity) => {
  const changes = left ? { boundaries: { left } } : {};
  const automatic = await run('valve-opens-late', changes);
  // The steps are kept short and equal, since a jump is felt from the first stage after it.
  const time = { step: 2e-4 };
  const [grown, given] = [
    await run('valve-opens-late', { ...changes, time }),
    await run('valve-opens-late', {
      ...changes,
      time,
      velocity: { cutoff: 18, points: 160, ...velocity },
    }),
  ];
  expect(automatic.summary.time).toBe(0.25);
  expect(hybridError(grown, given)).toBeLessThan(0.01);
});

test.each([
  ['wall-shear-wrong-sign', {}],
  ['wall-speeds-gas-up', {}],
  ['wall-speeds-gas-up', { model: 'euler' }],
])(
  '%s %j: friction only slows and warms, and the thin layer is warned of',
  async (name, changes) => {
    const { fields, summary } = await run(name, changes);
    expect(summary.boundaries.left.shear).toBeGreaterThan(0);
    // A line that falls to the wall across one cell takes 0.05 from the mean, where the true layer takes 0.018.
    expect(sum(fields.uy) / 20).toBeGreaterThan(0.92);
    expect(sum(fields.uy) / 20).toBeLessThan(0.982);
    expect(largest(fields.uy)).toBeLessThan(1.01);
    expect(smallest(fields.temperature)).toBeGreaterThan(0.999);
    expect(summary.warnings).toEqual([saying(/"left" is thinner/), saying(/"right" is thinner/)]);
  },
);

test("on cells that show the layer, it is Stokes's, and draws no warning", async () => {
  const x = { from: 0, to: 1, cells: 41, stretch: 12 };
  const { summary } = await run('wall-speeds-gas-up', {
    mesh: { x },
    initial: { velocity: [0, 0.1] },
  });
  const viscosity = 1e-5 * Math.sqrt(2 / Math.PI);
  expect(summary.boundaries.left.shear / (0.1 * Math.sqrt(viscosity / (8 * Math.PI)))).toBeCloseTo(
    1,
    1,
  );
  expect(summary.warnings).toEqual([]);
});
