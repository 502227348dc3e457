// The standalone solver lacks parts of its libraries, and must not miss them.
import fc from 'fast-check';
import * as whole from 'knudsen';
import * as standalone from 'knudsen/standalone';
import { expect, test } from 'vitest';
import { EXAMPLE_TEXTS } from '../../src/generated/example-texts.js';
import { holds } from '../support/properties.js';

const CASE = `gas: { knudsen: 0.1 }
mesh: { x: { from: 0, to: 1, cells: 4 } }
initial: { density: 1, temperature: 1 }
time: { end: 0.01 }
`;
const RARE_YAML = [
  'boundaries:\n  left: &wall { type: wall, temperature: 1 }\n  right: *wall',
  'boundaries:\n  left: &wall { type: wall, temperature: 1 }\n  right: { <<: *wall }',
  'boundaries: { x: periodic }\ndescription: >-\n  folded\n  text\n? name\n: "a\\tb"',
  'name: *missing',
  'force: [a: 1, ? b]',
  '!!merge <<: { name: a }',
  ...['str 1', 'binary YQ==', 'set { a }', 'omap [a: 1]', 'pairs []', 'timestamp 2001-01-01'].map(
    (tagged) => `name: !!${tagged}`,
  ),
  '---\nname: second',
];
const TEXTS = [
  ...Object.values(EXAMPLE_TEXTS),
  ...['', '%YAML 1.1\n---\n', '%TAG ! tag:example,2000:\n---\n'].flatMap((directive) =>
    RARE_YAML.map((rare) => `${directive}${CASE}${rare}\n`),
  ),
];

function outcomeOf({ parseCase }, text) {
  try {
    return parseCase(text);
  } catch ({ name, message, problems }) {
    return { name, message, problems };
  }
}

const expectSameReading = (text) =>
  expect(outcomeOf(standalone, text), text).toEqual(outcomeOf(whole, text));

test('reads the examples and the rarer forms of YAML as the package does', () => {
  for (const text of TEXTS) expectSameReading(text);
  expect(standalone.parseCase(CASE + RARE_YAML[1]).boundaries.right.type).toBe('wall');
});

test('reads a file with a slip in it as the package does', () =>
  holds(
    200,
    {
      text: fc.constantFrom(...TEXTS),
      place: fc.nat(),
      slip: fc.constantFrom(...'&*!|>%@`?-:,[]{}#"\'\t\n '),
    },
    ({ text, place, slip }) => {
      const at = place % text.length;
      expectSameReading(text.slice(0, at) + slip + text.slice(at));
    },
  ));

test("gives the package's bits", async () => {
  const input = whole.parseCase(CASE + RARE_YAML[0]);
  expect((await standalone.simulate(input)).fields).toEqual((await whole.simulate(input)).fields);
});
