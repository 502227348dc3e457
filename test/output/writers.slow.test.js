import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate, toBoundariesCsv, toNpz, toPvd, toVtk } from 'knudsen';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { toDistributionsCsv } from '../../src/output/csv.js';
import { WAVE_1D, vary } from '../support/cases.js';
import { ROOT } from '../support/files.js';
import { HOSTILE, HOSTILE_SHOWN, withSolid } from '../support/pictured.js';
import { scratchFolder } from '../support/scratch.js';
import { circle, meshCase } from '../support/shapes.js';
import { has, pathOf } from '../support/tools.js';

const line = (degree) => vary(WAVE_1D, { mesh: { degree }, output: { distributionAt: [[0.3]] } });

function readBack(tool, format, content) {
  const file = join(scratchFolder(), `file.${format}`);
  writeFileSync(file, content);
  const script = join(ROOT, 'test/support/read-back.py');
  const { stdout, stderr } = spawnSync(pathOf(tool), [script, format, file], { encoding: 'utf8' });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

afterEach(() => vi.useRealTimers());

describe.skipIf(!has('vtk'))('VTK reads back', () => {
  test.each([
    ...[0, 1, 3].map((degree) => [`1D at degree ${degree}`, line(degree)]),
    ...[0, 1, 2, [3, 1], [0, 4]].map((degree) => [
      `2D at degree ${degree}`,
      withSolid('block', degree),
    ]),
  ])('the means and the polynomials in %s', async (_, input) => {
    const result = await simulate(input);
    const { x, edges, fields, solid } = result;
    const { time, cells } = readBack('vtk', 'vtu', toVtk(result));
    const gas = [...solid.keys()].filter((cell) => !solid[cell]);
    expect([time, cells.length]).toEqual([result.summary.time, gas.length]);
    const within = (ends, index, share) =>
      expect.closeTo(ends.length > 0 ? (1 - share) * ends[index] + share * ends[index + 1] : 0, 12);
    for (const [index, cell] of gas.entries()) {
      const { place, density, means } = cells[index];
      expect(place).toEqual([
        within(edges.x, cell % x.length, 0.15),
        within(edges.y, Math.floor(cell / x.length), 0.7),
        0,
      ]);
      expect(density).toBeCloseTo(result.sample(place[0], place[1]).density, 10);
      for (const name in fields) expect(means[name]).toEqual([fields[name][cell]]);
      expect(means.velocity).toEqual([fields.ux[cell], fields.uy[cell], 0]);
    }
  });
});

test.skipIf(!has('vtk')).each([0, 1, 2, 3])(
  'VTK reads back curved triangles of degree %i',
  async (degree) => {
    const mesh = { outline: circle(0, 0, 1), size: 0.5, degree };
    const result = await simulate({
      ...meshCase(mesh),
      limiter: 'none',
      initial: { density: '2 + 0.3*x - 0.2*y', temperature: 1 },
    });
    const { cells } = readBack('vtk', 'vtu', toVtk(result));
    expect(cells.map(({ means }) => means.density[0])).toEqual([...result.fields.density]);
    for (const {
      place: [x, y],
      density,
    } of cells)
      expect(density).toBeCloseTo(result.sample(x, y).density, degree === 1 ? 2 : 3);
  },
);

describe.skipIf(!has('numpy'))('Python reads back', () => {
  test.each([
    ['1D', line(1)],
    ['2D', vary(withSolid('block'), { mesh: { x: { from: 0, to: 1, cells: 3 } } })],
  ])('an NPZ in %s', async (_, input) => {
    const result = await simulate(input);
    const { x, y, edges, fields, solid, distributions } = result;
    const shaped = (values, fast, slow) =>
      slow.length > 0
        ? Array.from(slow, (_, row) => [
            ...values.slice(row * fast.length, (row + 1) * fast.length),
          ])
        : [...values];
    const [{ vx, vy, values, maxwellian, ...point }] = distributions;
    expect(readBack('numpy', 'npz', toNpz(result))).toEqual({
      time: result.summary.time,
      x: [...x],
      y: [...y],
      x_edges: [...edges.x],
      y_edges: [...edges.y],
      solid: shaped(Array.from(solid, Boolean), x, y),
      volume: shaped(result.cells.volume, x, y),
      ...Object.fromEntries(Object.keys(fields).map((name) => [name, shaped(fields[name], x, y)])),
      distribution_0_point: [point.x, point.y],
      distribution_0_vx: [...vx],
      distribution_0_vy: [...vy],
      distribution_0_values: shaped(values, vx, vy),
      distribution_0_maxwellian: shaped(maxwellian, vx, vy),
    });
  });

  test('a series, whatever its files are called', () => {
    const series = toPvd([
      { time: 0, file: 'a\tb.vtu' },
      { time: 1e-9, file: HOSTILE },
    ]);
    expect(readBack('numpy', 'xml', series).slice(2)).toEqual([
      { tag: 'DataSet', timestep: '0', file: 'a\tb.vtu' },
      { tag: 'DataSet', timestep: '1e-9', file: HOSTILE_SHOWN },
    ]);
  });
});

test('an NPZ does not depend on when it is written', async () => {
  const result = await simulate(line(1));
  const first = toNpz(result);
  vi.useFakeTimers({ now: new Date(2050, 5, 5) });
  expect(toNpz(result)).toEqual(first);
});

test.each([
  ['x,vx,value,maxwellian', line(1)],
  ['x,y,vx,vy,value,maxwellian', withSolid('block')],
])('distributions.csv has the columns %s', async (header, input) => {
  const result = await simulate(input);
  const [{ x, y, vx, vy, values, maxwellian }] = result.distributions;
  const lines = toDistributionsCsv(result).trim().split('\n');
  const second = { x, y, vx: vx[1], vy: vy[0], value: values[1], maxwellian: maxwellian[1] };
  expect([lines[0], lines.length]).toEqual([header, values.length + 1]);
  expect(lines[2]).toBe(header.replace(/\w+/g, (name) => second[name]));
});

test("a solid's name stays text in CSV", async () => {
  const [, row] = toBoundariesCsv(await simulate(withSolid(HOSTILE))).split('\n');
  expect(row).toContain(`"'${HOSTILE_SHOWN.replaceAll('"', '""')}",`);
});
