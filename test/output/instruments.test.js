import { simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { toLoadsCsv, toProbesCsv, toSectionsCsv } from '../../src/output/csv.ts';
import { WAVE_1D, unit, vary } from '../support/cases.js';
import { largestGap } from '../support/measures.js';
import { REST, WALL } from '../support/walls.js';

const ADIABATIC = { type: 'wall', heatFlux: 0 };
const CHANNEL = {
  gas: { rarefaction: 3 },
  velocity: { points: 12, cutoff: 5.5 },
  initial: REST,
  boundaries: {
    left: { type: 'inflow', density: 1.2, temperature: 1 },
    right: { type: 'inflow', ...REST },
    bottom: 'symmetry',
    top: ADIABATIC,
  },
  steady: { tolerance: 1e-11 },
  accuracy: 'none',
};
const TENSOR = { x: { from: 0, to: 2, cells: 6, grow: 2 }, y: unit(4) };
const TRIANGLES = { outline: { rectangle: { x: [0, 2], y: [0, 1] } }, size: 0.4 };
const ACROSS = [
  { name: 'inlet', from: [0, 0], to: [0, 1] },
  { name: 'outlet', from: [2, 0], to: [2, 1] },
  { name: 'straight', from: [0.77, 0], to: [0.77, 1] },
  { name: 'slanted and too long', from: [0.3, 0], to: [1.9, 1.4] },
  { name: 'corner to corner', from: [0, 0], to: [2, 1] },
];

describe('a section', () => {
  test.each([
    ['a tensor mesh', { mesh: TENSOR }],
    ['triangles', { mesh: TRIANGLES }],
    ['a round mesh', { mesh: { ...TENSOR, axisymmetric: true } }],
    ['round triangles', { mesh: { ...TRIANGLES, axisymmetric: true } }],
    [
      'a fluid',
      {
        mesh: TENSOR,
        gas: { rarefaction: 30 },
        velocity: undefined,
        model: 'navier-stokes',
        steady: { tolerance: 1e-10 },
      },
    ],
  ])("carries the inlet's mass and energy, on %s", async (_, more) => {
    const backwards = { name: 'backwards', from: [1.2, 1], to: [1.2, 0] };
    const { summary } = await simulate({
      ...CHANNEL,
      ...more,
      output: { sections: [...ACROSS, backwards] },
    });
    const { massFlow, energyFlux, area } = summary.boundaries.left;
    for (const { name } of ACROSS) {
      expect(summary.sections[name].massFlow / -massFlow, name).toBeCloseTo(1, 7);
      expect(summary.sections[name].energyFlow / (-energyFlux * area), name).toBeCloseTo(1, 7);
    }
    expect(summary.sections.backwards.massFlow / massFlow).toBeCloseTo(1, 7);
  });

  test.each([
    [TENSOR, 0.3 * 0.55],
    [TRIANGLES, 0.3 * 0.55],
    [{ ...TENSOR, axisymmetric: true }, 0.3 * Math.PI * (0.75 ** 2 - 0.2 ** 2)],
  ])('that ends in a uniform stream takes its share', async (mesh, exact) => {
    const stream = { ...REST, velocity: 0.3 };
    const { summary } = await simulate({
      gas: { epsilon: 0.01 },
      mesh,
      initial: stream,
      boundaries: { x: { type: 'inflow', ...stream }, bottom: 'symmetry', top: 'symmetry' },
      time: { end: 0 },
      output: { sections: [{ name: 'part', from: [0.9, 0.2], to: [0.9, 0.75] }] },
    });
    expect(summary.sections.part.massFlow / exact).toBeCloseTo(1, mesh.outline ? 1.5 : 4);
  });

  test.each([
    ['a line', { x: TENSOR.x }, { x: 'periodic' }],
    ['one cell', { x: { from: 0, to: 2, cells: 1 } }, { x: 'periodic' }],
    ['a tensor mesh', TENSOR, { x: 'periodic', y: 'periodic' }],
    ['triangles', TRIANGLES, { x: 'periodic', y: 'periodic' }],
  ])('on a periodic side carries the whole stream, on %s', async (_, mesh, boundaries) => {
    const lines = [
      [[0, 0], [0, 1], 0.3],
      [[0, 1], [0, 0], -0.3],
      [[2, 0], [2, 1], 0.3],
      [[2, 1], [2, 0], -0.3],
      [[2, 0], [0, 0], 2 * 0.2],
      [[0, 1], [2, 1], -2 * 0.2],
    ];
    const { summary } = await simulate({
      gas: { epsilon: 0.01 },
      model: 'euler',
      mesh,
      initial: { ...REST, velocity: [0.3, 0.2] },
      boundaries,
      time: { end: 0 },
      output: { sections: lines.map(([from, to], index) => ({ name: `line ${index}`, from, to })) },
    });
    for (const [index, [, , exact]] of lines.entries())
      expect(summary.sections[`line ${index}`].massFlow, `line ${index}`).toBeCloseTo(exact, 9);
  });

  test('along a 1D mesh is not refined for a flow that is zero by symmetry', async () => {
    const input = {
      gas: { knudsen: 0.3 },
      mesh: { x: unit(6) },
      initial: REST,
      boundaries: {
        left: { ...WALL, velocity: [0, -0.1] },
        right: { ...WALL, velocity: [0, 0.1] },
      },
      steady: true,
      accuracy: 0.02,
    };
    const plain = await simulate(input);
    const { summary } = await simulate({
      ...input,
      output: { sections: [{ name: 'gap', from: [1, 0], to: [0, 0] }] },
    });
    expect(summary.warnings).toEqual([]);
    expect(summary.case.mesh).toEqual(plain.summary.case.mesh);
    expect(summary.errors.sources).toEqual(plain.summary.errors.sources);
  });

  test('along a 1D mesh carries the mass and the enthalpy that move along y', async () => {
    const { series } = await simulate({
      ...WAVE_1D,
      velocity: undefined,
      initial: { density: 2, temperature: 1, velocity: [0, 0.3] },
      output: { sections: [{ name: 'part', from: [0.73, 0], to: [0.1, 0] }] },
    });
    expect(largestGap(series.sections.part.massFlow, 0.63 * 0.6)).toBeLessThan(1e-9);
    expect(largestGap(series.sections.part.energyFlow, 0.63 * 0.6 * (2.5 + 0.045))).toBeLessThan(
      1e-4,
    );
  });

  test('has an error bar that covers a finer run', async () => {
    const input = {
      ...CHANNEL,
      mesh: TENSOR,
      steady: true,
      output: { sections: ACROSS.slice(2, 3) },
    };
    const { summary } = await simulate({ ...input, accuracy: 'estimate' });
    const finer = await simulate({
      ...vary(input, { mesh: { degree: 3 } }),
      velocity: { points: 24, cutoff: 6 },
    });
    const error = Math.abs(
      summary.sections.straight.massFlow - finer.summary.sections.straight.massFlow,
    );
    expect(summary.errors.sections.straight.massFlow / error).toSatisfy(
      (ratio) => ratio > 1 && ratio < 20,
    );
  });

  test('gives the fields along it, and no row within a solid', async () => {
    const solids = [{ x: [0.5, 1], y: [0.25, 0.5], boundary: WALL }];
    const result = await simulate({
      ...CHANNEL,
      mesh: { x: { from: 0, to: 2, cells: 4 }, y: unit(4), solids },
      output: { sections: [{ name: '=cut, here', from: [0.7, 0], to: [0.7, 1] }] },
    });
    const { y, fields } = result.sections['=cut, here'];
    expect(fields.ux[80]).toBe(result.sample(0.7, y[80]).ux);
    expect(fields.ux[40]).toBeNaN();
    const rows = toSectionsCsv(result).trim().split('\n').slice(1);
    expect(rows).toHaveLength(101 - 24);
    expect(rows[0]).toMatch(/^"'=cut, here",0,0.7,0,/);
  });

  test.each([
    [{ sections: [{ name: 'a', from: [3, 0], to: [3, 1] }] }, /sections.0.*a line through the gas/],
    [{ sections: [{ name: 'a', from: [1, 1], to: [1, 1] }] }, /two different ends/],
    [{ sections: [ACROSS[0], ACROSS[0]] }, /sections.1.name.*no other/],
    [{ probes: [{ name: 'a', at: [3, 0] }] }, /probes.0.at.*x from 0 to 2/],
  ])('or a probe that is %j is refused', async (output, message) => {
    await expect(simulate({ ...CHANNEL, mesh: TENSOR, output })).rejects.toThrow(message);
  });
});

describe('the series', () => {
  const FILLING = {
    gas: { knudsen: 0.1 },
    mesh: { x: unit(10) },
    initial: REST,
    boundaries: { left: { type: 'inflow', density: '1 + 0.1 * t', temperature: 1 }, right: WALL },
    output: {
      times: [0.37],
      probes: [{ name: 'p', at: [0.3] }],
      sections: [{ name: 's', from: [0.4, 0], to: [0.4, 1] }],
    },
  };

  test.each(['explicit', 'implicit'])(
    'of flows add up to the mass that came, with %s steps',
    async (method) => {
      const result = await simulate({ ...FILLING, time: { end: 1, method } });
      const { series, fields, outputs } = result;
      const integralOf = (values) =>
        values.reduce(
          (sum, value, row) =>
            row
              ? sum + ((value + values[row - 1]) / 2) * (series.time[row] - series.time[row - 1])
              : 0,
          0,
        );
      const gainFrom = (cell) =>
        fields.density.slice(cell).reduce((sum, density) => sum + 0.1 * (density - 1), 0);
      expect(-integralOf(series.boundaries.left.massFlow) / gainFrom(0)).toBeCloseTo(1, 2.5);
      expect(integralOf(series.sections.s.massFlow) / gainFrom(4)).toBeCloseTo(1, 2.5);

      const row = series.time.indexOf(0.37);
      expect(series.probes.p.ux[row]).toBe(outputs[0].sample(0.3).ux);
      expect(series.boundaries.right.forceX[row]).toBe(
        outputs[0].summary.boundaries.right.force[0],
      );
      expect(toLoadsCsv(result)).toMatch(
        /^time,boundaries.left.forceX,.*,sections.s.massFlow,sections.s.energyFlow\n0,/,
      );
      expect(toProbesCsv(result).trim().split('\n')).toHaveLength(series.time.length + 1);
    },
  );

  test('of an output end at its time, and take no memory until they are read', async () => {
    const before = process.memoryUsage().arrayBuffers;
    const { series, outputs } = await simulate({
      ...FILLING,
      model: 'euler',
      boundaries: { ...FILLING.boundaries, right: 'symmetry' },
      time: { end: 1.5 },
      output: { ...FILLING.output, times: undefined, every: 1e-3 },
    });
    const copies = (8 * 25 * outputs.length ** 2) / 2;
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(copies / 4);
    for (const row of [0, 1, 700, 1500]) {
      const { time, probes } = outputs[row].series;
      expect(time).toEqual(series.time.slice(0, row + 1));
      expect(probes.p.ux).toEqual(series.probes.p.ux.slice(0, row + 1));
      expect(probes.p.ux[row]).toBe(outputs[row].sample(0.3).ux);
    }
  });

  test('change nothing of the run, and stay evenly spaced and few in a long one', async () => {
    const input = vary(WAVE_1D, { mesh: { x: unit(4) }, time: { step: 1e-4, end: 0.45 } });
    const [plain, watched] = [
      await simulate(input),
      await simulate({ ...input, output: { probes: FILLING.output.probes } }),
    ];
    expect(watched.fields).toEqual(plain.fields);
    expect(
      largestGap(
        watched.series.time,
        watched.series.time.map((_, row) => 4e-4 * row),
      ),
    ).toBeLessThan(1e-12);
  });
});

describe('grow', () => {
  const input = (segment) => ({ ...WAVE_1D, mesh: { x: segment }, time: { end: 0 } });

  test('grades the cells geometrically from one end to the other', async () => {
    const { edges } = await simulate(input({ from: 0, to: 15, cells: 4, grow: 8 }));
    expect(largestGap(edges.x, [0, 1, 3, 7, 15])).toBeLessThan(1e-13);
  });

  test('is refused beside stretch, and for one cell', async () => {
    await expect(simulate(input(unit(4, { grow: 2, stretch: 2 })))).rejects.toThrow(
      /at most one of stretch and grow/,
    );
    await expect(simulate(input(unit(1, { grow: 2 })))).rejects.toThrow(/mesh.x.grow/);
  });
});
