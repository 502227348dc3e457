import fc from 'fast-check';
import { createSimulation, simulate, toBoundariesCsv, toReport, toSvg } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { smallest, sum } from '../support/measures.js';
import { WALL, circle, leastAngles, meshCase, randomMesh, rectangle } from '../support/shapes.js';

const SQUARE = rectangle([0, 1], [0, 1]);
const meshOf = (mesh, boundaries) => simulate(meshCase(mesh, boundaries));
const polygon = (...corners) => ({ path: corners.map((to) => ({ to })) });

test.each([
  ['a hole', [circle(0.5, 0.5, 0.2)], 1 - 0.04 * Math.PI, 24],
  ['a hole across the outline', [circle(0, 0, 0.5)], 1 - Math.PI / 16, 24],
  ['a block on the floor', [rectangle([0.3, 0.6], [0, 0.2])], 0.94, 24],
  [
    'two holes that overlap',
    [rectangle([0.2, 0.5], [0.2, 0.5]), rectangle([0.4, 0.7], [0.4, 0.7])],
    0.83,
    24,
  ],
  ['a wall that parts the gas', [rectangle([0.4, 0.6], [-1, 2])], 0.8, 24],
  ['a narrow gap', [circle(0.5, 0.205, 0.2)], 1 - 0.04 * Math.PI, 24],
  ['a cusp', [circle(0.5, 0.2, 0.2)], 1 - 0.04 * Math.PI, 0],
])('a square with %s has its area, in good triangles', async (_, holes, area, angle) => {
  const result = await meshOf({ outline: SQUARE, holes });
  expect(sum(result.cells.volume)).toBeCloseTo(area, 4);
  expect(smallest(leastAngles(result))).toBeGreaterThan(angle);
});

test('random outlines are filled, and their cells are within their own boundary', async () => {
  await fc.assert(
    fc.asyncProperty(randomMesh, async (mesh) => {
      const result = await meshOf(mesh);
      // By the divergence theorem, with the midpoint rule on each face.
      const enclosed = sum(
        result.loads.map(
          ({ x, y, normalX, normalY, area }) => (area * (x * normalX + y * normalY)) / 2,
        ),
      );
      expect(sum(result.cells.volume) / enclosed).toBeCloseTo(1, 2);
      expect(leastAngles(result).filter((angle) => angle < 20).length).toBeLessThan(
        0.05 * result.x.length,
      );
    }),
    { seed: 17, numRuns: 15 },
  );
});

test('sizes follow a formula, a shape and a spot', async () => {
  const { cells, loads } = await meshOf({
    outline: SQUARE,
    size: '0.04 + 0.1*x',
    holes: [circle(0.7, 0.3, 0.1, { size: 0.02 })],
    spots: [[0.8, 0.8, 0.01]],
  });
  const lengthOn = (name) => {
    const faces = loads.filter(({ boundary }) => boundary === name);
    return sum(faces.map(({ area }) => area)) / faces.length;
  };
  expect(lengthOn('left') / 0.04).toBeCloseTo(1, 0);
  expect(lengthOn('hole-1') / 0.02).toBeCloseTo(1, 0);
  expect(
    smallest(
      cells.volume.filter((_, cell) => Math.hypot(cells.x[cell] - 0.8, cells.y[cell] - 0.8) < 0.03),
    ),
  ).toBeLessThan(1e-4);
});

test('a denser gas gets smaller cells at its walls', async () => {
  const [thin, dense] = await Promise.all(
    [1, 1e-4].map((epsilon) =>
      simulate({ ...meshCase({ outline: circle(0, 0, 1) }), gas: { epsilon } }),
    ),
  );
  expect(dense.loads.length).toBeGreaterThan(3 * thin.loads.length);
});

test('random outlines take thin layers at their walls, and keep their area', async () => {
  await fc.assert(
    fc.asyncProperty(randomMesh, async (mesh) => {
      const { outline } = mesh;
      const input = {
        ...meshCase(mesh),
        gas: { epsilon: 0.02 * Math.hypot(...outline.path[0].to) },
      };
      const simulation = await createSimulation(
        { ...input, model: 'kinetic', steady: true, velocity: { points: 8, cutoff: 4 } },
        { threads: 1 },
      );
      const [layered, plain] = [simulation.snapshot(), await simulate(input)];
      simulation.dispose();
      expect(layered.x.length).toBeGreaterThan(plain.x.length);
      expect(sum(layered.cells.volume) / sum(plain.cells.volume)).toBeCloseTo(1, 4);
    }),
    { seed: 18, numRuns: 6 },
  );
});

test('a name stays text', async () => {
  const name = '=<script>"&';
  const result = await meshOf({ outline: circle(0, 0, 1, { name }), size: 0.5 });
  expect(toSvg(result, { plot: 'mesh' })).toMatch(/=&#?\w+;script/);
  expect(toReport(result)).not.toContain('<script>"');
  expect(toBoundariesCsv(result)).toContain(`"'=<script>""&"`);
});

describe('bad geometry', () => {
  test.each([
    [
      { outline: polygon([0, 0], [1, 1], [1, 0], [0, 1]) },
      /mesh.outline: the path crosses .* x = 0.5, y = 0.5/,
    ],
    [
      { outline: SQUARE, holes: [circle(3, 3, 1)] },
      /mesh.holes.0: the hole lies outside the gas.* x = 3/,
    ],
    [{ outline: SQUARE, holes: [circle(0, 0, 9)] }, /some gas/],
    [{ outline: { path: [{ to: [0, 0] }, { to: [1, 0], through: [2, 0] }] } }, /path.1.through/],
    [{ outline: SQUARE, size: 1e-5 }, /at most 1000000 cells/],
    [{ outline: SQUARE, size: '1e-4 + 0.3*x^8' }, /at most 1000000 cells/],
    [{ outline: SQUARE, split: 8 }, /mesh.split/],
    [{ outline: SQUARE, size: 'x - 0.5' }, /mesh.size: expected a positive number/],
    [{ outline: SQUARE, degree: 4 }, /0 to 3/],
    [{ outline: SQUARE, scale: 2 }, /mesh.scale: expected nothing/],
    [{ outline: { ...SQUARE, ...circle(0, 0, 1) } }, /exactly one of rectangle, circle and path/],
    [{ file: 'nozzle.msh' }, /mesh.data/],
  ])('%j is refused', (mesh, message) => expect(meshOf(mesh)).rejects.toThrow(message));

  test.each([
    [{ left: WALL }, /a rule for "bottom", "right" and "top"/],
    [{ tpo: WALL, default: WALL }, /did you mean "top"/],
    [{ left: 'periodic', default: WALL }, /twin/],
    [{ default: { ...WALL, velocity: [0.1, 0] } }, /only slides along itself/],
  ])('the boundaries %j are refused', (boundaries, message) =>
    expect(meshOf({ outline: SQUARE, size: 0.5 }, boundaries)).rejects.toThrow(message),
  );
});
