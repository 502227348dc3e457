// Turns the case files in examples/ into modules, so that the package reads no files.
import { readFile, readdir, writeFile } from 'node:fs/promises';
import { parse } from 'yaml';

export async function buildExamples() {
  const texts = {};
  const cases = {};
  for (const file of (await readdir('examples')).sort()) {
    const name = file.replace(/\.yaml$/, '');
    texts[name] = await readFile(`examples/${file}`, 'utf8');
    cases[name] = { name, ...parse(texts[name]) };
  }
  const names = Object.keys(cases).map((name) => `'${name}'`);
  await writeFile(
    'src/generated/examples.ts',
    `import type { Case } from '../case/types.js';\n` +
      `export type ExampleName = ${names.join(' | ')};\n` +
      `export const EXAMPLE_CASES: Record<ExampleName, Case> = ${JSON.stringify(cases, null, 2)};\n`,
  );
  await writeFile(
    'src/generated/example-texts.ts',
    `export const EXAMPLE_TEXTS: Record<string, string> = ${JSON.stringify(texts, null, 2)};\n`,
  );
}
