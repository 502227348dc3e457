import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const FILE = 'THIRD-PARTY-NOTICES.txt';
// dist/ has these only within the text of its workers, and the compiler only within the kernels.
const SOLVER = ['zod', 'delaunator', 'robust-predicates', 'flatbush', 'flatqueue'];
const EVERYWHERE = ['assemblyscript', 'yaml', ...SOLVER];
const PLOTS = ['d3-array', 'd3-contour', 'd3-scale-chromatic', 'internmap'];

const read = (path) => readFileSync(path, 'utf8');

describe.each([
  ['dist', EVERYWHERE],
  ['dist/standalone', [...EVERYWHERE, ...PLOTS, 'fflate']],
  ['dist/web', [...EVERYWHERE, ...PLOTS]],
])('%s', (folder, libraries) => {
  test('has the whole licence of the package and of each library inside', () => {
    const notices = read(`${folder}/${FILE}`);
    const files = [
      'LICENSE',
      'node_modules/assemblyscript/NOTICE',
      ...libraries.map((name) => `node_modules/${name}/LICENSE`),
    ];
    expect(files.filter((file) => !notices.includes(read(file).trim()))).toEqual([]);
    expect(notices.match(/^\S+(?= \d\S* \(.+\)$)/gm)).toEqual(
      expect.arrayContaining(['knudsen', '@assemblyscript/loader', ...libraries]),
    );
  });

  test('points to them once, from the top of each script', () => {
    const scripts = readdirSync(folder).filter((name) => name.endsWith('.js'));
    expect(scripts).not.toEqual([]);
    for (const name of scripts) {
      const [before, ...after] = read(`${folder}/${name}`).split(FILE);
      expect(before.slice(0, 200), name).toMatch(/^(#!.*\n)?\/\*! .*$/);
      expect(after.length, name).toBe(1);
    }
  });
});
