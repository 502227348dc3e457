import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { CaseError, examples, parseCase, simulate } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { fromJSONSchema } from 'zod';
import { applySettings, loadCase, locate } from '../../cli/load.js';
import { scratchFolder } from '../support/scratch.js';

const TEXT = `# Wärme
gas: { epsilon: 0.001, collision: bgk }
mesh:
  x: { from: -1, to: 1, cells: 4 }
initial:
  density: 1
  temperature: 1
boundaries:
  x: { type: wall, temperature: 1, velocity: [0, 0.2] }
time: { end: 0 }
`;
const CLEAN = parseCase(TEXT);
const JSON_TEXT = JSON.stringify(CLEAN, null, '\t');
const edit = (from, to) => TEXT.replace(from, to);
const utf16 = (text) => Buffer.from(text, 'utf16le');

function problemsOf(source, file) {
  try {
    parseCase(source, file);
  } catch (error) {
    if (error instanceof CaseError) return error.problems;
    throw error;
  }
  return [];
}

test.each(
  Object.entries({
    'UTF-8 with a mark': Buffer.from(`\uFEFF${TEXT}`),
    'UTF-16LE': utf16(TEXT),
    'UTF-16BE': utf16(TEXT).swap16(),
    'UTF-16LE with a mark': utf16(`\uFEFF${TEXT}`),
    'UTF-16BE with a mark': utf16(`\uFEFF${TEXT}`).swap16(),
    'Latin-1 in a comment': Buffer.from(TEXT, 'latin1'),
    CRLF: edit(/\n/g, '\r\n'),
    CR: edit(/\n/g, '\r'),
    'no-break spaces': edit(/^ {2}/gm, '\u00a0\u00a0'),
    'a blank description': `description:\n${TEXT}`,
    'document markers': `---\n${TEXT}---\n`,
    'a merge': edit('{ type: wall,', '{ <<: { type: wall, temperature: 5 },'),
    'a Unicode minus': edit('-1', '−1'),
    'letter case': edit('bgk', 'BGK').replace('wall', 'Wall'),
    'a tight pair': edit('[0, 0.2]', '[0,0.2]'),
    ...Object.fromEntries(
      ['1e-3', '1E-3', '1.0d-3', '"0.001"', '1D−3'].map((text) => [text, edit('0.001', text)]),
    ),
    'JSON with comments': `// a "case"\n${JSON_TEXT.replace('{', '{ /* one\ntwo */ "$schema": "http://a/b",').replace(/\n}$/, ', // end\n}')}`,
  }),
)('%s reads as the clean file', (_, source) => {
  expect(parseCase(source)).toEqual(CLEAN);
});

test.each(['007', '2024', '1e3', 'true', 'Argon'])('the name %s stays text', (name) => {
  expect(parseCase(`name: ${name}\n${TEXT}`).name).toBe(name);
  expect(applySettings(CLEAN, [`name=${name}`]).name).toBe(name);
});

test.each([
  [edit('0.001', '0,001'), 2, 'gas.epsilon', /point, not a comma/],
  [edit('density: 1', 'density: 1,5'), 6, 'initial.density', /point, not a comma/],
  [edit('[0, 0.2]', '[0, 0,2]'), 9, 'boundaries.x.velocity', /point, not a comma/],
  [edit('[0, 0.2]', '[0,05]'), 9, 'boundaries.x.velocity', /point, not a comma/],
  [`${TEXT}output: { times: [0,5] }`, 11, 'output.times', /point, not a comma/],
  [edit('temperature: 1,', 'temperature: max(1, x),'), 9, 'boundaries.x.temperature', /quotes/],
  [`${TEXT}time: { end: 1 }`, 11, 'time', /also on line 10/],
  [`${TEXT}---\n${TEXT}`, 11, '', /second document/],
  [Buffer.from(`${TEXT}name: Wärme`, 'latin1'), 11, 'name', /save the file as UTF-8/],
  [`${TEXT}force: &a [*a, 0]`, 11, 'force.0', /complete &a/],
])('what is ambiguous is refused with the cause, %#', (source, line, key, message) => {
  expect(problemsOf(source, 'a.yml')).toEqual([
    { file: 'a.yml', line, key, message: expect.stringMatching(message) },
  ]);
});

test('faults of spelling, shape and sense come together, in the order of the file', () => {
  const text = edit('epsilon', 'epsilom')
    .replace('to: 1', 'to: -2')
    .replace('density: 1', 'density: sqtr(2)')
    .replace('  temperature: 1', '  temperature: -1')
    .replace('end: 0', 'end: 0,5');
  expect(problemsOf(text).map(({ line, key }) => `${line} ${key}`)).toEqual([
    '2 gas.epsilom',
    '4 mesh.x.to',
    '6 initial.density',
    '7 initial.temperature',
    '10 time.end',
  ]);
  expect(() => parseCase(text, 'a.yml')).toThrow(/^a.yml:2: gas.epsilom: unknown key \(did you/);
});

const doubling = Array.from(
  { length: 25 },
  (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`,
);

test.each([
  ['1 MiB', `#${' '.repeat(2 ** 20)}`],
  ['32 levels', '['.repeat(100_000)],
  ['32 levels', '- '.repeat(100_000)],
  ['50000 values', `[${'1,'.repeat(60_000)}]`],
  ['50000 values', ['a0: &a0 1', ...doubling].join('\n')],
  ['1000 aliases', `a: &a 1\nb: [${'*a, '.repeat(1001)}]`],
  ['1000 items, got 1001', `${TEXT}output: { distributionAt: [${'[0], '.repeat(1001)}] }`],
])('the limit of %s is stated', (limit, text) => {
  expect(() => parseCase(text)).toThrow(`at most ${limit}`);
});

describe('the command line', () => {
  test('is as lenient in --set', () => {
    const changed = applySettings(CLEAN, ['gas.species=Argon', 'mesh.x.from=−2.0d0']);
    expect(changed).toMatchObject({ gas: { species: 'argon' }, mesh: { x: { from: -2 } } });
    expect(() => applySettings(CLEAN, ['gas.epsilon=0,5'])).toThrow(/^gas.epsilon: .*not a comma/);
  });

  test('finds the line of a later fault, unless --set changed the key', async () => {
    const file = join(scratchFolder(), 'Slab.YML');
    writeFileSync(file, utf16(edit('density: 1', 'density: x')));
    const faultWith = async (settings) =>
      locate(await simulate(await loadCase(file, settings)).catch((error) => error)).problems[0];
    expect((await loadCase(file)).name).toBe('Slab');
    expect(await faultWith([])).toMatchObject({ file, line: 6, key: 'initial.density' });
    expect(await faultWith(['initial.density=-x'])).not.toHaveProperty('line');
  });

  test.skipIf(process.platform === 'win32')('does not read a device for ever', async () => {
    await expect(loadCase('/dev/zero')).rejects.toThrow('at most 1 MiB');
  });
});

test('the JSON Schema accepts the examples, and refuses slips', () => {
  const schema = fromJSONSchema(createRequire(import.meta.url)('knudsen/case.schema.json'));
  for (const example of Object.values(examples))
    expect(schema.safeParse(example).error).toBeUndefined();
  expect(schema.safeParse({ ...CLEAN, gas: { epsilom: 1 } }).success).toBe(false);
  expect(schema.safeParse({ ...CLEAN, initial: { density: [1] } }).success).toBe(false);
});

test('every complete case in the docs runs', async () => {
  const page = ['cases', 'case-files']
    .map((name) => readFileSync(`docs/${name}.md`, 'utf8'))
    .join('');
  const cases = [...page.matchAll(/```yaml\n([^`]*)```/g)]
    .map(([, text]) => text)
    .filter((text) => /^gas:/m.test(text) && /^mesh:/m.test(text));
  expect(cases.length).toBeGreaterThan(1);
  for (const text of cases) {
    const { summary } = await simulate(parseCase(text), { threads: 1 });
    expect(summary.warnings).toEqual([]);
  }
});
