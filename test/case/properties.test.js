import fc from 'fast-check';
import { CaseError, createSimulation, parseCase } from 'knudsen';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { holds } from '../support/properties.js';

const CASE = {
  name: 'all',
  gas: { knudsen: 0.1, collision: 'shakhov', prandtl: 0.7 },
  mesh: {
    x: { from: 0, to: 1, cells: 4, stretch: 1 },
    y: { edges: [0, 0.5, 1] },
    degree: 0,
    solids: [{ x: [0, 0.25], y: [0, 0.5], boundary: 'symmetry' }],
  },
  velocity: { rule: 'uniform', cutoff: 6, points: 16 },
  initial: [
    { density: 1, temperature: 1, velocity: [0, 0] },
    { where: 'x > 0.5', density: 1, pressure: 1 },
  ],
  boundaries: { x: { type: 'wall', temperature: 1, accommodation: 1 }, y: 'periodic' },
  force: [0, 0],
  model: 'hybrid',
  hybrid: { kineticWhere: 'x < 0.5' },
  time: { end: 1, order: 1 },
  steady: false,
  output: { times: [0.5], distributionAt: [[0.5, 0.5]] },
};
const TEXTS = [
  stringify(CASE),
  JSON.stringify(CASE, null, 1),
  stringify(CASE, { collectionStyle: 'flow' }),
];

function pathsIn(value) {
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([name, part]) => [
    [name],
    ...pathsIn(part).map((path) => [name, ...path]),
  ]);
}

function changed(changes) {
  const input = structuredClone(CASE);
  // The deepest first, while their parents are still there.
  for (const [path, value] of changes.toSorted(([a], [b]) => b.length - a.length))
    path.slice(0, -1).reduce((part, name) => part[name], input)[path.at(-1)] = value;
  return input;
}

async function expectOnlyCaseError(action) {
  const error = await (async () => void (await action()))().catch((caught) => caught);
  expect(error === undefined || error instanceof CaseError, error?.stack).toBe(true);
}

const path = fc.constantFrom(...pathsIn(CASE));
const odd = fc.constantFrom(
  ...[0, -1, 1, 2, 0.5, 1e-300, 1e300, 1e7, NaN, true, null, undefined, [], {}],
  ...['x', '1/0', 'sqrt(-1)', 't', '0,5', '', 'kinetic', 'euler', 'outflow', 'half-range'],
);

test('damaged bytes', () => {
  const examples = {
    text: fc.constantFrom(...TEXTS),
    encoding: fc.constantFrom('utf8', 'utf16le'),
    damage: fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
  };
  return holds(200, examples, ({ text, encoding, damage }) => {
    const bytes = Buffer.from(text, encoding);
    for (const [at, byte] of damage) bytes[at % bytes.length] = byte;
    return expectOnlyCaseError(() => parseCase(bytes));
  });
});

test('damaged text', () => {
  const piece = fc.constantFrom(
    ...'{|}|[|]|,|: |- |? |&a |*a |!!set |!!omap |!!pairs |!x |<<: |"|#|//|/*|\n|\t|\n---\n|0,5|__proto__: |%YAML 1.1\n'.split(
      '|',
    ),
  );
  const examples = {
    text: fc.constantFrom('', ...TEXTS),
    edits: fc.array(fc.tuple(fc.nat(), piece), { maxLength: 6 }),
  };
  return holds(500, examples, ({ text, edits }) => {
    const insert = (whole, [place, piece]) => {
      const at = place % (whole.length + 1);
      return whole.slice(0, at) + piece + whole.slice(at);
    };
    return expectOnlyCaseError(() => parseCase(edits.reduce(insert, text)));
  });
});

test('objects with anything in them', () => {
  const value = fc.oneof(
    odd,
    fc.anything({ withBigInt: true, withDate: true, withTypedArray: true }),
  );
  return holds(800, { changes: fc.array(fc.tuple(path, value), { maxLength: 3 }) }, ({ changes }) =>
    expectOnlyCaseError(() => parseCase(changed(changes))),
  );
});

test('an object that contains itself', () => {
  const input = { ...CASE };
  input.initial = input;
  expect(() => parseCase(input)).toThrow(CaseError);
});

test('setting up a case with an odd value', async () => {
  const setUp = async (input) => (await createSimulation(input, { threads: 1 })).dispose();
  await setUp(CASE);
  await holds(600, { path, odd }, ({ path, odd }) =>
    expectOnlyCaseError(() => setUp(changed([[path, odd]]))),
  );
});
