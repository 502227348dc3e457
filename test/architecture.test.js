// The linter keeps the folders in order. Its rule for cycles passes over imports of types, and this does not.
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => /^\.(?!.*\.json$)/.test(fileName))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/(\.js)?$/, '.ts')));
}

test.each(['src', 'cli', 'web', 'assembly'])(
  'no file in %s/ imports itself, however far round',
  (folder) => {
    const cycles = [];
    const done = new Set();
    function visit(file, path) {
      if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' → '));
      else if (!done.has(file)) {
        for (const imported of importsOf(file)) visit(imported, [...path, file]);
        done.add(file);
      }
    }
    for (const name of readdirSync(folder, { recursive: true }))
      if (name.endsWith('.ts')) visit(join(folder, name), []);
    expect(done.size).toBeGreaterThan(10);
    expect(cycles).toEqual([]);
  },
);
