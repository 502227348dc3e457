import fc from 'fast-check';
import { CaseError, createSimulation, restoreSimulation, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { sum } from '../support/measures.js';
import { WALL, meshCase } from '../support/shapes.js';

const section = (name, lines) => [`$${name}`, lines.length, ...lines, `$End${name}`];
const fileOf = (nodes, elements, names = []) =>
  [
    '$MeshFormat',
    '2.2 0 8',
    '$EndMeshFormat',
    ...section('PhysicalNames', names),
    ...section('Nodes', nodes),
    ...section('Elements', elements),
    '',
  ].join('\r\n');

// A square and a clockwise triangle that is written twice, with gaps in the tags and a node that nothing uses.
const NODES = ['10 0 0 0', '20 1 0 0', '30 1 1 0', '40 0 1 0', '55 2 0 0', '99 7 7 7'];
const CELLS = ['1 3 2 9 1 10 20 30 40', '2 2 2 9 2 20 30 55', '3 2 2 8 2 20 30 55'];
const LINES = ['4 1 2 1 1 10 20', '5 1 2 2 1 10 20', '6 1 2 7 2 30 55'];
const FILE = fileOf(NODES, [...CELLS, ...LINES], ['1 1 "the floor"', '1 2 "walls"']);
const read = (data, boundaries, more) => simulate(meshCase({ data, ...more }, boundaries));

test('a file is read as people save it', async () => {
  const { cells, summary } = await read(
    FILE,
    { walls: WALL, 7: 'symmetry', default: WALL },
    { scale: 2 },
  );
  expect([...cells.volume]).toEqual([expect.closeTo(4, 12), expect.closeTo(2, 12)]);
  expect(Object.entries(summary.boundaries).map(([name, { area }]) => [name, area])).toEqual([
    ['7', expect.closeTo(2 * Math.SQRT2, 12)],
    ['default', expect.closeTo(6, 12)],
    ['walls', expect.closeTo(2, 12)],
  ]);
});

test('neither the summary nor a checkpoint needs the file', async () => {
  const simulation = await createSimulation(meshCase({ data: new TextEncoder().encode(FILE) }));
  const { summary, cells } = simulation.snapshot();
  const restored = await restoreSimulation(simulation.save());
  expect(restored.snapshot().cells).toEqual(cells);
  expect((await simulate(JSON.parse(JSON.stringify(summary.case)))).cells).toEqual(cells);
  for (const each of [simulation, restored]) each.dispose();
});

test('an edge of the second order follows its arc, also when it is split', async () => {
  const root = Math.SQRT1_2;
  const quarter = fileOf(
    ['1 0 0 0', '2 1 0 0', '3 0 1 0', '4 0.5 0 0', `5 ${root} ${root} 0`, '6 0 0.5 0'],
    ['1 9 0 1 2 3 4 5 6'],
  );
  expect(sum((await read(quarter, undefined, { split: 3, degree: 2 })).cells.volume)).toBeCloseTo(
    Math.PI / 4,
    5,
  );
});

test('a curve within the gas is not taken for a wall without a word', async () => {
  const file = fileOf(NODES, [...CELLS, '7 1 2 3 3 20 30'], ['1 3 "plate"']);
  expect((await read(file)).summary.warnings.join()).toMatch(/"plate" has gas on both sides/);
  await expect(read(file, { plate: WALL, default: WALL })).rejects.toThrow(/gas on both sides/);
});

test('a periodic curve may be a single edge', async () => {
  const links = ['$Periodic', 1, '1 2 4', 2, '20 10', '30 40', '$EndPeriodic', ''].join('\n');
  const { summary } = await read(fileOf(NODES, CELLS.slice(0, 1)) + links);
  expect(summary.boundaries.default.area).toBeCloseTo(2, 12);
});

test('two groups of one name cannot have two rules', () =>
  expect(
    read(fileOf(NODES, [...CELLS, ...LINES], ['1 1 "wall"', '1 7 "wall"']), {
      1: WALL,
      7: 'symmetry',
      default: WALL,
    }),
  ).rejects.toThrow(/one rule for all that is named "wall"/));

describe('a bad file', () => {
  test.each([
    ['curves alone', fileOf(NODES, LINES), /Physical Surface/],
    ['a tetrahedron', fileOf(NODES, ['1 4 0 10 20 30 99']), /3D/],
    ['a slope', fileOf(NODES, ['1 2 0 10 20 99']), /constant z/],
    ['a third order', fileOf(NODES, ['1 21 0 10 20 30']), /order 1 or 2/],
    ['no end', FILE.slice(0, FILE.indexOf('40 0 1')), /cut short, in \$Nodes at line 14/],
    ['a lost node', fileOf(NODES, ['1 2 0 10 20 31']), /node 31/],
    ['a bow tie', fileOf(NODES, ['1 3 0 10 30 20 40']), /folded.* x = 0, y = 0/],
    [
      'a cell over another',
      fileOf(NODES, [CELLS[0], '2 2 0 10 20 30']),
      /folded over its neighbour/,
    ],
    [
      'a crack',
      fileOf([...NODES, '21 1 0 0', '31 1 1 0'], [CELLS[0], '2 2 0 21 55 31']),
      /x = 1, y = 0.5 without sharing their nodes/,
    ],
    ['an old version', FILE.replace('2.2', '4'), /2.2 or 4.1/],
    ['geometry', 'Point(1) = {0, 0, 0};', /gmsh -2/],
  ])('with %s is refused', (_, data, message) => expect(read(data)).rejects.toThrow(message));

  test('with two rules for one face, or none, is refused', async () => {
    await expect(
      read(FILE, { walls: WALL, 'the floor': 'symmetry', default: WALL }),
    ).rejects.toThrow(/both "the floor" and "walls"/);
    await expect(read(FILE, { walls: WALL })).rejects.toThrow(
      /a rule for "7".*\n.*a default for the faces without a name/,
    );
  });

  test('that is damaged at random is read, or refused in words', async () => {
    const damage = fc.tuple(
      fc.nat(FILE.length - 1),
      fc.nat(4),
      fc.constantFrom('', '-', '9999999999', '1e999', ' ', '0', '$', '\0', '.'),
    );
    await fc.assert(
      fc.asyncProperty(damage, async ([at, length, text]) => {
        const outcome = await read(FILE.slice(0, at) + text + FILE.slice(at + length)).catch(
          (error) => error,
        );
        expect(outcome instanceof CaseError || sum(outcome.cells.volume) > 0).toBe(true);
      }),
      { seed: 17, numRuns: 300 },
    );
  });
});
