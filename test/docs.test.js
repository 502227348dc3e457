// The manual's programs run, its cases are valid, and its links lead somewhere.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseCase } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from './support/scratch.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const matchesIn = (page, pattern) =>
  Array.from(readFileSync(page, 'utf8').matchAll(pattern), ([, found]) => found);
const blocksOf = (language) =>
  PAGES.flatMap((page) =>
    matchesIn(page, new RegExp('```' + language + '\n(.*?)```', 'gs')).map((block) => [
      page,
      block,
    ]),
  );
const anchorsOf = (page) =>
  matchesIn(page, /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link leads to a file and a heading', () => {
  const broken = PAGES.flatMap((page) =>
    matchesIn(page, /\]\((?!https?:)([^)\s]+)\)/g).filter((link) => {
      const [name, anchor] = link.split('#');
      const file = name ? join(dirname(page), name) : page;
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    }),
  );
  expect(broken).toEqual([]);
});

describe('a block in', () => {
  test.each(blocksOf('js').filter(([, text]) => text.startsWith('import')))(
    '%s that is a whole program runs without a warning',
    (_, program) => {
      const cwd = scratchFolder();
      mkdirSync(join(cwd, 'node_modules'));
      symlinkSync(process.cwd(), join(cwd, 'node_modules/knudsen'), 'junction');
      const { status, stderr } = spawnSync(
        process.execPath,
        ['--input-type=module', '--eval', program],
        { cwd, encoding: 'utf8' },
      );
      expect([status, stderr]).toEqual([0, '']);
    },
  );

  test.each(blocksOf('yaml').filter(([, text]) => /^boundaries:/m.test(text)))(
    '%s is a valid case',
    (_, text) => {
      const { x, outline } = parseCase(text).mesh;
      expect(x ?? outline).toBeDefined();
    },
  );
});
