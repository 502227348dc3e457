import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate, toBoundariesCsv, toNpz, toPvd, toVtk } from 'knudsen';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { toDistributionsCsv } from '../../src/output/csv.js';
import { WAVE_1D, unit, vary } from '../support/cases.js';
import { ROOT } from '../support/files.js';
import { HOSTILE, HOSTILE_SHOWN, withSolid } from '../support/pictured.js';
import { scratchFolder } from '../support/scratch.js';
import { WALL, circle, meshCase, rectangle } from '../support/shapes.js';
import { has, pathOf } from '../support/tools.js';

const line = (degree) => vary(WAVE_1D, { mesh: { degree }, output: { distributionAt: [[0.3]] } });

function readPath(tool, reader, path) {
  const script = join(ROOT, 'test/support/read-back.py');
  const options = { encoding: 'utf8', maxBuffer: Infinity };
  const { stdout, stderr } = spawnSync(pathOf(tool), [script, reader, path], options);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

function readBack(tool, format, content) {
  const file = join(scratchFolder(), `file.${format}`);
  writeFileSync(file, content);
  return readPath(tool, format, file);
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

// A square and a triangle.
const MIXED_MESH = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
5 2 0.5 0
$EndNodes
$Elements
2
1 3 2 0 1 1 2 3 4
2 2 2 0 1 2 5 3
$EndElements
`;

test.skipIf(!has('vtk') || !has('meshio'))('meshio reads every mesh as VTK does', async () => {
  const folder = scratchFolder();
  const block = { x: [0, 0.5], y: [0, 0.5], boundary: WALL };
  // Whether meshio mixes up two arrays depends on their lengths.
  const counts = Array.from({ length: 12 }, (_, index) => index + 1);
  const meshes = [
    ...[...counts, 100, 200].map((cells) => ({ x: unit(cells) })),
    ...counts.map((cells) => ({ x: unit(cells), y: unit(2) })),
    { x: unit(4), y: unit(4), solids: [block] },
    { x: unit(3), y: { from: 1, to: 2, cells: 2 }, axisymmetric: true },
    { outline: rectangle([0, 1], [0, 1]), size: 0.5 },
    { outline: rectangle([0, 1], [1, 2]), size: 0.5, axisymmetric: true },
    { outline: circle(0, 0, 1), size: 0.5 },
    { data: MIXED_MESH },
  ];
  const results = [];
  for (const mesh of meshes)
    for (const degree of [0, 1, 2, 3]) {
      const result = await simulate({
        ...meshCase({ ...mesh, degree }, mesh.x && { x: WALL, y: mesh.y && WALL }),
        gas: { epsilon: 1, internalDegrees: degree === 2 ? 2 : undefined },
        initial: { density: '2 + 0.3*x', temperature: '1 + 0.1*x' },
      });
      writeFileSync(join(folder, `${results.length}.vtu`), toVtk(result));
      results.push(result);
    }
  const [byVtk, byMeshio] = ['vtk', 'meshio'].map((tool) =>
    readPath(tool, `${tool}-arrays`, folder),
  );
  for (const [index, { fields, solid, summary }] of results.entries()) {
    const name = JSON.stringify(summary.case.mesh);
    expect(byMeshio[index], name).toEqual(byVtk[index]);
    expect(byVtk[index].cellData.density, name).toEqual(
      [...fields.density].filter((_, cell) => !solid[cell]),
    );
  }
});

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
